import { RealmodeError } from "../../base/errors.js";
import { pcOf, type Machine } from "../../scripting/machine.js";
import { MachineClosed } from "../../pc/runner.js";
import { throwIfFailed } from "../../scripting/waits.js";
import { FrontEnd } from "./front-end.js";

const FATAL_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/**
 * Shows a machine full-screen in the terminal, in real time, with keys and mouse passed through. A script may go on
 * driving it meanwhile. Resolves when its program exits or it is closed; the quit key, Ctrl+], closes it.
 */
export async function show(machine: Machine): Promise<void> {
  const pc = pcOf(machine);
  const { stdin, stdout } = process;
  if (!stdout.isTTY) throw new RealmodeError("show() needs a terminal on standard output; use screen.text() instead");
  const wasRunning = machine.running;
  let quit = false;
  const input = stdin.isTTY ? stdin : undefined;
  const frontEnd = new FrontEnd(pc, { input, output: stdout, paced: true, onQuit: () => (quit = true) });
  const onSignal = (signal: NodeJS.Signals): void => {
    frontEnd.close(false);
    quit = true;
    // Unless the application handles it, the signal ends the process as it would have.
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
  };
  for (const signal of FATAL_SIGNALS) process.once(signal, onSignal);
  frontEnd.enterFullScreen();
  try {
    await pc.runUntil(() => quit || (wasRunning && !machine.running));
    throwIfFailed(pc);
  } catch (error) {
    if (!(error instanceof MachineClosed)) throw error;
  } finally {
    for (const signal of FATAL_SIGNALS) process.off(signal, onSignal);
    frontEnd.close(!quit);
  }
  if (quit) await machine.close();
}
