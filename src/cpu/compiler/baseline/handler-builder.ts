import { Operand, Register, Repeat, Segment, sizeOf } from "../../instruction.js";
import type { CachedInstruction } from "../../interpreter/cached-instruction.js";
import { Generation } from "../../models.js";
import { byteRegisterOffset } from "../../register-file.js";
import { Builder, overlaps, type Target } from "../builder.js";
import { BUDGET } from "../locals.js";
import { Exit, Field, Heat } from "../shared-state.js";
import { translate } from "../translate/translations.js";
import * as w from "../wasm/code.js";
import type { Code } from "../wasm/code.js";
import { CODE_BASE, DESTINATION_ADDRESS, GUARDS, IMMEDIATE, PC, SCRATCH } from "./locals.js";
import { SEGMENT, SOURCE, SOURCE_ADDRESS, START } from "./locals.js";
import { Placeholder, type Template } from "./templates.js";

/** In bytes: the longest instruction that the baseline does. */
export const LONGEST = 8;
export const NO_OVERRIDE = -1;

/** Where an instruction can end. */
export class Ways {
  /** At PC. */
  readonly next = new w.Label();
  readonly jumped = new w.Label();
  /** At the stored CS and IP. */
  readonly jumpedFar = new w.Label();
  /** By giving up. */
  readonly interpret = new w.Label();
  readonly slow = new w.Label();
  readonly all = [this.next, this.jumped, this.jumpedFar, this.interpret, this.slow];
}

/** Makes the baseline's handler for one template. Registers and flags stay in memory. */
export class HandlerBuilder extends Builder {
  private storesDestination = false;

  constructor(
    target: Target,
    private readonly ways: Ways,
    private readonly template: Template,
  ) {
    super(target);
  }

  build(): Code {
    const { operation, destination } = this.instruction;
    // Only the interpreter keeps track of a shadow that outlasts the slice.
    if (operation === "sti" || (operation !== "push" && destination === Operand.Segment + Segment.SS)) {
      this.giveUpIf(w.not(BUDGET));
    }
    if (operation === "push" && this.template.hasPlaceholders && this.cpu.traits.generation < Generation.I286) {
      this.giveUpIf(w.equal(DESTINATION_ADDRESS, this.state.registerAddress(Register.SP)));
    }
    translate(this);
    return this.storesDestination ? [w.branchIf(GUARDS, this.ways.slow), this.code] : this.code;
  }

  get instruction(): CachedInstruction {
    return this.template.instruction;
  }

  get isOftenSlow(): boolean {
    return false;
  }

  get immediate(): Code {
    return this.template.operands[1] === "1" ? 1 : IMMEDIATE;
  }

  get followingIp(): Code {
    return w.sub(PC, CODE_BASE);
  }

  get spareTicks(): Code {
    return BUDGET;
  }

  register(operand: Operand): Code {
    if (this.standsFor(operand, Placeholder.Source)) return SOURCE;
    return w.load(sizeOf(operand), ...this.addressOf(operand));
  }

  setRegister(operand: Operand, value: Code): void {
    this.storesDestination ||= this.standsFor(operand, Placeholder.Destination);
    this.emit(w.store(sizeOf(operand), ...this.addressOf(operand), value));
  }

  selector(segment: Segment): Code {
    return this.state.selector(segment);
  }

  segmentBase(segment: number): Code {
    return this.state.base(segment === Placeholder.DataSegment ? SEGMENT : segment);
  }

  segmentReach(segment: number): Code {
    return this.state.reach(segment === Placeholder.DataSegment ? SEGMENT : segment);
  }

  forgetSegment(): void {}

  /** A REP goes on as it was fetched, on any model. */
  hitsFetched(address: Code, length: Code): Code {
    const { queueLength } = this.cpu.traits;
    if (queueLength === 0 && this.instruction.repeat === Repeat.None) return 0;
    return overlaps(address, length, START, LONGEST + queueLength);
  }

  giveUp(exit = Exit.Interpret): Code {
    return w.branch(exit === Exit.Slow ? this.ways.slow : this.ways.interpret);
  }

  override giveUpIf(condition: Code, exit = Exit.Interpret): void {
    if (condition !== 0) this.emit(w.branchIf(condition, exit === Exit.Slow ? this.ways.slow : this.ways.interpret));
  }

  callHost(): Code {
    return this.giveUp();
  }

  goOn(): void {
    this.leaveBy(this.ways.next);
  }

  goOnIf(condition: Code): void {
    this.emit(w.branchIf(condition, this.ways.next));
  }

  goToTarget(): void {
    if (this.template.operands[0] === "Ap") return this.goFar(IMMEDIATE, SOURCE);
    this.emit(PC.set(w.add(CODE_BASE, w.cut(w.add(this.followingIp, IMMEDIATE), 2))));
    this.leaveBy(this.ways.jumped);
  }

  goToTargetIf(condition: Code): void {
    this.goOnIf(w.not(condition));
    this.goToTarget();
  }

  repeatIf(condition: Code): void {
    this.emit([SCRATCH.set(condition), this.flagStates.store(this.flags)]);
    this.goOnIf(w.not(SCRATCH));
    this.emit([PC.set(START), w.branch(this.ways.jumped)]);
  }

  goToComputed(ip: Code, selector?: Code): void {
    const { state } = this;
    this.emit(PC.set(w.add(selector === undefined ? CODE_BASE : w.shl(selector, 4), ip)));
    this.emit(state.setHeat(PC, w.or(state.heatAt(PC), Heat.ComputedTarget)));
    if (selector === undefined) this.leaveBy(this.ways.jumped);
    else this.goFar(ip, selector);
  }

  private goFar(ip: Code, selector: Code): void {
    this.emit([this.state.set(Field.Ip, ip), this.state.setSegment(Segment.CS, selector)]);
    this.leaveBy(this.ways.jumpedFar);
  }

  private leaveBy(way: w.Label): void {
    this.emit([this.flagStates.store(this.flags), w.branch(way)]);
  }

  private standsFor(operand: Operand, placeholder: Placeholder): boolean {
    return this.template.hasPlaceholders && (operand & 7) === placeholder;
  }

  private addressOf(operand: Operand): [start: number, index: Code] {
    if (this.standsFor(operand, Placeholder.Destination)) return [0, DESTINATION_ADDRESS];
    if (this.standsFor(operand, Placeholder.Source)) return [0, SOURCE_ADDRESS];
    const offset = operand < Operand.Word ? byteRegisterOffset(operand) : 4 * (operand & 7);
    return [this.cpu.registersAddress + offset, 0];
  }
}
