import { Guard, VideoWindow } from "../../bus/memory.js";
import type { Core } from "../core.js";
import type { Decoder } from "../decoder.js";
import { LONGEST_INSTRUCTION, maskOf, signExtend, type Instruction, type Size } from "../instruction.js";
import type { Operation } from "../opcodes.js";
import { CachedInstruction, NOT_CACHED } from "./cached-instruction.js";
import { HANDLERS } from "./handlers.js";
import { planShortcut } from "./shortcuts.js";

const PAGE_SHIFT = 8;
const PAGE_SIZE = 1 << PAGE_SHIFT;
export const ONE_MEGABYTE = 0x10_0000;
/** Real mode reaches 64 KB past the first megabyte. */
export const CACHED_END = ONE_MEGABYTE + 0x1_0000;
const MOST_INSTRUCTIONS = 150_000;
const MOST_HISTORIES = 20_000;
const PATCHES_BEFORE_UNGUARDING = 2;
const REWRITES_OF_RESTLESS_CODE = 2;
const TICKS_TO_SETTLE = 100_000_000;

// prettier-ignore
const PATCHABLE: readonly Operation[] = [
  "mov", "movzx", "movsx", "lea", "push", "add", "or", "adc", "sbb", "and", "sub", "xor", "cmp", "test", "inc", "dec",
  "imulTruncated", "rol", "ror", "shl", "shr", "sar",
];

type Page = (CachedInstruction | undefined)[];

/** How often small stores have hit the instruction at one address. */
interface History {
  /** In a row, to its immediate or displacement. */
  patches: number;
  /** Those that compiled code was lost to and cannot allow for, since it last had time to settle. */
  rewrites: number;
  /** When the last one came. */
  tick: number;
}

/** Decoded instructions by physical address. Their bytes are guarded, so that a store drops exactly those it hits. */
export class CodeCache {
  private readonly pages = new Array<Page | undefined>(CACHED_END >> PAGE_SHIFT).fill(undefined);
  private readonly histories = new Map<number, History>();
  private count = 0;

  constructor(
    private readonly cpu: Core,
    private readonly decoder: Decoder,
  ) {}

  /** The instruction at an address, unless code there cannot be cached. */
  at(address: number): CachedInstruction | undefined {
    return this.find(address) ?? this.add(address);
  }

  /** The instruction at an address, if it has been fetched since its bytes last changed. */
  find(address: number): CachedInstruction | undefined {
    return address < CACHED_END ? this.pages[address >> PAGE_SHIFT]?.[address & (PAGE_SIZE - 1)] : undefined;
  }

  /** Whether the program has been rewriting the instruction again and again, in a way that drops it each time. */
  isRestless({ address }: CachedInstruction): boolean {
    const history = this.histories.get(address);
    if (!history || this.cpu.clock.now - history.tick > TICKS_TO_SETTLE) return false;
    return history.rewrites >= REWRITES_OF_RESTLESS_CODE;
  }

  /** Makes sure that this many instructions can be added without any being dropped. */
  reserve(count: number): void {
    if (this.count + count > MOST_INSTRUCTIONS) this.clear();
  }

  forgetHistory(): void {
    this.histories.clear();
  }

  clear(): void {
    this.invalidate(0, CACHED_END);
    this.pages.fill(undefined);
  }

  invalidate(start: number, length: number): void {
    const end = Math.min(start + length, CACHED_END);
    let address = Math.max(0, start - LONGEST_INSTRUCTION + 1);
    while (address < end) {
      const page = this.pages[address >> PAGE_SHIFT];
      const pageEnd = Math.min(end, (address | (PAGE_SIZE - 1)) + 1);
      for (; page && address < pageEnd; address++) {
        const instruction = page[address & (PAGE_SIZE - 1)];
        if (!instruction || start >= address + guardedLength(instruction)) continue;
        if (length === 1) this.noteRewrite(instruction, start - address);
        else this.histories.delete(address);
        page[address & (PAGE_SIZE - 1)] = undefined;
        this.drop(instruction);
      }
      address = pageEnd;
    }
    this.cpu.memory.removeGuard(Guard.Code, start, length);
  }

  private add(address: number): CachedInstruction | undefined {
    if (address >= CACHED_END) return undefined;
    const isInWindow = address > VideoWindow.Start - LONGEST_INSTRUCTION && address < VideoWindow.End;
    if (isInWindow && this.cpu.memory.hasVideo) return undefined;
    this.reserve(1);
    const { memory, registersAddress } = this.cpu;
    const instruction = new CachedInstruction();
    this.decoder.decode(instruction, memory.ram, address, (memory.guards[address] & Guard.Rom) !== 0);
    // What follows the first megabyte depends on the A20 gate.
    if (address < ONE_MEGABYTE && address + instruction.length > ONE_MEGABYTE) return undefined;

    const patches = this.histories.get(address)?.patches ?? 0;
    instruction.isPatched = patches >= PATCHES_BEFORE_UNGUARDING && PATCHABLE.includes(instruction.operation);
    instruction.address = address;
    instruction.execute = instruction.isPatched ? executePatched : HANDLERS[instruction.operation];
    planShortcut(instruction, registersAddress);
    memory.guardCode(address, guardedLength(instruction));
    this.count++;
    const page = (this.pages[address >> PAGE_SHIFT] ??= new Array<undefined>(PAGE_SIZE).fill(undefined));
    return (page[address & (PAGE_SIZE - 1)] = instruction);
  }

  private noteRewrite({ address, operation, displacementStart, wasCompiled }: CachedInstruction, byte: number): void {
    if (this.histories.size >= MOST_HISTORIES) this.forgetHistory();
    const { now } = this.cpu.clock;
    const history = this.histories.get(address) ?? { patches: 0, rewrites: 0, tick: now };
    const isPatch = byte >= displacementStart && PATCHABLE.includes(operation);
    // Compiling a third time would cost more than a patch that never comes again.
    history.patches = isPatch ? history.patches + (wasCompiled ? PATCHES_BEFORE_UNGUARDING : 1) : 0;
    if (wasCompiled && !isPatch) {
      history.rewrites = now - history.tick > TICKS_TO_SETTLE ? 1 : history.rewrites + 1;
      history.tick = now;
    }
    this.histories.set(address, history);
  }

  private drop(instruction: CachedInstruction): void {
    const { dependents } = instruction;
    this.count--;
    instruction.address = NOT_CACHED;
    instruction.next = instruction.target = instruction;
    instruction.dependents = undefined;
    if (dependents) for (const dependent of dependents) dependent.invalidate();
  }
}

export function guardedLength(instruction: CachedInstruction): number {
  return instruction.isPatched ? instruction.displacementStart : instruction.length;
}

function executePatched(cpu: Core, instruction: Instruction): void {
  const i = instruction as CachedInstruction;
  const { address, displacementStart, immediateStart, length } = i;
  if (displacementStart < immediateStart) i.displacement = readField(cpu, address, displacementStart, immediateStart);
  if (immediateStart < length) i.immediate = readField(cpu, address, immediateStart, length) & maskOf(i.size);
  HANDLERS[i.operation](cpu, i);
}

function readField({ view }: Core, address: number, start: number, end: number): number {
  return signExtend(view.getInt32(address + start, true), (end - start) as Size);
}
