// Decides when a run ends, from its key script and its stop conditions.
import type { ScriptStep } from "../scripting/key-script.js";
import { ScriptedKeyboard } from "../scripting/keyboard.js";
import { ScriptedMouse } from "../scripting/mouse.js";
import type { Pc } from "../pc/pc.js";
import { playScript } from "../scripting/play-script.js";
import { ScreenError } from "../pc/screen.js";
import { haltDetector, textFinder, throwIfFailed } from "../scripting/waits.js";
import { isOutOfKeys } from "../pc/pc.js";
import { report, Status } from "./exit.js";

export interface Script {
  readonly keys?: readonly ScriptStep[];
  readonly until?: string;
  /** In emulated seconds from the start of the run. */
  readonly duration?: number;
  /** In host seconds. */
  readonly timeout?: number;
}

export function hasStopCondition({ until, duration }: Script): boolean {
  return until !== undefined || duration !== undefined;
}

/** A script stands in for the person, so a pipe that has nothing to say must neither end the prompt nor hide its keys. */
async function arrangeInput({ stdin, commands }: Pc, script: Script, hasKeyboard: boolean): Promise<void> {
  // A snapshot may come from a run that had a pipe.
  if (hasKeyboard && stdin.redirected && stdin.unread === 0) stdin.useAsKeysOnly();
  if (hasKeyboard || !(script.keys || hasStopCondition(script))) return;
  stdin.isOptional = true;
  if (!stdin.redirected || stdin.unread > 0 || !(script.keys || commands.current?.type === "prompt")) return;
  await stdin.more(false);
  if (stdin.unread === 0) stdin.useAsKeysOnly();
}

async function runToEnd(pc: Pc, script: Script, hasKeyboard: boolean): Promise<number> {
  const { commands, runner, screen } = pc;
  const find = script.until === undefined ? undefined : textFinder(pc, script.until);
  const isDead = haltDetector(pc);
  const ended = (): boolean => {
    if (!commands.busy || hasStopCondition(script)) return find?.() !== undefined || !commands.busy;
    if (!hasKeyboard && isOutOfKeys(pc)) {
      throw new ScreenError("the program is waiting for a key, but input has ended; give it keys with --keys", screen);
    }
    if (script.timeout !== undefined || !isDead()) return false;
    throw new ScreenError("the program has halted the CPU for good; stop it with --duration or --until", screen);
  };
  await runner.runUntil(ended);
  throwIfFailed(pc);
  return find?.() ? Status.Success : commands.exitCode;
}

async function playThenRun(pc: Pc, script: Script, hasKeyboard: boolean): Promise<number> {
  const spent = await playScript(pc, new ScriptedKeyboard(pc), new ScriptedMouse(pc), script.keys ?? []).catch(
    (error: unknown) => {
      // A program that exits while the script waits for text has the last word.
      if (error instanceof ScreenError && !pc.commands.busy) return false;
      throw error;
    },
  );
  pc.stdin.isOptional = hasStopCondition(script);
  return runToEnd(pc, spent ? script : {}, hasKeyboard);
}

/** Where a recording ends with its program still running, a person or the script takes over. */
async function replayThenRun(pc: Pc, script: Script, hasKeyboard: boolean): Promise<number> {
  const { input, commands, runner } = pc;
  const find = script.until === undefined || script.keys ? undefined : textFinder(pc, script.until);
  await runner.runUntil(() => !input.replaying || find?.() !== undefined);
  if (input.replaying) return Status.Success;
  if (!input.replayWasExact) report("the replay ended otherwise than the recorded run; was it made by this release?");
  if (commands.busy && !hasKeyboard && !script.keys && !hasStopCondition(script)) return Status.Success;
  await arrangeInput(pc, script, hasKeyboard);
  return playThenRun(pc, script, hasKeyboard);
}

/** Gives the exit status. `hasKeyboard` says that a person can type. */
export async function runScript(pc: Pc, script: Script, hasKeyboard: boolean): Promise<number> {
  const { clock } = pc.board;
  const replays = pc.input.replaying || pc.input.replayWasExact !== undefined;
  const start = clock.now;
  pc.defaultTimeout = Infinity;
  if (!replays) await arrangeInput(pc, script, hasKeyboard);
  const ending = (replays ? replayThenRun : playThenRun)(pc, script, hasKeyboard);
  if (script.duration === undefined) return ending;
  const elapsed = pc.runner.runUntil(() => false, start + clock.ticksIn(script.duration));
  return Promise.race([ending, elapsed.then(() => (pc.commands.busy ? Status.Success : ending))]);
}
