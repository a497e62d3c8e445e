import { offsetOf, SEGMENT_SIZE, segmentOf } from "../../bus/address.js";
import { VideoWindow } from "../../bus/memory.js";
import { Operand, Segment, type Register } from "../instruction.js";
import type { CachedInstruction } from "../interpreter/cached-instruction.js";
import { ONE_MEGABYTE } from "../interpreter/code-cache.js";
import { FLAGS_BIT, type Block } from "./planning/blocks.js";
import { Builder, overlaps } from "./builder.js";
import type { Place, Step } from "./planning/step.js";
import type { RegionExits } from "./region-exits.js";
import { BASES, BUDGET, ENTRY, REACHES, REGISTERS } from "./locals.js";
import type { PendingFlags } from "./pending-flags.js";
import { Exit, Field, HostCall } from "./shared-state.js";
import * as w from "./wasm/code.js";
import type { Code } from "./wasm/code.js";

/** The highest code segment that lies whole below the first megabyte. */
const LAST_UNWRAPPED_SEGMENT = 0xf000;

/** Collects the code of one block, and tracks what is known at its end. */
export class BlockBuilder extends Builder {
  private step: Step;
  /** Of the block's instructions so far, the current one included. `BUDGET` is counted down when the block is left. */
  private ticks = 0;
  private hasCalledHost = false;
  /** A bit for each register that the block has replaced. */
  private overwritten = 0;
  /** A bit for each segment whose base and reach are in their locals. */
  private cachedSegments = 0;
  /** For each register, where in `code` it was last stored, if nothing since then could have needed that. */
  private readonly unseenStores: number[] = [];
  /** What each check so far does when it fails. */
  private readonly failures: Code[] = [];

  constructor(
    private readonly exits: RegionExits,
    private readonly block: Block,
  ) {
    super(exits);
    this.step = block.first;
  }

  begin(step: Step): void {
    this.step = step;
    this.ticks++;
    this.temporaryCount = 0;
    this.hasCalledHost = false;
  }

  finish(): Code {
    this.closeChecks(0);
    return this.code;
  }

  override enclose(end: w.Label, write: () => void): void {
    const outerChecks = this.failures.length;
    super.enclose(end, () => {
      write();
      this.closeChecks(outerChecks);
    });
  }

  get instruction(): CachedInstruction {
    return this.step.instruction;
  }

  get isOftenSlow(): boolean {
    return this.step.isOftenSlow;
  }

  get immediate(): Code {
    return this.instruction.immediate;
  }

  get followingIp(): Code {
    return this.step.ip + this.instruction.length;
  }

  get spareTicks(): Code {
    return w.sub(BUDGET, this.step.ticksNeeded);
  }

  register(operand: Operand): Code {
    if (operand < Operand.Word) {
      const whole = this.local(operand & 3);
      return w.cut(operand < Operand.AH ? whole : w.shr(whole, 8), 1);
    }
    const whole = this.local(operand & 7);
    return operand < Operand.Dword && this.exits.sizeOf(operand & 7) === 4 ? w.cut(whole, 2) : whole;
  }

  setRegister(operand: Operand, value: Code): void {
    const register: Register = operand & (operand < Operand.Word ? 3 : 7);
    const size = this.exits.sizeOf(register);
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

  selector(segment: Segment): Code {
    return segment === Segment.CS ? this.step.cs : this.state.selector(segment);
  }

  segmentBase(segment: Segment): Code {
    if (segment === Segment.CS) return this.step.cs << 4;
    this.cacheSegment(segment);
    return BASES[segment];
  }

  segmentReach(segment: Segment): Code {
    if (segment === Segment.CS) return codeReach(this.step);
    this.cacheSegment(segment);
    return REACHES[segment];
  }

  forgetSegment(segment: Segment): void {
    this.cachedSegments &= ~(1 << segment);
  }

  hitsFetched(address: Code, length: Code): Code {
    const { queueLength } = this.cpu.traits;
    return queueLength && overlaps(address, length, this.instruction.address, this.instruction.length + queueLength);
  }

  override readFlags(): PendingFlags {
    if (this.flags.inheritsCarry) this.block.needs |= FLAGS_BIT;
    return this.flags;
  }

  giveUp(exit = Exit.Interpret): Code {
    return this.depart(exit, this.step.ip, this.ticks - 1);
  }

  /**
   * The rest of the block lies inside the check, so that its failure comes after the end. A JavaScript engine's first
   * compiler keeps the order that it is given, and a branch that is not taken costs the least.
   */
  giveUpIf(condition: Code, exit = Exit.Interpret): void {
    if (condition === 0) return;
    this.emit(w.openIf(w.not(condition)));
    this.failures.push(this.giveUp(exit));
  }

  callHost(hostCall: HostCall, result: w.Local, place: Code, size: Code, value: Code = 0): Code {
    const { state, ticks } = this;
    const call = result.set(this.exits.call(hostCall, place, size, value));
    // These two cannot concern the clock.
    if (hostCall === HostCall.Load || hostCall === HostCall.Transfer) return call;
    this.hasCalledHost = true;
    this.unseenStores.length = 0;
    return [
      state.set(Field.Remaining, w.sub(BUDGET, ticks)),
      call,
      BUDGET.set(w.add(state.get(Field.Remaining), ticks)),
    ];
  }

  goOn(): void {
    this.goTo(this.step.following);
  }

  goOnIf(condition: Code): void {
    this.emit(w.when(condition, this.jumpTo(this.step.following)));
  }

  goToTarget(): void {
    this.goTo(this.step.target);
  }

  goToTargetIf(condition: Code): void {
    this.fork(condition, this.step.target, this.step.following);
  }

  repeatIf(condition: Code): void {
    this.fork(condition, this.step.place, this.step.following);
  }

  goToComputed(ip: Code, selector?: Code): void {
    const { state, exits } = this;
    const cs = selector ?? this.step.cs;
    const mayWrap = typeof cs !== "number" || cs > LAST_UNWRAPPED_SEGMENT;
    if (selector !== undefined) this.emit(state.setSegment(Segment.CS, selector));
    this.emit([
      state.set(Field.Ip, ip),
      ENTRY.set(state.entryNumber(state.entryAt(w.add(w.shl(cs, 4), ip), mayWrap), cs, exits.slot)),
      this.dispatch(),
    ]);
  }

  /** Ends the instruction by going to one of two places. */
  private fork(condition: Code, taken: Place, otherwise: Place): void {
    const continuesTaken = this.continuesAt(this.step.successorAt(taken));
    this.emit(w.when(continuesTaken ? w.not(condition) : condition, this.jumpTo(continuesTaken ? otherwise : taken)));
    this.goTo(continuesTaken ? taken : otherwise);
  }

  private goTo(place: Place): void {
    if (segmentOf(place) !== this.step.cs) this.emit(this.state.setSegment(Segment.CS, segmentOf(place)));
    const target = this.step.successorAt(place);
    if (!target || !this.continuesAt(target)) this.emit(this.jumpTo(place));
    else if (this.hasCalledHost) this.emit(w.when(this.lacksBudgetFor(target), this.departForBudget(target)));
  }

  /** Code that ends the instruction with a branch, whatever comes next in the block. */
  private jumpTo(place: Place): Code {
    const { exits, step, flags } = this;
    const target = step.successorAt(place);
    if (!target) return this.depart(Exit.Jump, offsetOf(place), this.ticks);
    const block = exits.blockAt[target.position];
    const isBackward = target.position <= step.position;
    const loop = isBackward && block.loop && this.block.index <= block.loop.last.index ? block.loop : undefined;
    if (isBackward && !loop) return [ENTRY.set(exits.entries.indexOf(target)), this.dispatch()];

    this.unseenStores.length = 0;
    this.block.edges.push({ target: block, overwritten: this.overwritten | (flags.inheritsCarry ? 0 : FLAGS_BIT) });
    const jump = [
      () => (block.needs & FLAGS_BIT ? exits.flagStates.store(flags) : w.NOTHING),
      BUDGET.set(w.sub(BUDGET, this.ticks)),
      w.branch(loop?.label ?? block.label),
    ];
    if (!isBackward && !this.hasCalledHost) return jump;
    return w.when(w.not(this.lacksBudgetFor(target)), jump, this.departForBudget(target));
  }

  private continuesAt(target: Step | undefined): boolean {
    return target !== undefined && target !== this.block.first && this.exits.blockAt[target.position] === this.block;
  }

  private closeChecks(leftOpen: number): void {
    for (const failure of this.failures.splice(leftOpen).reverse()) this.code.push(w.ELSE, failure, w.END);
  }

  private lacksBudgetFor({ ticksNeeded }: Step): Code {
    return w.less(BUDGET, this.ticks + ticksNeeded);
  }

  private departForBudget({ ip }: Step): Code {
    return this.depart(Exit.Budget, ip, this.ticks);
  }

  private dispatch(): Code {
    const { flagStates, dispatcher } = this.exits;
    this.unseenStores.length = 0;
    return [flagStates.store(this.readFlags()), BUDGET.set(w.sub(BUDGET, this.ticks)), w.branch(dispatcher)];
  }

  private depart(exit: Exit, ip: number, ticks: number): Code {
    this.unseenStores.length = 0;
    return this.exits.depart(this.readFlags(), exit, ip, ticks);
  }

  private cacheSegment(segment: Segment): void {
    if (this.cachedSegments & (1 << segment)) return;
    this.cachedSegments |= 1 << segment;
    this.emit([BASES[segment].set(this.state.base(segment)), REACHES[segment].set(this.state.reach(segment))]);
  }

  private local(register: Register): Code {
    this.block.needs |= (1 << register) & ~this.overwritten;
    return REGISTERS[register];
  }
}

function codeReach({ cs, instruction }: Step): number {
  const base = cs << 4;
  // That code above the first megabyte runs at all shows that the A20 gate is open.
  if (instruction.address >= ONE_MEGABYTE) return SEGMENT_SIZE - 1;
  return Math.max(0, Math.min(SEGMENT_SIZE, (base < VideoWindow.End ? VideoWindow.Start : ONE_MEGABYTE) - base) - 1);
}
