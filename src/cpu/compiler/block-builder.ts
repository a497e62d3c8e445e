import { offsetOf, segmentOf } from "../../bus/address.js";
import { Operand, Segment, type Condition, type Register, type Size } from "../instruction.js";
import { FLAGS_BIT, type Block } from "./blocks.js";
import type { Place, Step } from "./step.js";
import type { Frame } from "./frame.js";
import {
  BASES,
  BUDGET,
  CARRIES,
  CARRY,
  ENTRY,
  LEFT,
  REACHES,
  REGISTERS,
  RESULT,
  RIGHT,
  TEMPORARIES,
} from "./locals.js";
import { test, type Arithmetic, type PendingFlags } from "./pending-flags.js";
import { Exit, Field, type HostCall, type SharedState } from "./shared-state.js";
import * as w from "./wasm/code.js";
import type { Code } from "./wasm/code.js";

/** What the block's x87 instructions so far have made sure of. Positions count from the top of the stack at the first. */
export interface FpuKnowledge {
  /** The position of the top of the stack now. */
  top: number;
  roundsSilently: boolean;
  /** By position: the `Tag` bits that are known to be clear, in which case the value is in its local; or "empty". */
  readonly registers: (number | "empty" | undefined)[];
}

/** The highest code segment that lies whole below the first megabyte. */
const LAST_UNWRAPPED_SEGMENT = 0xf000;

/**
 * Collects the code of one block, and tracks what is known at its end. A translation first does everything that can
 * make it give the instruction up, and only then changes anything.
 */
export class BlockBuilder {
  readonly code: Code[] = [];
  readonly state: SharedState;
  step: Step;
  fpuKnowledge: FpuKnowledge | undefined;
  private flags: PendingFlags;
  /** Of the block's instructions so far, the current one included. `BUDGET` is counted down when the block is left. */
  private ticks = 0;
  private temporaryCount = 0;
  private hasCalledHost = false;
  /** A bit for each register that the block has replaced. */
  private overwritten = 0;
  /** A bit for each segment whose base and reach are in their locals. */
  private cachedSegments = 0;
  /** For each register, where in `code` it was last stored, if nothing since then could have needed that. */
  private readonly unseenStores: number[] = [];

  constructor(
    readonly frame: Frame,
    private readonly block: Block,
  ) {
    this.state = frame.state;
    this.step = block.first;
    this.flags = frame.flagStates.stored;
  }

  begin(step: Step): void {
    this.step = step;
    this.ticks++;
    this.temporaryCount = 0;
    this.hasCalledHost = false;
  }

  emit(code: Code): void {
    this.code.push(code);
  }

  temporary(): w.Local {
    return TEMPORARIES[this.temporaryCount++];
  }

  /** Computes a value now, so that it can be used more than once and after what it was made from has changed. */
  keep(value: Code): Code {
    if (typeof value === "number") return value;
    const temporary = this.temporary();
    this.emit(temporary.set(value));
    return temporary;
  }

  /** Bytes and words come zero-extended. */
  register(operand: Operand): Code {
    if (operand < Operand.Word) {
      const whole = this.local(operand & 3);
      return w.cut(operand < Operand.AH ? whole : w.shr(whole, 8), 1);
    }
    const whole = this.local(operand & 7);
    return operand < Operand.Dword && this.frame.sizeOf(operand & 7) === 4 ? w.cut(whole, 2) : whole;
  }

  /** Cuts the value to size. */
  setRegister(operand: Operand, value: Code): void {
    const register: Register = operand & (operand < Operand.Word ? 3 : 7);
    const size = this.frame.sizeOf(register);
    let whole = value;
    if (operand < Operand.Word) {
      const shift = operand < Operand.AH ? 0 : 8;
      whole = w.or(w.and(this.local(register), ~(0xff << shift)), w.shl(w.cut(value, 1), shift));
    } else if (operand < Operand.Dword) {
      whole = size === 4 ? w.or(w.and(this.local(register), ~0xffff), w.cut(value, 2)) : w.cut(value, 2);
    }
    this.emit(REGISTERS[register].set(whole));
    this.overwritten |= 1 << register;
    if (this.unseenStores[register] !== undefined) this.code[this.unseenStores[register]] = w.NOTHING;
    this.unseenStores[register] = this.code.length;
    this.emit(w.store(size, this.state.registerAddress(register), 0, REGISTERS[register]));
  }

  segmentBase(segment: Segment): Code {
    this.cacheSegment(segment);
    return BASES[segment];
  }

  segmentReach(segment: Segment): Code {
    this.cacheSegment(segment);
    return REACHES[segment];
  }

  forgetSegment(segment: Segment): void {
    this.cachedSegments &= ~(1 << segment);
  }

  /** The flags, for reading all of them. */
  readFlags(): PendingFlags {
    if (this.flags.inheritsCarry) this.block.needs |= FLAGS_BIT;
    return this.flags;
  }

  /** The flags, for reading any but CF. */
  readOtherFlags(): PendingFlags {
    return this.flags === this.frame.flagStates.stored ? this.readFlags() : this.flags;
  }

  condition(condition: Condition): Code {
    const readsCarry = (condition & 0b1010) === 0b0010;
    return test(readsCarry ? this.readFlags() : this.readOtherFlags(), condition);
  }

  /** Adds or subtracts, sets the flags, and returns the result, which is not cut to size. */
  calculate(kind: "add" | "adc" | "sub" | "sbb", size: Size, left: Code, right: Code): Code {
    const carry = kind === "adc" || kind === "sbb" ? this.keep(this.readFlags().carry) : 0;
    const combine = kind === "add" || kind === "adc" ? w.add : w.sub;
    this.emit([LEFT.set(left), RIGHT.set(right)]);
    return this.setResult(kind, size, combine(combine(LEFT, RIGHT), carry));
  }

  /** Sets the flags as an operation with this result does, and returns the result. */
  setResult(kind: Arithmetic, size: Size, result: Code): Code {
    const keepsCarry = kind === "inc" || kind === "dec";
    if (keepsCarry && !this.flags.inheritsCarry) this.emit(CARRY.set(this.flags.carry));
    this.emit(RESULT.set(result));
    this.flags = this.frame.flagStates.after(kind, size, keepsCarry && this.flags.inheritsCarry);
    return RESULT;
  }

  /** The values may be made from the flags as they were. */
  setFlags({ result, carries, carry }: Pick<PendingFlags, "result" | "carries" | "carry">): void {
    // All three go on the operand stack before any is assigned.
    this.emit([result, carries, CARRY.set(carry), CARRIES.set(w.NOTHING), RESULT.set(w.NOTHING)]);
    this.flags = this.frame.flagStates.explicit;
  }

  /** Code that leaves the current instruction to the interpreter. */
  giveUp(exit = Exit.Interpret): Code {
    return this.depart(exit, this.step.ip, this.ticks - 1);
  }

  giveUpIf(condition: Code, exit = Exit.Interpret): void {
    if (condition !== 0) this.emit(w.when(condition, this.giveUp(exit)));
  }

  /** Code for a call to the host that leaves its answer in `result`. The host sees the clock, and may move it. */
  callHost(hostCall: HostCall, result: w.Local, place: Code, size: Size, value: Code = 0): Code {
    const { state, ticks } = this;
    this.frame.callsHost = this.hasCalledHost = true;
    this.unseenStores.length = 0;
    return [
      state.set(Field.Remaining, w.sub(BUDGET, ticks)),
      result.set(w.call(hostCall, place, size, value)),
      BUDGET.set(w.add(state.get(Field.Remaining), ticks)),
    ];
  }

  /** Ends the instruction by going to one of two places. */
  fork(condition: Code, taken: Place, otherwise: Place): void {
    const continuesTaken = this.continuesAt(this.step.successorAt(taken));
    this.emit(w.when(continuesTaken ? w.not(condition) : condition, this.jumpTo(continuesTaken ? otherwise : taken)));
    this.goTo(continuesTaken ? taken : otherwise);
  }

  /** Ends the instruction. */
  goTo(place: Place): void {
    if (segmentOf(place) !== this.step.cs) this.emit(this.state.setSegment(Segment.CS, segmentOf(place)));
    const target = this.step.successorAt(place);
    if (!target || !this.continuesAt(target)) this.emit(this.jumpTo(place));
    else if (this.hasCalledHost) this.emit(this.checkBudget(target));
  }

  /** Ends the instruction with a jump to a computed address. Without a selector, it stays in the segment. */
  goToComputed(ip: Code, selector?: Code): void {
    const { state, frame } = this;
    const cs = selector ?? this.step.cs;
    const mayWrap = typeof cs !== "number" || cs > LAST_UNWRAPPED_SEGMENT;
    if (selector !== undefined) this.emit(state.setSegment(Segment.CS, selector));
    this.emit([
      state.set(Field.Ip, ip),
      ENTRY.set(state.entryNumber(state.entryAt(w.add(w.shl(cs, 4), ip), mayWrap), cs, frame.slot)),
      this.dispatch(),
    ]);
  }

  /** Code that ends the instruction with a branch, whatever comes next in the block. */
  jumpTo(place: Place): Code {
    const { frame, step, flags } = this;
    const target = step.successorAt(place);
    if (!target) return this.depart(Exit.Jump, offsetOf(place), this.ticks);
    const block = frame.blockAt[target.position];
    const isBackward = target.position <= step.position;
    const loop = isBackward && block.loop && this.block.index <= block.loop.last.index ? block.loop : undefined;
    if (isBackward && !loop) return [ENTRY.set(frame.entries.indexOf(target)), this.dispatch()];

    this.unseenStores.length = 0;
    this.block.edges.push({ target: block, overwritten: this.overwritten | (flags.inheritsCarry ? 0 : FLAGS_BIT) });
    return [
      isBackward || this.hasCalledHost ? this.checkBudget(target) : w.NOTHING,
      () => (block.needs & FLAGS_BIT ? frame.flagStates.store(flags) : w.NOTHING),
      BUDGET.set(w.sub(BUDGET, this.ticks)),
      w.branch(loop?.label ?? block.label),
    ];
  }

  private continuesAt(target: Step | undefined): boolean {
    return target !== undefined && target !== this.block.first && this.frame.blockAt[target.position] === this.block;
  }

  private checkBudget({ ticksNeeded, ip }: Step): Code {
    return w.when(w.less(BUDGET, this.ticks + ticksNeeded), this.depart(Exit.Budget, ip, this.ticks));
  }

  private dispatch(): Code {
    const { flagStates, dispatcher } = this.frame;
    this.unseenStores.length = 0;
    return [flagStates.store(this.readFlags()), BUDGET.set(w.sub(BUDGET, this.ticks)), w.branch(dispatcher)];
  }

  private depart(exit: Exit, ip: number, ticks: number): Code {
    this.unseenStores.length = 0;
    return this.frame.depart(this.readFlags(), exit, ip, ticks);
  }

  private cacheSegment(segment: Segment): void {
    if (this.cachedSegments & (1 << segment)) return;
    this.cachedSegments |= 1 << segment;
    this.emit([
      BASES[segment].set(this.state.base(segment)),
      REACHES[segment].set(this.state.get(Field.Reaches + segment)),
    ]);
  }

  private local(register: Register): Code {
    this.block.needs |= (1 << register) & ~this.overwritten;
    return REGISTERS[register];
  }
}
