import { Guard, VideoWindow, type Memory } from "../../bus/memory.js";
import type { Decoder } from "../decoder.js";
import { Instruction, LONGEST_INSTRUCTION } from "../instruction.js";
import type { Handler } from "./handler.js";
import { HANDLERS } from "./handlers.js";

const PAGE_SHIFT = 8;
const PAGE_SIZE = 1 << PAGE_SHIFT;
const ONE_MEGABYTE = 0x10_0000;
/** Real mode reaches 64 KB past the first megabyte. */
const CACHED_END = ONE_MEGABYTE + 0x1_0000;
const MOST_INSTRUCTIONS = 200_000;
export const NOT_CACHED = -1;

export class CachedInstruction extends Instruction {
  /** The physical address, until the bytes there change. */
  address = NOT_CACHED;
  execute: Handler = HANDLERS.invalid;
  /** Guesses at what runs next, which hold if their address is right: the one behind it, and the last jumped to. */
  next: CachedInstruction = this;
  target: CachedInstruction = this;
}

type Page = (CachedInstruction | undefined)[];

/** Decoded instructions by physical address. Their bytes are guarded, so that a store drops exactly those it hits. */
export class CodeCache {
  private readonly pages = new Array<Page | undefined>(CACHED_END >> PAGE_SHIFT).fill(undefined);
  private count = 0;

  constructor(
    private readonly memory: Memory,
    private readonly decoder: Decoder,
  ) {
    memory.onCodeWrite = (address, length) => this.invalidate(address, length);
  }

  /** The instruction at an address, unless code there cannot be cached. */
  at(address: number): CachedInstruction | undefined {
    if (address >= CACHED_END) return undefined;
    return this.pages[address >> PAGE_SHIFT]?.[address & (PAGE_SIZE - 1)] ?? this.add(address);
  }

  clear(): void {
    this.invalidate(0, CACHED_END);
    this.count = 0;
  }

  private add(address: number): CachedInstruction | undefined {
    if (address > VideoWindow.Start - LONGEST_INSTRUCTION && address < VideoWindow.End) return undefined;
    if (++this.count > MOST_INSTRUCTIONS) this.clear();
    const { memory } = this;
    const instruction = new CachedInstruction();
    this.decoder.decode(instruction, memory.ram, address, (memory.guards[address] & Guard.Rom) !== 0);
    // What follows the first megabyte depends on the A20 gate.
    if (address < ONE_MEGABYTE && address + instruction.length > ONE_MEGABYTE) return undefined;
    instruction.address = address;
    instruction.execute = HANDLERS[instruction.operation];
    memory.guardCode(address, instruction.length);
    const page = (this.pages[address >> PAGE_SHIFT] ??= new Array<undefined>(PAGE_SIZE).fill(undefined));
    return (page[address & (PAGE_SIZE - 1)] = instruction);
  }

  private invalidate(start: number, length: number): void {
    const end = Math.min(start + length, CACHED_END);
    let address = Math.max(0, start - LONGEST_INSTRUCTION + 1);
    while (address < end) {
      const page = this.pages[address >> PAGE_SHIFT];
      const pageEnd = Math.min(end, (address | (PAGE_SIZE - 1)) + 1);
      for (; page && address < pageEnd; address++) {
        const instruction = page[address & (PAGE_SIZE - 1)];
        if (!instruction || address + instruction.length <= start) continue;
        page[address & (PAGE_SIZE - 1)] = undefined;
        instruction.address = NOT_CACHED;
        instruction.next = instruction.target = instruction;
      }
      address = pageEnd;
    }
    this.memory.removeGuard(Guard.Code, start, length);
  }
}
