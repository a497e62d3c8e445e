import { RealmodeError } from "../base/errors.js";
import { Flag } from "../cpu/cpu.js";
import { checkMilliseconds } from "../pc/options.js";
import { isOutOfKeys, type Pc } from "../pc/pc.js";
import { ScreenError, type TextMatch } from "../pc/screen.js";

export interface WaitOptions {
  /** In emulated milliseconds; may be Infinity. */
  readonly timeout?: number;
}

/** Reading text from pixels is slow, so it is done less often. */
const GRAPHICS_READ_SECONDS = 0.05;
/** How long the picture must stand still for a guest that polls or halts to count as idle. */
const QUIET_SECONDS = 0.25;
/** Ample for a service that calls another, as DOS calls the BIOS. */
const SERVICE_SECONDS = 0.005;
const HALTED_SHARE = 0.99;
const EXIT_TIMEOUT_MS = 600_000;

/** Runs until the condition holds. If that takes too long, the error names `what` and shows the screen. */
export async function waitFor(pc: Pc, what: string, condition: () => boolean, options?: WaitOptions): Promise<void> {
  const timeout = checkMilliseconds("timeout", options?.timeout ?? pc.defaultTimeout);
  if (await pc.runner.runUntil(condition, pc.runner.deadlineIn(timeout / 1000))) return;
  throw new ScreenError(`waited ${timeout} ms of emulated time for ${what}`, pc.screen);
}

/** A service that sleeps, as until the next retrace, does not count: waiting for it would put the action off. */
export function isInService({ board, cpuLoan }: Pc): boolean {
  return board.tasks.busy && !board.cpu.halted && !cpuLoan;
}

/** A snapshot lets a service end first. An action does too, so that it begins at one tick with or without a restore. */
export async function letServiceEnd({ board, runner }: Pc): Promise<void> {
  const stopListening = board.tasks.allEnded.listen(() => board.stop());
  await runner.runUntil(() => !board.tasks.busy, runner.deadlineIn(SERVICE_SECONDS)).finally(stopListening);
}

export function throwIfFailed({ commands }: Pc): void {
  if (commands.failure) throw new RealmodeError(commands.failure);
}

/** A search of the screen that is cheap to repeat. */
export function textFinder(pc: Pc, pattern: string | RegExp): () => TextMatch | undefined {
  const { board, screen, video } = pc;
  let searched = NaN;
  let nextRead = 0;
  let match: TextMatch | undefined;
  return () => {
    const revision = video.revision();
    if (revision === searched) return match;
    if (board.clock.seconds < nextRead && !pc.finished && !pc.inputDemand.blocked) return undefined;
    nextRead = screen.mode.kind === "text" ? 0 : board.clock.seconds + GRAPHICS_READ_SECONDS;
    searched = revision;
    return (match = screen.find(pattern));
  };
}

export async function waitForText(pc: Pc, pattern: string | RegExp, options?: WaitOptions): Promise<TextMatch> {
  const what = `the text ${typeof pattern === "string" ? JSON.stringify(pattern) : String(pattern)}`;
  const find = textFinder(pc, pattern);
  const wasRunning = pc.commands.busy;
  await waitFor(pc, what, () => find() !== undefined || (wasRunning && pc.finished), options);
  const match = pc.screen.find(pattern);
  if (match) return match;
  throwIfFailed(pc);
  throw new ScreenError(`the program exited with code ${pc.commands.exitCode} and did not show ${what}`, pc.screen);
}

export async function waitForIdle(pc: Pc, options?: WaitOptions): Promise<void> {
  const { inputDemand, board, mouse, video } = pc;
  const { clock } = board;
  const mark = (): Record<"revision" | "now" | "idleTicks", number> => ({
    revision: video.revision(),
    now: clock.now,
    idleTicks: clock.idleTicks,
  });
  let since = mark();
  const isIdle = (): boolean => {
    if (pc.finished || (inputDemand.blocked && !mouse.busy)) return true;
    if (video.revision() !== since.revision) since = mark();
    const elapsed = clock.now - since.now;
    if (elapsed < clock.ticksIn(QUIET_SECONDS)) return false;
    const halted = clock.idleTicks - since.idleTicks >= elapsed * HALTED_SHARE;
    since = mark();
    return halted || (inputDemand.wantsInput && inputDemand.secondsSinceAsked < QUIET_SECONDS);
  };
  await waitFor(pc, "the program to become idle", isIdle, options);
  throwIfFailed(pc);
}

/** Tells of a CPU that nothing can wake. */
export function haltDetector({ board: { cpu, clock } }: Pc): () => boolean {
  let aliveAt = clock.seconds;
  let executed = 0;
  return () => {
    if (executed !== clock.now - clock.idleTicks || cpu.flags & Flag.Interrupt) aliveAt = clock.seconds;
    executed = clock.now - clock.idleTicks;
    return clock.seconds - aliveAt > 1;
  };
}

export async function waitForExit(pc: Pc, options?: WaitOptions): Promise<void> {
  const stuck = (): boolean => isOutOfKeys(pc) && pc.runner.waiterCount === 1;
  const timeout = options?.timeout ?? Math.max(EXIT_TIMEOUT_MS, pc.defaultTimeout);
  await waitFor(pc, "the program to exit", () => pc.finished || stuck(), { timeout });
  throwIfFailed(pc);
  if (!pc.finished) throw new ScreenError("the program is waiting for a key, and none is being typed", pc.screen);
}
