// The options that say what machine to make and what to run on it.
import { RealmodeError } from "../base/errors.js";
import { ADAPTERS, CPU_MODELS, ENGINES } from "../pc/options.js";
import type { LaunchOptions } from "../node/launch.js";
import { choice, flag, repeatable, single, type ValuesOf } from "./arguments/definition.js";
import { pastedText } from "./arguments/text.js";

export const targetOperand = { target: single("A COM, EXE or BAT file, a folder, an archive or an image", String) };

export const machineOptions = {
  exec: repeatable("A DOS command line; repeatable"),
  drive: repeatable("X=PATH: a folder, archive or image as a drive; repeatable"),
  env: repeatable("NAME=VALUE: an environment variable; repeatable"),
  freedos: flag("Run under FreeDOS instead of the built-in DOS"),
  write: flag("Write changes back to disk images"),
  save: single("DIR: keep changes to archives and images there, and use them next time", String),
  cpu: choice("The processor (default: 386)", CPU_MODELS),
  engine: choice("How code is run (default: auto)", ENGINES),
  video: choice("The video card (default: vga)", ADAPTERS),
  fpu: flag("The x87; --no-fpu leaves it out"),
  mouse: flag("The mouse driver; --no-mouse leaves it out"),
  xms: flag("Extended and upper memory; --no-xms leaves them out"),
  ems: flag("Expanded memory; --no-ems leaves it out"),
  ansi: flag("Obey escape sequences, for programs that need ANSI.SYS"),
  speed: single("Million instructions a second (default: 33), or max: do not keep to real time", String),
  date: single("The guest's date at the start, such as 1994-06-01T12:00 (default: now)", String),
};

export type MachineArguments = Partial<ValuesOf<typeof targetOperand & typeof machineOptions>>;

export function pairs(option: string, form: string, texts: readonly string[] = []): [string, string][] {
  return texts.map((given) => {
    const text = pastedText(given, option);
    const split = text.indexOf("=");
    if (split > 0) return [text.slice(0, split), text.slice(split + 1)];
    throw new RealmodeError(`${option} ${text} is not understood; write it as ${option} ${form}`);
  });
}

export function launchOptionsOf(argv: MachineArguments, dosArguments: readonly string[]): LaunchOptions {
  const { target, freedos, write, save, cpu, fpu, engine, video, mouse, xms, ems, ansi, speed, date } = argv;
  const drives = pairs("--drive", "D=PATH", argv.drive);
  const repeated = drives.find(([letter], index) => drives.findIndex(([other]) => other === letter) < index);
  if (repeated) throw new RealmodeError(`drive ${repeated[0]}: is given twice; use another letter`);
  return {
    ...{ target, freedos, write, save, cpu, fpu, engine, video, mouse, xms, ems, ansi, date },
    exec: argv.exec?.map((line) => pastedText(line, "--exec")),
    args: dosArguments,
    drives: Object.fromEntries(drives),
    env: Object.fromEntries(pairs("--env", "NAME=VALUE", argv.env)),
    speed: speed === undefined || speed === "max" ? undefined : Number(speed),
  };
}
