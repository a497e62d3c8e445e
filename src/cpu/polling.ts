import type { Core } from "./core.js";
import { Condition, isMemory, Operand, Repeat, Segment, type Instruction } from "./instruction.js";
import type { Interpreter } from "./interpreter/interpreter.js";
import type { Operation } from "./opcodes.js";
import { RegisterLayout } from "./register-file.js";

/** In ticks. Looks come quickly while they have been finding something, and rarely otherwise. */
const SHORTEST_INTERVAL = 1 << 12;
const FIRST_INTERVAL = 1 << 18;
const LONGEST_INTERVAL = 1 << 21;
const QUICK_LOOKS = 64;
/** In instructions. A loop that asks the BIOS or DOS for the time can be much longer than one that reads it. */
const LONGEST_LOOP = 40;
const LONGEST_LOOP_WITH_SERVICES = 1000;
/** The most that any instruction which is followed stores at its operand, and below the top of the stack. */
const OPERAND_REACH = 4;
const STACK_REACH = 8;

/** They have effects that the journal does not see. */
// prettier-ignore
const UNFOLLOWED: ReadonlySet<Operation> = new Set<Operation>([
  "out", "outs", "ins", "movs", "stos", "pusha", "enter", "bts", "btr", "btc", "esc", "sgdt", "sidt", "lgdt", "lidt",
  "lmsw", "clts", "movSystem",
]);

/**
 * Skips the time that a guest spends in a loop which waits for something. If one pass leaves every register and every
 * byte as it was, the next does the same until a timer fires or a port that it reads changes. So whole passes are
 * counted as executed, and the guest cannot tell.
 */
export class PollingSkipper {
  /** Ticks skipped so far. */
  skipped = 0;
  private nextLook = FIRST_INTERVAL;
  private interval = FIRST_INTERVAL;
  private quickLooksLeft = 0;
  /** What each byte that the pass may have changed held before it. */
  private readonly journal = new Map<number, number>();

  constructor(
    private readonly cpu: Core,
    private readonly interpreter: Interpreter,
  ) {}

  /** To be called at the start of a slice. Ends the slice in time for the next look. */
  look(): void {
    const { clock } = this.cpu;
    // The clock goes back when a snapshot is restored.
    if (clock.now >= this.nextLook || this.nextLook - clock.now > LONGEST_INTERVAL) {
      // Most looks find a program at work, and a pass without the journal shows that more cheaply.
      const mayBeWaiting = this.quickLooksLeft > 0 || this.followUnchangingPass(false) > 0;
      if (mayBeWaiting && this.skip()) this.quickLooksLeft = QUICK_LOOKS;
      this.interval = this.quickLooksLeft-- > 0 ? SHORTEST_INTERVAL : Math.min(2 * this.interval, LONGEST_INTERVAL);
      this.nextLook = clock.now + this.interval;
    }
    clock.endSliceBy(this.nextLook);
  }

  private skip(): boolean {
    const { clock, memory } = this.cpu;
    const start = clock.now;
    const steadyUntil = this.followUnchangingPass(true);
    if (steadyUntil <= clock.now) return false;
    for (const [address, value] of this.journal) if (memory.peek8(address) !== value) return false;

    const period = clock.now - start;
    // One pass is left to run, which brings up to date whatever its reads touch.
    const ticks = period * (Math.floor(Math.min(steadyUntil - clock.now, clock.remaining) / period) - 1);
    if (ticks <= 0) return false;
    clock.remaining = (clock.remaining - ticks) | 0;
    this.skipped += ticks;
    return true;
  }

  /** As `followPass`, but also 0 if the pass has changed a register. */
  private followUnchangingPass(keepsJournal: boolean): number {
    const { cpu } = this;
    const registers = new Int32Array(cpu.memory.buffer, cpu.registersAddress, RegisterLayout.Size / 4);
    const [before, flags] = [registers.slice(), cpu.flags];
    const steadyUntil = this.followPass(keepsJournal);
    return cpu.flags === flags && registers.every((value, index) => value === before[index]) ? steadyUntil : 0;
  }

  /** Executes until CS:IP and SP come round again. Returns until when the pass would read the same; 0 if unknown. */
  private followPass(keepsJournal: boolean): number {
    const { cpu, interpreter } = this;
    const { cs, ip, sp } = cpu;
    let steadyUntil = Infinity;
    let left = cpu.trapIsSteady ? LONGEST_LOOP_WITH_SERVICES : LONGEST_LOOP;
    this.journal.clear();
    cpu.trapIsSteady = false;
    while (left-- > 0 && cpu.clock.remaining > 0) {
      const instruction = interpreter.fetcher.fetch();
      const { operation } = instruction;
      if (UNFOLLOWED.has(operation) || instruction.repeat !== Repeat.None || instruction.isPatched) return 0;
      if (keepsJournal && !this.recordStores(instruction)) return 0;
      const port = operation === "in" ? cpu.read(instruction, instruction.source) : 0;
      if (operation === "trap") cpu.trapIsSteady = false;
      interpreter.execute(instruction);
      if (operation === "trap" && !cpu.trapIsSteady) return 0;
      if (operation === "in") steadyUntil = Math.min(steadyUntil, this.steadinessOf(port, instruction));
      if (cpu.ip === ip && cpu.cs === cs && cpu.sp === sp) return steadyUntil;
    }
    return 0;
  }

  private recordStores(instruction: Instruction): boolean {
    const { cpu } = this;
    if (!this.record(Segment.SS, cpu.sp - STACK_REACH, STACK_REACH)) return false;
    if (!isMemory(instruction.destination)) return true;
    const offset = cpu.offsetOf(instruction);
    return offset >>> 0 <= 0xffff - OPERAND_REACH && this.record(instruction.segment, offset, OPERAND_REACH);
  }

  private record(segment: Segment, offset: number, length: number): boolean {
    const { memory, bases } = this.cpu;
    for (let byte = 0; byte < length; byte++) {
      const address = (bases[segment] + ((offset + byte) & 0xffff)) & memory.addressMask;
      if (memory.isVideo(address)) return false;
      if (!this.journal.has(address)) this.journal.set(address, memory.peek8(address));
    }
    return true;
  }

  /** To be called after the IN has run. */
  private steadinessOf(port: number, { size, length }: Instruction): number {
    return size === 1 ? (this.cpu.ports.handlerOf(port).steadyUntil?.(port, this.bitsOfInterest(length)) ?? 0) : 0;
  }

  /** In `in al,dx / test al,8 / jz back`, the other bits are overwritten before anything can look at them. */
  private bitsOfInterest(inLength: number): number {
    const { fetcher } = this.interpreter;
    const { ip, bases } = this.cpu;
    const test = fetcher.fetch();
    if (test.destination !== Operand.AL || test.source !== Operand.Immediate || test.isPatched) return 0xff;
    if (test.operation === "and") return test.immediate;
    const jump = fetcher.cache.find(bases[Segment.CS] + ip + test.length);
    if (test.operation !== "test" || jump?.operation !== "j") return 0xff;
    const jumpsWhenZero = jump.detail === Condition.Equal;
    const isTaken =
      (jumpsWhenZero || jump.detail === Condition.NotEqual) && ((this.cpu.al & test.immediate) === 0) === jumpsWhenZero;
    return isTaken && jump.immediate === -(inLength + test.length + jump.length) ? test.immediate : 0xff;
  }
}
