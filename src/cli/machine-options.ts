// The options that say what machine to make and what to run on it.
import type { InferredOptionTypes, Options } from "yargs";
import { RealmodeError } from "../base/errors.js";
import { ADAPTERS, CPU_MODELS, ENGINES } from "../pc/options.js";
import type { LaunchOptions } from "../node/launch.js";

export interface TextOption {
  readonly type: "string";
  readonly requiresArg: true;
  readonly describe: string;
}

type SingleOption<Value> = TextOption & { readonly coerce: (given: string | string[]) => Value };

/** An option with one value. If it is given again, the last counts. */
export function single<Value>(describe: string, parse: (text: string) => Value): SingleOption<Value> {
  const coerce = (given: string | string[]): Value => parse([given].flat().at(-1) ?? "");
  return { type: "string", requiresArg: true, describe, coerce };
}

export function repeatable(describe: string): TextOption & { readonly array: true } {
  return { type: "string", array: true, requiresArg: true, describe };
}

function choice<Choice extends string>(
  describe: string,
  choices: readonly Choice[],
): SingleOption<Choice> & { readonly choices: readonly Choice[] } {
  return { ...single(describe, (text) => text as Choice), choices };
}

export const machineOptions = {
  exec: repeatable("A DOS command line; repeatable"),
  drive: repeatable("X=PATH: a folder, archive or image as a drive; repeatable"),
  env: repeatable("NAME=VALUE: an environment variable; repeatable"),
  freedos: { type: "boolean", describe: "Run under FreeDOS instead of the built-in DOS" },
  write: { type: "boolean", describe: "Write changes back to disk images" },
  save: single("DIR: keep changes to archives and images there, and use them next time", String),
  cpu: choice("The processor (default: 386)", CPU_MODELS),
  engine: choice("How code is run (default: auto)", ENGINES),
  video: choice("The video card (default: vga)", ADAPTERS),
  fpu: { type: "boolean", describe: "The x87; --no-fpu leaves it out" },
  mouse: { type: "boolean", describe: "The mouse driver; --no-mouse leaves it out" },
  xms: { type: "boolean", describe: "Extended and upper memory; --no-xms leaves them out" },
  ems: { type: "boolean", describe: "Expanded memory; --no-ems leaves it out" },
  ansi: { type: "boolean", describe: "Obey escape sequences, for programs that need ANSI.SYS" },
  speed: single("Million instructions a second (default: 33), or max: do not keep to real time", String),
  date: single("The guest's date at the start, such as 1994-06-01T12:00 (default: now)", String),
} as const satisfies Record<string, Options>;

export type MachineArguments = InferredOptionTypes<typeof machineOptions> & { target?: string; "--"?: unknown };

function pairs(option: string, form: string, texts: readonly string[] = []): [string, string][] {
  return texts.map((text) => {
    const split = text.indexOf("=");
    if (split > 0) return [text.slice(0, split), text.slice(split + 1)];
    throw new RealmodeError(`${option} ${text} is not understood; write it as ${option} ${form}`);
  });
}

export function launchOptionsOf(argv: MachineArguments): LaunchOptions {
  const { target, exec, freedos, write, save, cpu, fpu, engine, video, mouse, xms, ems, ansi, speed, date } = argv;
  const drives = pairs("--drive", "D=PATH", argv.drive);
  const repeated = drives.find(([letter], index) => drives.findIndex(([other]) => other === letter) < index);
  if (repeated) throw new RealmodeError(`drive ${repeated[0]}: is given twice; use another letter`);
  return {
    ...{ target, exec, freedos, write, save, cpu, fpu, engine, video, mouse, xms, ems, ansi, date },
    args: Array.isArray(argv["--"]) ? argv["--"].map(String) : [],
    drives: Object.fromEntries(drives),
    env: Object.fromEntries(pairs("--env", "NAME=VALUE", argv.env)),
    speed: speed === undefined || speed === "max" ? undefined : Number(speed),
  };
}
