import { Signal } from "../../base/events.js";
import { Guard, VideoWindow } from "../../bus/memory.js";
import type { Core } from "../core.js";
import type { Decoder } from "../decoder.js";
import { LONGEST_INSTRUCTION, maskOf, signExtend, type Instruction, type Size } from "../instruction.js";
import { CachedInstruction, NOT_CACHED } from "./cached-instruction.js";
import { HANDLERS } from "./handlers.js";
import { Rewrites } from "./rewrites.js";
import { planShortcut } from "./shortcuts.js";

const PAGE_SHIFT = 8;
const PAGE_SIZE = 1 << PAGE_SHIFT;
export const ONE_MEGABYTE = 0x10_0000;
/** Real mode reaches 64 KB past the first megabyte. */
export const CACHED_END = ONE_MEGABYTE + 0x1_0000;
const MOST_INSTRUCTIONS = 150_000;
type Page = (CachedInstruction | undefined)[];

/** Decoded instructions by physical address. Their bytes are guarded, so that a store drops exactly those it hits. */
export class CodeCache {
  private readonly pages = new Array<Page | undefined>(CACHED_END >> PAGE_SHIFT).fill(undefined);
  readonly rewrites: Rewrites;
  /** Told before the bytes of a range change, if any of them is guarded. Their guards are then gone. */
  readonly invalidated = new Signal<[start: number, length: number]>();
  private count = 0;

  constructor(
    private readonly cpu: Core,
    private readonly decoder: Decoder,
  ) {
    this.rewrites = new Rewrites(cpu.clock);
  }

  /** The instruction at an address, unless code there cannot be cached. */
  at(address: number): CachedInstruction | undefined {
    return this.find(address) ?? this.add(address);
  }

  /** The instruction at an address, if it has been fetched since its bytes last changed. */
  find(address: number): CachedInstruction | undefined {
    return address < CACHED_END ? this.pages[address >> PAGE_SHIFT]?.[address & (PAGE_SIZE - 1)] : undefined;
  }

  /** Makes sure that this many instructions can be added without any being dropped. */
  reserve(count: number): void {
    if (this.count + count > MOST_INSTRUCTIONS) this.clear();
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
        if (length === 1) this.rewrites.noteStore(address, instruction, start - address);
        page[address & (PAGE_SIZE - 1)] = undefined;
        this.drop(instruction);
      }
      address = pageEnd;
    }
    if (length > 1) this.rewrites.forget(start, end);
    this.invalidated.emit(start, length);
    this.cpu.memory.removeGuard(Guard.Code, start, length);
  }

  /** To be called before a store to one byte of an instruction that has been compiled. */
  noteCompiledCodeRewritten(address: number, byte: number): void {
    this.rewrites.noteLoss(address, this.decode(address), byte);
  }

  private decode(address: number): CachedInstruction {
    const { ram, guards } = this.cpu.memory;
    const instruction = new CachedInstruction();
    this.decoder.decode(instruction, ram, address, (guards[address] & Guard.Rom) !== 0);
    return instruction;
  }

  private add(address: number): CachedInstruction | undefined {
    if (address >= CACHED_END) return undefined;
    const isInWindow = address > VideoWindow.Start - LONGEST_INSTRUCTION && address < VideoWindow.End;
    if (isInWindow && this.cpu.memory.hasVideo) return undefined;
    this.reserve(1);
    const { memory, registersAddress } = this.cpu;
    const instruction = this.decode(address);
    // What follows the first megabyte depends on the A20 gate.
    if (address < ONE_MEGABYTE && address + instruction.length > ONE_MEGABYTE) return undefined;

    instruction.isPatched = this.rewrites.isPatched(address, instruction);
    instruction.address = address;
    instruction.execute = instruction.isPatched ? executePatched : HANDLERS[instruction.operation];
    planShortcut(instruction, registersAddress);
    memory.guardCode(address, guardedLength(instruction));
    this.count++;
    const page = (this.pages[address >> PAGE_SHIFT] ??= new Array<undefined>(PAGE_SIZE).fill(undefined));
    return (page[address & (PAGE_SIZE - 1)] = instruction);
  }

  private drop(instruction: CachedInstruction): void {
    this.count--;
    instruction.address = NOT_CACHED;
    instruction.next = instruction.target = instruction;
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
