import { RealmodeError } from "../../base/errors.js";
import { decodeTextFile } from "../../base/text-file.js";
import { MEGABYTE } from "../../drives/limits.js";
import { readWhole } from "../../node/host/reading.js";
import type { Input } from "../../node/host/run-files.js";
import { parseKeyScript, type ScriptStep } from "../../scripting/key-script.js";
import { defineCommand, flag, repeatable, single, UsageError, type ValuesOf } from "../arguments/definition.js";
import { pastedText } from "../arguments/text.js";
import { launchOptionsOf, machineOptions, targetOperand, type MachineArguments } from "../machine-options.js";
import { menuOptions, menuOptionsOf, type MenuArguments } from "../menu-options.js";
import { Session } from "../session.js";
import { loadUserToolkit } from "../toolkit-loading.js";

const LONGEST_KEY_SCRIPT = MEGABYTE;

function seconds(text: string, option: string): number {
  if (text.trim() !== "" && Number(text) >= 0) return Number(text);
  throw new RealmodeError(`${option} takes a number of seconds, not "${text}"`);
}

export const runOptions = {
  keys: single("Text to type, with {Enter}, {Alt+F}, {wait MS}, {until TEXT}, {move X,Y}, {click X,Y}", pastedText),
  "keys-file": single("FILE: a key script as for --keys", String),
  until: single("TEXT: stop when the keys are spent and the screen shows it", pastedText),
  duration: single("SECONDS: stop after that much emulated time", seconds),
  timeout: single("SECONDS: give up after that much host time, with status 124", seconds),
  "stdin-wait": single("SECONDS: how long to wait for a silent standard input (default: 8)", seconds),
  "screen-text": single("FILE: the last screen as text; - is standard output", String),
  screenshot: single("FILE: the last screen as a PNG", String),
  serial: single("FILE: what the guest sends to COM1", String),
  printer: single("FILE: what the guest prints on LPT1", String),
  audio: single("FILE: the sound of the run, as WAV", String),
  gif: single("FILE: the run as an animated GIF", String),
  snapshot: single("FILE: save the whole machine when the run ends", String),
  restore: single("FILE: go on from a snapshot; give its folders again", String),
  record: single("FILE: record the run's inputs, for --replay", String),
  replay: single("FILE: play a recording", String),
  toolkit: repeatable("FILE: a JavaScript module with host calls of your own; repeatable"),
  trace: flag("Log each BIOS, DOS and driver call to standard error"),
};

type RunArguments = MachineArguments & MenuArguments & ValuesOf<typeof runOptions>;

export function keyScriptOf({
  keys,
  "keys-file": path,
}: Pick<RunArguments, "keys" | "keys-file">): ScriptStep[] | undefined {
  if (path === undefined) return keys === undefined ? undefined : parseKeyScript(keys);
  if (keys !== undefined) throw new UsageError("--keys and --keys-file cannot be given together");
  return parseKeyScript(decodeTextFile(readWhole(path, LONGEST_KEY_SCRIPT, `--keys-file ${path}`)));
}

function inputsOf(argv: RunArguments): Input[] {
  return (["toolkit", "keys-file"] as const).flatMap((option) =>
    [argv[option] ?? []].flat().map((path) => ({ path, role: `the file of --${option}` })),
  );
}

async function run(argv: RunArguments, dosArguments: readonly string[]): Promise<void> {
  const { until, duration, timeout, screenshot, serial, printer, audio, trace } = argv;
  const toolkits = await Promise.all((argv.toolkit ?? []).map(loadUserToolkit));
  const { gif, snapshot, restore, record, replay } = argv;
  const savedRuns = { gif, snapshot, restore, record, replay };
  const stdinWait = argv["stdin-wait"] === undefined ? undefined : argv["stdin-wait"] * 1000;
  const launchOptions = {
    ...launchOptionsOf(argv, dosArguments),
    ...menuOptionsOf(argv),
    ...savedRuns,
    toolkits,
    stdinWait,
  };
  return new Session(launchOptions, {
    ...{ until, duration, timeout, screenshot, serial, printer, audio, trace },
    keys: keyScriptOf(argv),
    inputs: inputsOf(argv),
    screenText: argv["screen-text"],
    paced: argv.speed !== "max",
  }).run();
}

export const runCommand = defineCommand({
  name: "run",
  describe: "Run a DOS program, folder, archive or disk image",
  operands: targetOperand,
  options: { ...machineOptions, ...runOptions, ...menuOptions },
  takesDosArguments: true,
  run,
});
