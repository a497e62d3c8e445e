import { RealmodeError } from "../../../base/errors.js";
import { clamp } from "../../../base/numbers.js";
import type { Point } from "../../../ts-bindings/engines/pointer.js";
import { Speaker } from "../../../ts-bindings/engines/speaker.js";
import type { Engine } from "../../engine.js";
import { foldCase } from "../../matching.js";
import type { Effect, Job } from "../../stored/cm-jobs.js";
import type { Corners, Setup } from "../../stored/cm-scripts.js";
import type { CmMouseState, Dialog } from "../../stored/cmmouse.js";
import { messageBox } from "../dialogs.js";
import { newSetup } from "../files/parameters.js";
import { pointOf } from "../files/rules.js";
import type { Desk, Terminal } from "../terminal.js";
import { pcKeysOf } from "./host-keys.js";
import { act, Discarded, until, type Task } from "./task.js";
import { inert, plain, type Arguments } from "./text.js";

/** The variables that CM Mouse sets itself, as they are at the start. */
export const SYSTEM_VARIABLES = {
  SYSTEM_ENV: "DOS",
  SYSTEM_SROW: "0",
  SYSTEM_SCOL: "0",
  SYSTEM_EMTYPE: "PC",
  SYSTEM_XRC: "0",
  SYSTEM_HOSTFILE: "",
  SYSTEM_PCFILE: "",
  SYSTEM_TMPDIR: "\\",
};

/** How long a host gets to act on keys before the next word looks at its screen. */
const PATIENCE_SECONDS = 1;
/** A guest can run scripts in a loop. */
const MOST_VARIABLES = 4096;
const BEEP = { hertz: 880, seconds: 0.1 };

export interface Fault {
  readonly problem: string;
  readonly offset: number;
}

/** A control word gives nothing, and a substitution word its value. */
export type Word<Value = unknown> = (run: Run, args: Arguments) => Task<Value>;

/** A word that never waits, and so may touch the world directly. */
export function instant<Value extends Effect | void>(effect: (run: Run, args: Arguments) => Value): Word<Value> {
  return (run, args) =>
    act(() => {
      const value = effect(run, args);
      args.end();
      return value;
    });
}

export function rowAndColumn(args: Arguments): [row: number, column: number] {
  return [args.integer("a row"), args.integer("a column")];
}

export function corners(args: Arguments): Corners {
  return [...rowAndColumn(args), ...rowAndColumn(args)];
}

export function variableIn({ shared }: CmMouseState, name: string): string {
  return shared.variables.get(foldCase(plain(name))) ?? "";
}

export function speakerOf({ pc }: Engine): Speaker {
  return new Speaker({ ports: pc.board.ports, sleep: function* () {} });
}

/** One running script, as its words see it. Whatever is not a task here belongs inside `act` or `until`. */
export abstract class Run {
  /** How many REXX programs are running for it. */
  rexxDepth = 0;
  /** The faulty definitions in the files that it has read. */
  readonly warnings: string[] = [];

  constructor(
    readonly engine: Engine,
    readonly state: CmMouseState,
    readonly desk: Desk,
    readonly job: Job,
  ) {}

  /** Presubstitutes a button definition and carries it out. */
  abstract execute(definition: string): Task;
  /** Carries out a definition whose presubstitutions are done. */
  abstract perform(definition: string): Task;
  abstract presubstitute(text: string): Task<string>;
  /** Does the runtime substitutions in a word's parameters. */
  abstract substitute(text: string): Task<string>;
  /** The first unknown word or unmatched brace in a definition. */
  abstract faultIn(definition: string): Fault | undefined;

  get terminal(): Terminal {
    return this.desk.terminal(this.job.session);
  }

  /** A copy that can be stored, whatever else the terminal's own object holds. */
  get cursor(): Point {
    const { x, y } = this.terminal.cursor;
    return { x, y };
  }

  get setup(): Setup {
    const { work } = this.job;
    return work.kind === "load" ? work.setup : (this.state.shared.loaded?.setup ?? newSetup({}, new Map(), null));
  }

  get(name: string): string {
    return variableIn(this.state, name);
  }

  set(name: string, value: string): void {
    const { variables } = this.state.shared;
    const key = foldCase(plain(name));
    if (variables.size >= MOST_VARIABLES && !variables.has(key)) {
      throw new RealmodeError(`expected at most ${MOST_VARIABLES} variables`);
    }
    variables.set(key, value);
  }

  setSystem(name: keyof typeof SYSTEM_VARIABLES, value: string | number): void {
    this.set(name, inert(String(value)));
  }

  /** A script's row and column, held to the screen. */
  point(row: number, column: number): Point {
    const lines = this.terminal.lines();
    const { x, y } = pointOf(lines, row, column);
    return { x: clamp(x, 0, (lines[0]?.length ?? 0) - 1), y: clamp(y, 0, lines.length - 1) };
  }

  type(text: string): void {
    this.job.typed = true;
    this.terminal.type(text);
  }

  press(word: string): void {
    const keys = pcKeysOf(word, (name) => plain(this.get(name)));
    if (word === "reset" && this.state.deferred) this.state.deferred = [];
    this.job.typed = true;
    this.terminal.press(word, keys);
  }

  beep(): void {
    speakerOf(this.engine).start(BEEP.hertz);
    this.state.beepUntil = this.engine.now + BEEP.seconds;
    this.desk.emit({ type: "beep", session: this.job.session });
  }

  /** Returns whether the condition came to hold in time. */
  *waitFor(seconds: number, condition: () => boolean): Task<boolean> {
    const deadline = yield* act(() => this.engine.now + seconds);
    return yield* until(() => {
      this.checkKeysWereTaken();
      return condition() || (this.engine.now >= deadline ? false : undefined);
    });
  }

  *waitForHost(seconds: number, isReady = (): boolean => this.terminal.ready): Task {
    yield* this.waitFor(seconds, isReady);
    yield* act(() => (this.job.typed = false));
  }

  /** A terminal moves its cursor at once, but a program takes its time over each key. */
  *settle(): Task {
    if (!(yield* act(() => this.job.typed))) return;
    const { engine, state } = this;
    const deadline = yield* act(() => engine.now + PATIENCE_SECONDS);
    yield* until(() => {
      this.checkKeysWereTaken();
      if (this.terminal.typing) state.typingAt = engine.now;
      const isOverdue = engine.now >= Math.max(deadline, state.typingAt + PATIENCE_SECONDS);
      return this.terminal.ready || (isOverdue ? false : undefined);
    });
    yield* act(() => (this.job.typed = false));
  }

  /** Presses arrow keys, up or down first, for as long as they bring the cursor nearer. */
  *moveCursor(to: Point): Task {
    if (yield* act(() => (this.terminal.moveCursor?.(to), this.terminal.moveCursor !== undefined))) return;
    const row = to.y - (yield* this.approach(["up", "down"], () => to.y - this.cursor.y));
    yield* this.approach(["left", "right"], (undo) => {
      if (this.cursor.y === row) return to.x - this.cursor.x;
      // Editors go on to the next line from the end of one.
      undo();
      return 0;
    });
  }

  /** Shows a dialog and gives its answer. Cancelling it discards the script. */
  *ask(open: () => Dialog): Task<string | number> {
    const { engine, state } = this;
    yield* act(() => {
      if (!engine.overlay.usable) {
        this.beep();
        throw new RealmodeError("CM Mouse cannot show a pop-up in a graphics mode");
      }
      state.dialog = open();
      engine.repaint();
    });
    const answer = yield* until(() => (state.dialog ? undefined : state.answer));
    if (answer === null) throw new Discarded();
    return answer;
  }

  *tell(text: string): Task {
    yield* completes(this.ask(() => messageBox(this.job.pointer, text, ["OK"])));
  }

  private checkKeysWereTaken(): void {
    if (!this.job.typed || !this.terminal.refused) return;
    const { x, y } = this.cursor;
    throw new RealmodeError(`the host's screen does not take that key at row ${y + 1}, column ${x + 1}`);
  }

  /** Presses one of two keys until a gap is closed or stops shrinking, and gives what is left of it. */
  private *approach([back, forth]: readonly string[], measure: (undo: () => void) => number): Task<number> {
    for (let before = Infinity; ;) {
      yield* this.settle();
      const undo = (): void => void (before !== Infinity && this.press(before < 0 ? forth : back));
      const gap = yield* act(() => measure(undo));
      if (gap === 0 || Math.abs(gap) >= Math.abs(before)) return gap;
      before = gap;
      yield* act(() => this.press(gap < 0 ? back : forth));
    }
  }
}

/** Whether a task ran to its end, as opposed to being cancelled. */
export function* completes(task: Task<unknown>): Task<boolean> {
  try {
    yield* task;
    return true;
  } catch (error) {
    if (error instanceof Discarded) return false;
    throw error;
  }
}
