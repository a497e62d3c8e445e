import type { Clock } from "../../bus/clock.js";
import type { Instruction } from "../instruction.js";
import type { Operation } from "../opcodes.js";

const PAGE_SHIFT = 8;
const MOST_HISTORIES = 20_000;
const PATCHES_BEFORE_UNGUARDING = 2;
const REWRITES_OF_RESTLESS_CODE = 2;
const TICKS_TO_SETTLE = 100_000_000;

// prettier-ignore
const PATCHABLE: readonly Operation[] = [
  "mov", "movzx", "movsx", "lea", "push", "add", "or", "adc", "sbb", "and", "sub", "xor", "cmp", "test", "inc", "dec",
  "imulTruncated", "rol", "ror", "shl", "shr", "sar",
];

/** How often small stores have hit the instruction at one address. */
interface History {
  /** In a row, to its immediate or displacement. */
  patches: number;
  /** Those that compiled code was lost to and cannot allow for, since it last had time to settle. */
  rewrites: number;
  /** When the last one came. */
  tick: number;
}

function isPatch({ operation, displacementStart }: Instruction, byte: number): boolean {
  return byte >= displacementStart && PATCHABLE.includes(operation);
}

/** What is known of code that changes itself. */
export class Rewrites {
  private readonly pages = new Map<number, Map<number, History>>();
  private count = 0;

  constructor(private readonly clock: Clock) {}

  /** Whether the program keeps changing the instruction's immediate or displacement. */
  isPatched(address: number, { operation }: Instruction): boolean {
    return (this.find(address)?.patches ?? 0) >= PATCHES_BEFORE_UNGUARDING && PATCHABLE.includes(operation);
  }

  /** Whether the program has been rewriting the instruction again and again, in a way that drops it each time. */
  isRestless(address: number): boolean {
    const history = this.find(address);
    if (!history || this.clock.now - history.tick > TICKS_TO_SETTLE) return false;
    return history.rewrites >= REWRITES_OF_RESTLESS_CODE;
  }

  /** Whether compiled code may rely on these instructions, if it reads the numbers of the `patched` ones afresh. */
  allow(addresses: Iterable<number>, patched: ReadonlySet<number>): boolean {
    if (this.count === 0) return true;
    for (const address of addresses) {
      const history = this.find(address);
      if (!history) continue;
      if (this.isRestless(address) || (history.patches >= PATCHES_BEFORE_UNGUARDING && !patched.has(address)))
        return false;
    }
    return true;
  }

  /** Told of a store to one byte of an instruction that had been decoded. */
  noteStore(address: number, instruction: Instruction, byte: number): void {
    const history = this.historyOf(address);
    history.patches = isPatch(instruction, byte) ? history.patches + 1 : 0;
  }

  /** Told of such a store that has cost compiled code. */
  noteLoss(address: number, instruction: Instruction, byte: number): void {
    const history = this.historyOf(address);
    const { now } = this.clock;
    // Compiling a third time would cost more than a patch that never comes again.
    history.patches = isPatch(instruction, byte) ? PATCHES_BEFORE_UNGUARDING : 0;
    if (history.patches > 0) return;
    history.rewrites = now - history.tick > TICKS_TO_SETTLE ? 1 : history.rewrites + 1;
    history.tick = now;
  }

  /** Code that is loaded starts with no history. */
  forget(start: number, end: number): void {
    for (let number = start >> PAGE_SHIFT; this.count > 0 && number << PAGE_SHIFT < end; number++) {
      const page = this.pages.get(number);
      for (const address of page?.keys() ?? [])
        if (address >= start && address < end && page?.delete(address)) this.count--;
    }
  }

  forgetAll(): void {
    this.pages.clear();
    this.count = 0;
  }

  private find(address: number): History | undefined {
    return this.pages.get(address >> PAGE_SHIFT)?.get(address);
  }

  private historyOf(address: number): History {
    const known = this.find(address);
    if (known) return known;
    if (this.count >= MOST_HISTORIES) this.forgetAll();
    const history = { patches: 0, rewrites: 0, tick: this.clock.now };
    const page = this.pages.get(address >> PAGE_SHIFT) ?? new Map<number, History>();
    this.pages.set(address >> PAGE_SHIFT, page.set(address, history));
    this.count++;
    return history;
  }
}
