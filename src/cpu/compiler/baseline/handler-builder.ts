import { isMemory, Operand, Register, Repeat, Segment, sizeOf } from "../../instruction.js";
import type { CachedInstruction } from "../../interpreter/cached-instruction.js";
import { Generation } from "../../models.js";
import { byteRegisterOffset } from "../../register-file.js";
import { Builder, overlaps, type Target } from "../builder.js";
import { BUDGET } from "../locals.js";
import { Area, Exit, Field, Heat } from "../shared-state.js";
import { translate } from "../translate/translations.js";
import * as w from "../wasm/code.js";
import type { Code } from "../wasm/code.js";
import { FAR_SEGMENT, HEAD, IMMEDIATE, OFFSET, OVERRIDE, PC, SCRATCH, SEGMENT } from "./locals.js";
import { Mode } from "./tables.js";
import { DIRECT_MODRM, Placeholder, type Template } from "./templates.js";

/** In bytes: the longest instruction that the baseline does. */
export const LONGEST = 8;

/** The address of the instruction's first byte. */
export const START = w.sub(PC, w.notEqual(OVERRIDE, 0));

/** Where the fields that name a register lie in `HEAD`. */
const enum FieldShift {
  Opcode = 0,
  Rm = 8,
  Reg = 11,
}

/** Where an instruction can end. */
export class Ways {
  /** At PC, with no override. */
  readonly next = new w.Label();
  /** At PC, which starts a block, whether or not a jump was taken. */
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
    if (operation === "push" && destination === Operand.Word + Placeholder.Named) {
      const isSp = w.equal(this.offsetOf(destination), 4 * Register.SP);
      this.giveUpIf(this.cpu.traits.generation < Generation.I286 ? isSp : 0);
    }
    // The instruction may overwrite its own bytes, so they are read first.
    this.emit([this.readAddress(), this.readImmediate()]);
    translate(this);
    return this.code;
  }

  get instruction(): CachedInstruction {
    return this.template.instruction;
  }

  get isOftenSlow(): boolean {
    return false;
  }

  get immediate(): Code {
    const { immediateStart, length, immediate } = this.instruction;
    return immediateStart < length ? IMMEDIATE : immediate;
  }

  get followingIp(): Code {
    return w.sub(w.add(PC, this.instruction.length), this.codeBase);
  }

  get spareTicks(): Code {
    return BUDGET;
  }

  register(operand: Operand): Code {
    if (this.hasMemoryOperand && this.standsFor(operand, Placeholder.Named)) return OFFSET;
    return w.load(sizeOf(operand), this.cpu.registersAddress, this.offsetOf(operand));
  }

  setRegister(operand: Operand, value: Code): void {
    this.emit(w.store(sizeOf(operand), this.cpu.registersAddress, this.offsetOf(operand), value));
  }

  selector(segment: Segment): Code {
    return this.state.selector(segment);
  }

  segmentBase(segment: number): Code {
    return segment === Placeholder.DataSegment ? this.state.baseAt(SEGMENT) : this.state.base(segment);
  }

  segmentReach(segment: number): Code {
    return segment === Placeholder.DataSegment ? this.state.reachAt(SEGMENT) : this.state.reach(segment);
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

  giveUpIf(condition: Code, exit = Exit.Interpret): void {
    this.emit(w.branchIf(condition, exit === Exit.Slow ? this.ways.slow : this.ways.interpret));
  }

  callHost(): Code {
    return this.giveUp();
  }

  goOn(): void {
    this.emit([this.storeFlags(), this.stepOver(), OVERRIDE.set(0), w.branch(this.ways.next)]);
  }

  goOnIf(condition: Code): void {
    this.emit(w.when(condition, [this.stepOver(), OVERRIDE.set(0), w.branch(this.ways.next)]));
  }

  goToTarget(): void {
    if (this.template.form.operands[0] === "Ap") return this.goFar(IMMEDIATE, FAR_SEGMENT);
    this.emit([this.storeFlags(), PC.set(w.add(this.codeBase, w.cut(w.add(this.followingIp, IMMEDIATE), 2)))]);
    this.emit(w.branch(this.ways.jumped));
  }

  goToTargetIf(condition: Code): void {
    this.emit(w.when(w.not(condition), [this.stepOver(), w.branch(this.ways.jumped)]));
    this.goToTarget();
  }

  repeatIf(condition: Code): void {
    this.emit([SCRATCH.set(condition), this.storeFlags()]);
    this.goOnIf(w.not(SCRATCH));
    this.emit([PC.set(START), w.branch(this.ways.jumped)]);
  }

  goToComputed(ip: Code, selector?: Code): void {
    const { state } = this;
    this.emit(PC.set(w.add(selector === undefined ? this.codeBase : w.shl(selector, 4), ip)));
    this.emit(state.setHeat(PC, w.or(state.heatAt(PC), Heat.ComputedTarget)));
    if (selector === undefined) this.emit([this.storeFlags(), w.branch(this.ways.jumped)]);
    else this.goFar(ip, selector);
  }

  private goFar(ip: Code, selector: Code): void {
    this.emit([this.state.set(Field.Ip, ip), this.state.setSegment(Segment.CS, selector)]);
    this.emit([this.storeFlags(), w.branch(this.ways.jumpedFar)]);
  }

  private get codeBase(): Code {
    return this.state.base(Segment.CS);
  }

  private get hasMemoryOperand(): boolean {
    return isMemory(this.instruction.destination) || isMemory(this.instruction.source);
  }

  private storeFlags(): Code {
    return this.flagStates.store(this.flags);
  }

  private stepOver(): Code {
    return PC.set(w.add(PC, this.instruction.length));
  }

  /** Sets `SEGMENT` and `OFFSET`. Where the translation uses neither, the JavaScript engine drops this. */
  private readAddress(): Code {
    const { displacementStart, immediateStart } = this.instruction;
    const size = immediateStart - displacementStart;
    const displacement = size > 0 ? w.signed(w.load(size, displacementStart, PC), size) : 0;
    if (!this.template.form.hasModrm) {
      const segment = w.load(1, Area.AddressingModes + DIRECT_MODRM * Mode.Size + Mode.Segment, OVERRIDE);
      return [SEGMENT.set(segment), OFFSET.set(w.cut(displacement, 2))];
    }
    if (!this.hasMemoryOperand) return w.NOTHING;
    const field = (at: Mode): Code => w.load(1, Area.AddressingModes + at, SCRATCH);
    const register = (at: Mode): Code => w.load(2, this.cpu.registersAddress, field(at));
    return [
      SCRATCH.set(w.add(w.mul(w.shr(HEAD, 8), Mode.Size), OVERRIDE)),
      OFFSET.set(w.cut(w.add(w.add(register(Mode.Base), register(Mode.Index)), displacement), 2)),
      SEGMENT.set(field(Mode.Segment)),
    ];
  }

  private readImmediate(): Code {
    const { immediateStart, length } = this.instruction;
    const { operands } = this.template.form;
    if (immediateStart === length) return w.NOTHING;
    const field = (size: number, offset = 0): Code => w.load(size, immediateStart + offset, PC);
    if (operands.includes("Ap")) return [IMMEDIATE.set(field(2)), FAR_SEGMENT.set(field(2, 2))];
    if (operands.includes("Il")) return [IMMEDIATE.set(field(2)), w.branchIf(field(1, 2), this.ways.interpret)];
    if (operands.includes("Jb")) return IMMEDIATE.set(w.signed(field(1), 1));
    if (operands.includes("Is")) return IMMEDIATE.set(w.cut(w.signed(field(1), 1), 2));
    return IMMEDIATE.set(field(length - immediateStart));
  }

  private standsFor(operand: Operand, placeholder: Placeholder): boolean {
    return this.template.hasPlaceholders && (operand & 7) === placeholder;
  }

  /** Where a register lies in the register file. */
  private offsetOf(operand: Operand): Code {
    const isByte = operand < Operand.Word;
    const inField = (shift: FieldShift): Code => {
      const timesFour = shift < 2 ? w.shl(HEAD, 2 - shift) : w.shr(HEAD, shift - 2);
      return isByte ? w.or(w.and(timesFour, 4 * 3), w.bit(HEAD, shift + 2)) : w.and(timesFour, 4 * 7);
    };
    if (this.standsFor(operand, Placeholder.RegField)) return inField(FieldShift.Reg);
    if (!this.standsFor(operand, Placeholder.Named)) return isByte ? byteRegisterOffset(operand) : 4 * (operand & 7);
    return inField(this.template.form.hasModrm ? FieldShift.Rm : FieldShift.Opcode);
  }
}
