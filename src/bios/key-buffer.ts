import { linear } from "../bus/address.js";
import type { Memory } from "../bus/memory.js";
import { Bda, BDA_SEGMENT } from "./data-area.js";

/**
 * The ring of typed keys in the BIOS data area. A key is a word: the scan code above the character, as INT 09h stores
 * it. INT 16h tidies some of them on their way out.
 */
export class KeyBuffer {
  /** Offered each key first, as a resident program would be. A key for which it returns true is not stored. */
  divert: (key: number) => boolean = () => false;

  constructor(private readonly memory: Memory) {}

  get empty(): boolean {
    return this.head === this.tail;
  }

  get full(): boolean {
    return this.after(this.tail) === this.head;
  }

  peek(): number | undefined {
    return this.empty ? undefined : this.memory.read16(linear(BDA_SEGMENT, this.head));
  }

  take(): number | undefined {
    const key = this.peek();
    if (key !== undefined) this.memory.write16(Bda.KeyBufferHead, this.after(this.head));
    return key;
  }

  /** False if there is no room. */
  put(key: number): boolean {
    if (this.divert(key)) return true;
    if (this.full) return false;
    this.memory.write16(linear(BDA_SEGMENT, this.tail), key);
    this.memory.write16(Bda.KeyBufferTail, this.after(this.tail));
    return true;
  }

  clear(): void {
    const start = this.memory.read16(Bda.KeyBufferStart);
    this.memory.write16(Bda.KeyBufferHead, start);
    this.memory.write16(Bda.KeyBufferTail, start);
  }

  private get head(): number {
    return this.memory.read16(Bda.KeyBufferHead);
  }

  private get tail(): number {
    return this.memory.read16(Bda.KeyBufferTail);
  }

  private after(offset: number): number {
    const next = offset + 2;
    return next >= this.memory.read16(Bda.KeyBufferEnd) ? this.memory.read16(Bda.KeyBufferStart) : next;
  }
}
