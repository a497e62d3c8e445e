// Scripts wait for people and for programs, yet a machine must be able to be saved meanwhile. So a script is a
// generator that reads and changes the world only through `act` and `until`, whose results go into a journal of plain
// data. Feeding the journal to a fresh generator brings it back to where it was.
//
// The order of the steps that a word takes is therefore part of the stored format, like the shapes of their results.
// A word may do more inside a step, but saved journals depend on its taking the same steps.
import { RealmodeError } from "../../../base/errors.js";
import type { Effect, JournalEntry, StepResult } from "../../stored/cm-jobs.js";

/** Undefined means "not yet". */
type Poll = () => StepResult | undefined;

export type Task<Result = void> = Generator<Poll, Result, unknown>;

/** Ends a script without an error, as a cancelled menu does. */
export class Discarded extends Error {}

const LONGEST_JOURNAL = 200_000;

/** Waits until the poll gives something: plain data that nothing changes afterwards. */
export function* until<Result extends StepResult>(poll: () => Result | undefined): Task<Result> {
  return (yield poll) as Result;
}

export function* act<Result extends Effect | void>(effect: () => Result): Task<Result> {
  const [result] = yield* until((): Effect[] => {
    const given: Effect | void = effect();
    return given === undefined ? [] : [given];
  });
  return result as Result;
}

export class JournalledTask<Result> {
  private step: IteratorResult<Poll, Result>;

  constructor(
    private readonly task: Task<Result>,
    private readonly journal: JournalEntry[],
  ) {
    this.step = task.next();
    try {
      for (const entry of journal) this.resume(entry);
    } catch (error) {
      // Each result has a declared shape, but only the step itself knows which of them is its own.
      throw error instanceof RealmodeError ? error : new RealmodeError("the saved progress does not fit the script");
    }
  }

  /** Goes on until the task has to wait, which gives undefined, or has ended. */
  advance(): { result: Result } | undefined {
    while (!this.step.done) {
      if (this.journal.length >= LONGEST_JOURNAL) throw new RealmodeError("the script has taken too many steps");
      const entry = attempt(this.step.value);
      if (!entry) return undefined;
      this.journal.push(entry);
      this.resume(entry);
    }
    return { result: this.step.value };
  }

  private resume(entry: JournalEntry): void {
    this.step = "error" in entry ? this.task.throw(new RealmodeError(entry.error)) : this.task.next(entry.value);
  }
}

function attempt(poll: Poll): JournalEntry | undefined {
  try {
    const value = poll();
    return value === undefined ? undefined : { value };
  } catch (error) {
    if (error instanceof RealmodeError) return { error: error.message };
    throw error;
  }
}
