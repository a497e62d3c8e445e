import type { Core } from "../core.js";
import type { Condition, Operand, Segment, Size } from "../instruction.js";
import type { CachedInstruction } from "../interpreter/cached-instruction.js";
import { CARRIES, CARRY, LEFT, RESULT, RIGHT, TEMPORARIES } from "./locals.js";
import { test, type Arithmetic, type FlagStates, type PendingFlags } from "./pending-flags.js";
import type { Exit, HostCall, SharedState } from "./shared-state.js";
import * as w from "./wasm/code.js";
import type { Code } from "./wasm/code.js";

/** What all code for one CPU is made against. */
export interface Target {
  readonly cpu: Core;
  readonly state: SharedState;
  readonly flagStates: FlagStates;
}

/** What the block's x87 instructions so far have made sure of. Positions count from the top of the stack at the first. */
export interface FpuKnowledge {
  /** The position of the top of the stack now. */
  top: number;
  roundsSilently: boolean;
  /** By position: the `Tag` bits that are known to be clear, in which case the value is in its local; or "empty". */
  readonly registers: (number | "empty" | undefined)[];
}

/**
 * What a translation writes its code to: a block of a region, where the instruction's bytes are known, or a handler of
 * the baseline, where they are not. A translation first does everything that can make it give the instruction up, and
 * only then changes anything.
 */
export abstract class Builder {
  readonly code: Code[] = [];
  readonly cpu: Core;
  readonly state: SharedState;
  fpuKnowledge: FpuKnowledge | undefined;
  protected readonly flagStates: FlagStates;
  protected flags: PendingFlags;
  protected temporaryCount = 0;

  constructor({ cpu, state, flagStates }: Target) {
    this.cpu = cpu;
    this.state = state;
    this.flagStates = flagStates;
    this.flags = flagStates.stored;
  }

  abstract get instruction(): CachedInstruction;
  /** Whether it calls the host in cases that would be `Exit.Slow`, rather than give up. */
  abstract get isOftenSlow(): boolean;
  /** The immediate, unless it is patched. */
  abstract get immediate(): Code;
  abstract get followingIp(): Code;
  /** How many more iterations a REP may do beside the current one. */
  abstract get spareTicks(): Code;

  /** Bytes and words come zero-extended. */
  abstract register(operand: Operand): Code;
  /** Cuts the value to size. */
  abstract setRegister(operand: Operand, value: Code): void;
  abstract selector(segment: Segment): Code;
  abstract segmentBase(segment: Segment): Code;
  /** The first offset at which a word cannot be read straight from RAM. */
  abstract segmentReach(segment: Segment): Code;
  /** Told that a segment register has been loaded. */
  abstract forgetSegment(segment: Segment): void;
  /** Whether a store of these bytes may hit code that the chip has already fetched, and that no guard covers. */
  abstract hitsFetched(address: Code, length: Code): Code;

  /** Code that leaves the current instruction to the interpreter. */
  abstract giveUp(exit?: Exit): Code;
  abstract giveUpIf(condition: Code, exit?: Exit): void;
  /** Code for a call to the host that leaves its answer in `result`. The host sees the clock, and may move it. */
  abstract callHost(hostCall: HostCall, result: w.Local, place: Code, size: Code, value?: Code): Code;

  /** These end the instruction. The target is the one that a jump or call names. */
  abstract goOn(): void;
  abstract goToTarget(): void;
  abstract goToTargetIf(condition: Code): void;
  abstract repeatIf(condition: Code): void;
  /** Without a selector, it stays in the segment. */
  abstract goToComputed(ip: Code, selector?: Code): void;
  /** Ends the instruction early if the condition holds. */
  abstract goOnIf(condition: Code): void;

  emit(code: Code): void {
    this.code.push(code);
  }

  /** Puts what `write` emits into a block, which a branch to the label leaves. */
  enclose(end: w.Label, write: () => void): void {
    this.emit(w.open(w.Op.Block, end));
    write();
    this.emit(w.END);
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

  /** The flags, for reading all of them. */
  readFlags(): PendingFlags {
    return this.flags;
  }

  /** The flags, for reading any but CF. */
  readOtherFlags(): PendingFlags {
    return this.flags === this.flagStates.stored ? this.readFlags() : this.flags;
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
    this.flags = this.flagStates.after(kind, size, keepsCarry && this.flags.inheritsCarry);
    return RESULT;
  }

  /** The values may be made from the flags as they were. */
  setFlags({ result, carries, carry }: Pick<PendingFlags, "result" | "carries" | "carry">): void {
    // All three go on the operand stack before any is assigned.
    this.emit([result, carries, CARRY.set(carry), CARRIES.set(w.NOTHING), RESULT.set(w.NOTHING)]);
    this.flags = this.flagStates.explicit;
  }
}

/** Whether `length` bytes from an address overlap the `fetched` bytes from `start`. It may say so of a near miss. */
export function overlaps(address: Code, length: Code, start: Code, fetched: number): Code {
  return w.below(w.sub(w.add(start, fetched), address), w.add(length, fetched));
}
