import type { CpuModel } from "../cpu.js";
import { ControlWord, Exception, FpuLayout, type Rounding, StatusWord } from "./layout.js";

export type Chip = "8087" | "287" | "387";

/** Thrown when an unmasked exception leaves its instruction undone. */
export const ABANDONED = Symbol("the x87 abandoned an instruction");

/** The control and status words, and the exceptions that they govern. */
export class FpuStatus {
  readonly chip: Chip;
  /** The whole state as 32-bit words; an index is a `FpuLayout` offset divided by four. */
  readonly words: Int32Array;

  constructor(
    buffer: ArrayBuffer,
    base: number,
    model: CpuModel,
    private readonly onError: () => void,
  ) {
    this.chip = model === "386" ? "387" : model === "286" ? "287" : "8087";
    this.words = new Int32Array(buffer, base, FpuLayout.Size / 4);
  }

  get top(): number {
    return this.words[FpuLayout.Top >> 2];
  }

  set top(index: number) {
    this.words[FpuLayout.Top >> 2] = index & 7;
  }

  get control(): number {
    return this.words[FpuLayout.Control >> 2];
  }

  get flags(): number {
    return this.words[FpuLayout.Status >> 2];
  }

  set flags(flags: number) {
    this.words[FpuLayout.Status >> 2] = flags;
  }

  get statusWord(): number {
    return this.flags | (this.top << StatusWord.TopShift);
  }

  get rounding(): Rounding {
    return (this.control & ControlWord.RoundingMask) >> ControlWord.RoundingShift;
  }

  /** Whether a double operation's own rounding is right, and whether it was exact no longer matters. */
  get roundsSilently(): boolean {
    return (this.control & ControlWord.FastMask) === ControlWord.Fast && (this.flags & Exception.Precision) !== 0;
  }

  get projective(): boolean {
    return this.chip !== "387" && (this.control & ControlWord.Affine) === 0;
  }

  initialise(): void {
    this.words.fill(0, FpuLayout.Top >> 2, FpuLayout.Images >> 2);
    this.loadControl(ControlWord.Initial | ControlWord.InterruptsDisabled);
  }

  loadControl(control: number): void {
    const writable = ControlWord.Writable | (this.chip === "8087" ? ControlWord.InterruptsDisabled : 0);
    const released = this.control & ~control & ControlWord.InterruptsDisabled;
    this.words[FpuLayout.Control >> 2] = (control & writable) | ControlWord.AlwaysSet;
    if (released) this.flags &= ~StatusWord.ErrorSummary;
    this.summarise();
  }

  /** Loads both words at once, as FLDENV does. */
  load(control: number, status: number): void {
    this.top = status >> StatusWord.TopShift;
    this.flags = status & ~(StatusWord.TopMask | StatusWord.ErrorSummary);
    this.loadControl(control);
  }

  clearExceptions(): void {
    this.flags &= StatusWord.Conditions;
  }

  setConditions(conditions: number): void {
    this.flags = (this.flags & ~StatusWord.Conditions) | conditions;
  }

  isMasked(exception: Exception): boolean {
    return (this.control & exception) !== 0;
  }

  /** Records exceptions after which the instruction goes on, masked or not. */
  report(exceptions: number): void {
    this.flags |= exceptions;
    if (exceptions & ~this.control) this.summarise();
  }

  /** Records an exception, and returns only if it is masked. */
  raise(exception: Exception): void {
    this.report(exception);
    if (!this.isMasked(exception)) throw ABANDONED;
  }

  raiseStackFault(overflow: boolean): void {
    const stackFault = this.chip === "387" ? StatusWord.StackFault : 0;
    this.flags = (this.flags & ~StatusWord.C1) | stackFault | (overflow ? StatusWord.C1 : 0);
    this.raise(Exception.Invalid);
  }

  /** The fields from `FpuLayout.Top` to `FpuLayout.LastOperand`. */
  save(): Int32Array {
    return this.words.slice(FpuLayout.Top >> 2, FpuLayout.Images >> 2);
  }

  restore(saved: Int32Array): void {
    this.words.set(saved, FpuLayout.Top >> 2);
  }

  private summarise(): void {
    const { flags, control } = this;
    const summary = StatusWord.ErrorSummary | (this.chip === "387" ? StatusWord.Busy : 0);
    const pending = (flags & ~control & Exception.All) !== 0;
    this.flags = (flags & ~(StatusWord.ErrorSummary | StatusWord.Busy)) | (pending ? summary : 0);
    if (pending && !(flags & StatusWord.ErrorSummary) && !(control & ControlWord.InterruptsDisabled)) this.onError();
  }
}
