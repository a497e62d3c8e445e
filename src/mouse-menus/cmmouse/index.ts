// `realmode/toolkits/cmmouse`
import { RealmodeError } from "../../base/errors.js";
import type { Pc } from "../../pc/pc.js";
import { Machine, pcOf } from "../../scripting/machine.js";
import { waitFor, type WaitOptions } from "../../scripting/waits.js";
import type { Point } from "../../ts-bindings/engines/pointer.js";
import { engineOf } from "../engine.js";
import { foldCase } from "../matching.js";
import { quoted } from "../source.js";
import type { Work } from "../stored/cm-jobs.js";
import { BUTTONS, DRAG_TARGETS, type ButtonName, type DragTarget } from "./buttons.js";
import type { Parameters } from "./files/parameters.js";
import { explanation } from "./files/rules.js";
import { beginLoading } from "./loading.js";
import { CmMouseResident, residentOn } from "./resident.js";
import { variableIn } from "./script/run.js";
import { Arguments, plain } from "./script/text.js";
import { newState } from "./state.js";
import type { CmMouseEvent, Terminal } from "./terminal.js";

export type { ButtonName, CmMouseEvent, DragTarget, Terminal };

export interface LoadOptions extends Partial<Parameters>, WaitOptions {
  /** BDF, MMM and REXX files by path, as text or bytes. Without them, scripts are read from the guest's drives. */
  readonly files?: Readonly<Record<string, string | Uint8Array>>;
  /** For `&{env}` and the CMMOUSE.* variables. */
  readonly env?: Readonly<Record<string, string>>;
}

/** Rows and columns count from 1, as in scripts. */
export interface Spot {
  readonly row: number;
  readonly column: number;
  /** Default: this machine's. */
  readonly session?: string;
}

function pointAt({ row, column }: Spot): Point {
  if ([row, column].every((number) => Number.isSafeInteger(number) && number >= 1))
    return { x: column - 1, y: row - 1 };
  throw new RealmodeError("CM Mouse needs a row and a column, as whole numbers from 1");
}

/** The methods that run a script resolve when it has ended: to false if it was cancelled, or if none was defined. */
export class CmMouse {
  readonly #pc: Pc;

  /** @internal */
  constructor(pc: Pc) {
    this.#pc = pc;
  }

  get clipboard(): string {
    return this.#resident.state.shared.clipboard;
  }

  set clipboard(text: string) {
    this.#resident.state.shared.clipboard = String(text);
  }

  get(variable: string): string {
    return plain(variableIn(this.#resident.state, variable));
  }

  set(variable: string, value: string): void {
    this.#resident.state.shared.variables.set(foldCase(variable), String(value));
  }

  /** Returns a function that removes the listener. A listener refuses a DDE connection by returning false. */
  on(listener: (event: CmMouseEvent) => unknown): () => void {
    const { listeners } = this.#resident.desk;
    listeners.add(listener);
    return () => void listeners.delete(listener);
  }

  /** Reads the button definitions, in place of any that were read before. */
  async load({ files, env, timeout, ...parameters }: LoadOptions = {}): Promise<boolean> {
    const scripts = files && Object.entries(files).map(([path, source]) => ({ path, name: path, source }));
    return this.#outcomeOf(beginLoading(this.#pc, parameters, env, scripts), { timeout });
  }

  /** Makes another machine, or a terminal of any kind, one of the sessions B to Z. */
  connect(session: string, host: Machine | Terminal): void {
    const { desk, state } = this.#resident;
    const letter = session.toUpperCase();
    if (!/^[A-Z]$/.test(letter) || desk.terminals.has(letter)) {
      throw new RealmodeError(`a session needs a letter that is not in use, and ${quoted(session)} is not one`);
    }
    if (!(host instanceof Machine)) return void desk.terminals.set(letter, host);
    const engine = engineOf(pcOf(host));
    if (engine.find<CmMouseResident>("cmmouse")?.desk === desk)
      throw new RealmodeError("that machine is a session already");
    engine.load("cmmouse", new CmMouseResident(engine, newState(letter, state.shared), desk));
  }

  /** Carries out a button definition, as if for a click at `at` or where the mouse is. */
  run(definition: string, at?: Spot, options?: WaitOptions): Promise<boolean> {
    return this.#do({ kind: "script", text: definition }, at, options);
  }

  /** The button simulator. */
  async click(at: Spot, button: ButtonName = "LEFT", options?: WaitOptions): Promise<boolean> {
    return this.#do({ kind: "trigger", trigger: new Arguments(button).choose(BUTTONS) }, at, options);
  }

  /** Drags from the screen into the granted folder, or to the printer or the shredder. */
  async drag(from: Spot, target: DragTarget = "FILE", options?: WaitOptions): Promise<boolean> {
    return this.#do({ kind: "trigger", trigger: `DRAG ${new Arguments(target).choose(DRAG_TARGETS)}` }, from, options);
  }

  /** Drops a file of the granted folder on the screen. */
  drop(file: string, at: Spot, options?: WaitOptions): Promise<boolean> {
    return this.#do({ kind: "trigger", trigger: "DROP FILE", file }, at, options);
  }

  /** What the screen map says of a place: the SCREEN and AREA that match, and what each button does there. */
  explain(at: Spot): string[] {
    return explanation(this.#resident.match(pointAt(at), at.session?.toUpperCase()));
  }

  unload(): void {
    this.#resident.leave();
    engineOf(this.#pc).unload("cmmouse");
  }

  get #resident(): CmMouseResident {
    return residentOn(this.#pc);
  }

  async #do(work: Work, at: Spot | undefined, options?: WaitOptions): Promise<boolean> {
    return this.#outcomeOf(this.#resident.begin(work, true, at && pointAt(at), at?.session?.toUpperCase()), options);
  }

  async #outcomeOf(job: number, options?: WaitOptions): Promise<boolean> {
    this.#resident.work();
    const ended = (): boolean => !this.#resident.state.jobs.some(({ id }) => id === job);
    await waitFor(this.#pc, "the CM Mouse script to end", ended, options);
    const outcome = this.#resident.takeOutcome(job);
    if (outcome?.error) throw new RealmodeError(outcome.error);
    return outcome?.completed ?? false;
  }
}

/** The machine's CM Mouse, whether an option, a DOS command or `load` starts it. */
export function cmMouse(machine: Machine): CmMouse {
  return new CmMouse(pcOf(machine));
}
