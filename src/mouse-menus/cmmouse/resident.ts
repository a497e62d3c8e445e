import { RealmodeError } from "../../base/errors.js";
import { Bda, ShiftFlag } from "../../bios/data-area.js";
import type { Pc } from "../../pc/pc.js";
import { areaAt, between } from "../../ts-bindings/engines/area.js";
import { Key, keyCode } from "../../ts-bindings/engines/keyboard.js";
import type { Point } from "../../ts-bindings/engines/pointer.js";
import type { TextScreen } from "../../ts-bindings/engines/text-screen.js";
import { engineOf, type Engine, type Resident } from "../engine.js";
import { slotOf } from "../slot.js";
import type { Job, Outcome, Work } from "../stored/cm-jobs.js";
import type { ScreenRule } from "../stored/cm-scripts.js";
import type { CmMouseState, Dialog } from "../stored/cmmouse.js";
import type { Button } from "../stored/common.js";
import { DRAG_TARGETS, type ButtonName, type Trigger } from "./buttons.js";
import { boxKey, boxPointer, paintBox, type Answer } from "./dialogs.js";
import { matchRules, type Match } from "./files/rules.js";
import { Gestures, type GestureListener } from "./gestures.js";
import { paintMap } from "./screen-map.js";
import { Interpreter } from "./script/interpreter.js";
import { speakerOf, variableIn } from "./script/run.js";
import { JournalledTask, type Task } from "./script/task.js";
import { numberIn } from "./script/text.js";
import { doJob } from "./script/work.js";
import { newState } from "./state.js";
import { Desk, MachineTerminal } from "./terminal.js";
import { clipboardLines } from "./words/clipboard.js";

const HOME_SESSION = "A";
const DOUBLE_CLICK_VARIABLE = "DOUBLE-CLICK-MS";
const USUAL_DOUBLE_CLICK_MS = 400;
const MOST_JOBS = 16;
const MOST_DEFERRED_KEYS = 256;
/** How far another host is run while this machine stands still for it. */
const TURN_SECONDS = 0.001;

declare module "../slot.js" {
  interface Slot {
    /** It outlives a restore, as the embedding program's listeners do. */
    desk?: Desk;
  }
}

const BUTTON_BITS: Readonly<Record<Button, number>> = { left: 1, right: 2, middle: 4 };

const hasHotSpots = ({ hotSpots }: ScreenRule): boolean => hotSpots.length > 0;

function inverse(attribute: number): number {
  return ((attribute & 0x07) << 4) | ((attribute >> 4) & 0x07);
}

/** CM Mouse on one machine. */
export class CmMouseResident implements Resident, GestureListener {
  readonly desk: Desk;
  private readonly terminal: MachineTerminal;
  private readonly gestures: Gestures;
  private running: { readonly task: Task<Outcome>; readonly journalled: JournalledTask<Outcome> } | undefined;

  constructor(
    private readonly engine: Engine,
    readonly state: CmMouseState,
    desk = slotOf(engine.pc).desk ?? new Desk(),
  ) {
    this.desk = slotOf(engine.pc).desk = desk;
    this.terminal = new MachineTerminal(engine);
    desk.terminals.set(state.session, this.terminal);
    this.gestures = new Gestures(state.gesture, this);
  }

  get busy(): boolean {
    const { jobs, dialog, gesture, beepUntil } = this.state;
    return (jobs.length > 0 && !dialog) || gesture.pending !== null || beepUntil !== null;
  }

  /** Queues a job. If it is `awaited`, its outcome is kept under the number that this returns. */
  begin(work: Work, awaited: boolean, pointer = this.engine.pointerCell, session = this.state.session): number {
    const { state } = this;
    this.desk.terminal(session);
    const job: Job = { id: state.nextJob++, work, awaited, journal: [], session, pointer, typed: false };
    if (awaited || state.jobs.length < MOST_JOBS) state.jobs.push(job);
    this.engine.carryOn();
    return job.id;
  }

  takeOutcome(id: number): Outcome | undefined {
    const outcome = this.state.outcomes.get(id);
    this.state.outcomes.delete(id);
    return outcome;
  }

  match(at: Point, session = this.state.session): Match {
    const rules = this.state.shared.loaded?.rules ?? { defaults: new Map(), screens: [], nameMaps: new Map() };
    return matchRules(rules, session, this.desk.terminal(session), at);
  }

  tick(): void {
    const { state, engine } = this;
    if (state.beepUntil !== null && engine.now >= state.beepUntil) this.endBeep();
    this.gestures.expire(engine.now);
    this.work();
    if (state.jobs.length > 0 && !state.dialog) this.lendTime(state.jobs[0].session);
  }

  /** Runs jobs until one has to wait. */
  work(): void {
    const { jobs, outcomes } = this.state;
    while (jobs.length > 0) {
      if (!this.state.dialog) this.showCursor(false);
      const outcome = this.advance(jobs[0]);
      if (!outcome) return;
      if (jobs[0].awaited) outcomes.set(jobs[0].id, outcome);
      jobs.shift();
      this.dropTask();
      this.engine.keys.type(this.state.deferred ?? []);
      this.state.deferred = null;
    }
  }

  dispose(): void {
    this.dropTask();
  }

  /** Undoes what it has done to the speaker and the mouse cursor. */
  leave(): void {
    this.endBeep();
    this.showCursor(false);
  }

  onMove(_moved: Point, to: Point): void {
    const { dialog, shared } = this.state;
    if (!dialog && !shared.loaded) return;
    // A picture is spared the cursor, unless there are hot spots to point at.
    this.showCursor(this.engine.overlay.usable || Boolean(shared.loaded?.rules.screens.some(hasHotSpots)));
    if (dialog) this.pointInDialog(dialog, to, this.engine.buttons);
    else this.gestures.move(to);
  }

  onButton(button: Button, down: boolean, at: Point): boolean {
    const { state, engine, gestures } = this;
    if (state.dialog) {
      const bit = BUTTON_BITS[button];
      this.pointInDialog(state.dialog, at, down ? engine.buttons | bit : engine.buttons & ~bit);
      return true;
    }
    if (!state.shared.loaded) return false;
    const isOwn = down && this.hasUseFor(button, at);
    if (down) gestures.press(button, at);
    else gestures.release(button, engine.now);
    return isOwn;
  }

  /** The cursor is a change to a cell, which a program that scrolls would smear. So it hides while keys are typed. */
  onKeyChange(_key: number, down: boolean): void {
    if (down) this.showCursor(false);
  }

  takeKey(word: number): boolean {
    const { dialog, deferred, pasting } = this.state;
    const key = keyCode(word);
    if (dialog) {
      const closesMap = key === Key.Escape || key === Key.Enter;
      this.answer(dialog.kind === "map" ? (closesMap ? "" : undefined) : boxKey(dialog, key));
    } else if (deferred) {
      if (deferred.length < MOST_DEFERRED_KEYS) deferred.push(word);
    } else if (pasting && (key === Key.Enter || key === Key.Escape)) {
      this.script(key === Key.Enter ? "{clip place}" : "{clip cancel}");
    } else {
      return false;
    }
    return true;
  }

  paint(screen: TextScreen): void {
    const { dialog, marked, pasting, shared } = this.state;
    if (marked) screen.paint(marked, inverse);
    if (pasting) {
      const lines = clipboardLines(shared.clipboard);
      const width = lines.reduce((widest, line) => Math.max(widest, line.length), 1);
      screen.paint(areaAt(pasting.x, pasting.y, width, Math.max(1, lines.length)), inverse);
    }
    if (dialog?.kind === "map")
      paintMap(screen, this.desk.terminal(this.state.session).lines(), this.match(dialog.at), dialog.at);
    else if (dialog) paintBox(screen, dialog);
  }

  click(name: ButtonName, at: Point): void {
    if (name === "MIDDLE" && this.ctrlHeld) return this.script("{clip to &{hrow} &{hcol}}");
    if (name === "LEFT" && this.state.pasting) {
      this.state.pasting = at;
      return this.script("{clip place}");
    }
    if (name === "LEFT" && this.state.marked && !this.match(at).definitions.has(name)) this.script("{clip unmark}");
    this.begin({ kind: "trigger", trigger: name }, false, at);
  }

  doubleClickSeconds(name: ButtonName, at: Point): number {
    if (!this.match(at).definitions.has(name)) return 0;
    return (numberIn(variableIn(this.state, DOUBLE_CLICK_VARIABLE)) || USUAL_DOUBLE_CLICK_MS) / 1000;
  }

  /** With Ctrl or a pending paste, the least movement is meant as a drag. */
  get expectsDrag(): boolean {
    return this.ctrlHeld || this.state.pasting !== null;
  }

  drag(button: Button, from: Point, to: Point): boolean {
    if (!this.engine.overlay.usable) return false;
    if (button === "right") return DRAG_TARGETS.some((target) => this.match(from).definitions.has(`DRAG ${target}`));
    if (button !== "left") return false;
    if (this.state.pasting) this.state.pasting = to;
    else this.state.marked = between(from.x, from.y, to.x, to.y);
    this.engine.repaint();
    return true;
  }

  drop(button: Button, from: Point): void {
    if (button === "right") this.begin({ kind: "drag" }, false, from);
    else if (this.state.pasting) this.script("{clip place}");
    else if (this.ctrlHeld) this.script("{clip copy}");
  }

  private get ctrlHeld(): boolean {
    return (this.engine.pc.board.memory.read8(Bda.ShiftFlags) & ShiftFlag.Ctrl) !== 0;
  }

  /** Whether a press may be the start of something that is defined there. */
  private hasUseFor(button: Button, at: Point): boolean {
    if (this.expectsDrag && button !== "right") return true;
    const name = button.toUpperCase();
    const begins = (trigger: Trigger): boolean =>
      [name, `DBL${name}`, `${this.state.gesture.held?.button.toUpperCase()}+${name}`].includes(trigger) ||
      trigger.startsWith(`${name}+`) ||
      (button === "right" && trigger.startsWith("DRAG"));
    return [...this.match(at).definitions.keys()].some(begins);
  }

  private pointInDialog(dialog: Dialog, at: Point, buttons: number): void {
    if (dialog.kind !== "map") return this.answer(boxPointer(this.engine.screen, dialog, { ...at, buttons }));
    dialog.at = at;
    this.answer(buttons & BUTTON_BITS.right & ~this.engine.buttons ? "" : undefined);
  }

  private script(text: string): void {
    this.begin({ kind: "script", text }, false);
  }

  private answer(answer: Answer): void {
    // The dialog has had the buttons, so whatever was held before it opened is over.
    this.state.gesture.held = null;
    if (answer !== undefined) Object.assign(this.state, { dialog: null, answer });
    this.engine.repaint();
  }

  private advance(job: Job): Outcome | undefined {
    try {
      if (!this.running) {
        const task = doJob(new Interpreter(this.engine, this.state, this.desk, job));
        this.running = { task, journalled: new JournalledTask(task, job.journal) };
      }
      return this.running.journalled.advance()?.result;
    } catch (error) {
      if (!(error instanceof RealmodeError)) throw error;
      this.desk.emit({ type: "error", message: error.message });
      return { completed: false, error: error.message, warnings: [] };
    }
  }

  /** Lets a task that has not ended release what it holds, such as a REXX process. */
  private dropTask(): void {
    this.running?.task.return({ completed: false, error: null, warnings: [] });
    this.running = undefined;
  }

  /** A machine's clock runs only while someone waits for it. One that has been closed simply stays as it is. */
  private lendTime(session: string): void {
    const { terminal } = this;
    const other = this.desk.terminals.get(session);
    const turn = other === terminal ? undefined : other?.advance?.(TURN_SECONDS);
    if (!turn) return;
    terminal.waitingForOther = true;
    const resume = (): unknown => (terminal.waitingForOther = false);
    this.engine.pc.board.standStillFor(turn.then(resume, resume));
  }

  private endBeep(): void {
    if (this.state.beepUntil !== null) speakerOf(this.engine).stop();
    this.state.beepUntil = null;
  }

  private showCursor(wanted: boolean): void {
    const { state } = this;
    const { pointer, pc } = this.engine;
    if (wanted && !pc.mouse.cursorVisible) {
      pointer.show();
      state.showsCursor = true;
    } else if (!wanted && state.showsCursor) {
      if (pc.mouse.cursorVisible) pointer.hide();
      state.showsCursor = false;
    }
  }
}

export function revive(engine: Engine, state: CmMouseState): CmMouseResident {
  return new CmMouseResident(engine, state);
}

/** The machine's CM Mouse, which does nothing until it has read scripts. */
export function residentOn(pc: Pc): CmMouseResident {
  const engine = engineOf(pc);
  return engine.find<CmMouseResident>("cmmouse") ?? engine.load("cmmouse", revive(engine, newState(HOME_SESSION)));
}
