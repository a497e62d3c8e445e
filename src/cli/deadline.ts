import { LONGEST_TIMER_MS } from "../pc/io/stdin-wait.js";
import type { Runner } from "../pc/runner.js";

/** Time for the ordinary way to stop, which is between two instructions. */
const GRACE_MS = 1000;

/** Ends a run after `--timeout`. A timer cannot fire while one service or host call runs on, so V8 breaks that off. */
export class Deadline {
  private readonly end: number;

  constructor(
    seconds: number,
    private readonly onReached: () => void,
  ) {
    this.end = Date.now() + seconds * 1000;
    setTimeout(onReached, this.millisecondsLeft(0));
  }

  async watch(runner: Runner): Promise<void> {
    const { createContext, Script } = await import("node:vm");
    const [script, context] = [new Script("turn()"), createContext()];
    runner.watchdogs.add((turn) => {
      context.turn = turn;
      try {
        return script.runInContext(context, { timeout: this.millisecondsLeft(GRACE_MS), displayErrors: false });
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") this.onReached();
        throw error;
      }
    });
  }

  private millisecondsLeft(grace: number): number {
    return Math.min(Math.max(0, Math.ceil(this.end - Date.now())) + grace, LONGEST_TIMER_MS);
  }
}
