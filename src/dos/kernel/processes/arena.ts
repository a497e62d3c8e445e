import { encodeCp437 } from "../../../base/cp437.js";
import { PARAGRAPH_SIZE } from "../../../bus/address.js";
import type { Memory } from "../../../bus/memory.js";
import { DosError, Fault } from "../errors.js";
import { Data } from "../layout.js";
import type { Variables } from "../variables.js";

export const enum Strategy {
  FirstFit = 0,
  BestFit = 1,
  LastFit = 2,
  FitMask = 3,
  UpperOnly = 0x40,
  UpperFirst = 0x80,
}

const enum Header {
  Owner = 1,
  Size = 3,
  Name = 8,
}

const NAME_LENGTH = 8;
const MORE_FOLLOW = 0x4d;
const LAST = 0x5a;
const FREE = 0;
export const SYSTEM_OWNER = 8;
const NO_UPPER_MEMORY = 0xffff;
const UPPER_START = 0xc800;
const UPPER_END = 0xe000;

/** The chain of memory control blocks. `block` is the segment of a header, `segment` that of the data after it. */
export class Arena {
  constructor(
    private readonly memory: Memory,
    private readonly variables: Variables,
  ) {}

  create(first: number, end: number, upperMemory: boolean): void {
    const link = upperMemory ? end - 1 : end;
    this.variables.setWord(Data.FirstBlock, first);
    this.variables.setWord(Data.FirstUpperBlock, upperMemory ? link : NO_UPPER_MEMORY);
    this.writeHeader(first, LAST, FREE, link - first - 1);
    if (!upperMemory) return;
    this.writeHeader(link, MORE_FOLLOW, SYSTEM_OWNER, UPPER_START - link - 1);
    this.setName(link + 1, "SC");
    this.writeHeader(UPPER_START, LAST, FREE, UPPER_END - UPPER_START - 1);
  }

  get hasUpper(): boolean {
    return this.firstUpper !== NO_UPPER_MEMORY;
  }

  get upperLinked(): boolean {
    return (this.variables.byte(Data.UpperMemoryLinked) & 1) !== 0;
  }

  linkUpper(linked: boolean): void {
    if (!this.hasUpper) throw new DosError(Fault.InvalidFunction);
    const lastLow = this.chain(this.first).findLast((block) => block < this.firstUpper) ?? this.first;
    this.memory.write8(lastLow * PARAGRAPH_SIZE, linked ? MORE_FOLLOW : LAST);
    this.variables.setByte(Data.UpperMemoryLinked, Number(linked));
  }

  allocate(paragraphs: number, owner: number, strategy: number): number | undefined {
    for (const blocks of this.freeBlocks(strategy)) {
      const fitting = blocks.filter((block) => this.size(block) >= paragraphs);
      if (fitting.length > 0) return this.take(fitting, paragraphs, owner, strategy & Strategy.FitMask) + 1;
    }
    return undefined;
  }

  /** For each region that the strategy searches, in order, the size of its largest free block. */
  largestByRegion(strategy: number): number[] {
    return this.freeBlocks(strategy).map((blocks) => blocks.reduce((most, at) => Math.max(most, this.size(at)), 0));
  }

  largestFree(strategy: number): number {
    return Math.max(...this.largestByRegion(strategy));
  }

  free(segment: number): boolean {
    if (!this.isBlock(segment - 1)) return false;
    this.setOwner(segment, FREE);
    return true;
  }

  /** Returns the new size. As in MS-DOS, a block that cannot grow enough is left as large as it can be. */
  resize(segment: number, paragraphs: number): number {
    const block = segment - 1;
    if (!this.isBlock(block)) throw new DosError(Fault.InvalidBlock);
    this.absorbFreeNeighbours(block);
    if (paragraphs < this.size(block)) this.split(block, paragraphs);
    return this.size(block);
  }

  /** The first and the end segment of every block that a program owns. */
  ownedBy(owner: number): [first: number, end: number][] {
    const upper = this.upperLinked || !this.hasUpper ? [] : this.chain(this.firstUpper);
    const blocks = [...this.chain(this.first), ...upper].filter((block) => this.owner(block) === owner);
    return blocks.map((block) => [block + 1, this.next(block)]);
  }

  setOwner(segment: number, owner: number): void {
    this.memory.write16((segment - 1) * PARAGRAPH_SIZE + Header.Owner, owner);
  }

  setName(segment: number, name: string): void {
    const padded = name.slice(0, NAME_LENGTH).padEnd(NAME_LENGTH, "\0");
    this.memory.writeBytes((segment - 1) * PARAGRAPH_SIZE + Header.Name, encodeCp437(padded));
  }

  private get first(): number {
    return this.variables.word(Data.FirstBlock);
  }

  private get firstUpper(): number {
    return this.variables.word(Data.FirstUpperBlock);
  }

  /** Merges free neighbours, and returns the free blocks of each region that the strategy searches. */
  private freeBlocks(strategy: number): number[][] {
    const free: number[] = [];
    for (let block = this.checked(this.first); ; block = this.checked(this.next(block))) {
      if (this.owner(block) === FREE) {
        this.absorbFreeNeighbours(block);
        free.push(block);
      }
      if (this.signature(block) === LAST) break;
    }
    if (!this.upperLinked || !(strategy & (Strategy.UpperOnly | Strategy.UpperFirst))) return [free];
    const upper = free.filter((block) => block >= this.firstUpper);
    return strategy & Strategy.UpperFirst ? [upper, free.filter((block) => block < this.firstUpper)] : [upper];
  }

  private take(fitting: number[], paragraphs: number, owner: number, fit: number): number {
    let block = fitting[0];
    if (fit === Strategy.BestFit) block = fitting.reduce((best, at) => (this.size(at) < this.size(best) ? at : best));
    if (fit >= Strategy.LastFit) block = fitting[fitting.length - 1];
    const spare = this.size(block) - paragraphs;
    if (spare > 0 && fit >= Strategy.LastFit) block = this.split(block, spare - 1);
    else if (spare > 0) this.split(block, paragraphs);
    this.setOwner(block + 1, owner);
    return block;
  }

  /** Cuts a block down and returns the free block that the rest becomes. */
  private split(block: number, paragraphs: number): number {
    const rest = block + 1 + paragraphs;
    this.writeHeader(rest, this.signature(block), FREE, this.size(block) - paragraphs - 1);
    this.writeHeader(block, MORE_FOLLOW, this.owner(block), paragraphs);
    return rest;
  }

  private absorbFreeNeighbours(block: number): void {
    while (this.signature(block) !== LAST) {
      const next = this.checked(this.next(block));
      if (this.owner(next) !== FREE) return;
      const size = next - block + this.size(next);
      if (size > 0xffff) throw new DosError(Fault.ArenaDestroyed);
      this.writeHeader(block, this.signature(next), this.owner(block), size);
    }
  }

  /** The blocks from `start` on, as far as the chain is intact. */
  private chain(start: number): number[] {
    const blocks: number[] = [];
    for (let block = start; this.isBlock(block); block = this.next(block)) {
      blocks.push(block);
      if (this.signature(block) === LAST) break;
    }
    return blocks;
  }

  private checked(block: number): number {
    if (!this.isBlock(block)) throw new DosError(Fault.ArenaDestroyed);
    return block;
  }

  private isBlock(block: number): boolean {
    return block >= 0 && block <= 0xffff && (this.signature(block) === MORE_FOLLOW || this.signature(block) === LAST);
  }

  private signature(block: number): number {
    return this.memory.read8(block * PARAGRAPH_SIZE);
  }

  private owner(block: number): number {
    return this.memory.read16(block * PARAGRAPH_SIZE + Header.Owner);
  }

  private size(block: number): number {
    return this.memory.read16(block * PARAGRAPH_SIZE + Header.Size);
  }

  private next(block: number): number {
    return block + 1 + this.size(block);
  }

  private writeHeader(block: number, signature: number, owner: number, size: number): void {
    const address = block * PARAGRAPH_SIZE;
    this.memory.write8(address, signature);
    this.memory.write16(address + Header.Owner, owner);
    this.memory.write16(address + Header.Size, size);
  }
}
