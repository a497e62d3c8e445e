import { Signal } from "../base/events.js";
import { linear } from "../bus/address.js";
import type { Memory } from "../bus/memory.js";
import { Bda, BDA_SEGMENT } from "./data-area.js";

/** A key that is about to be stored. */
export interface ArrivingKey {
  readonly word: number;
  /** A listener sets this to keep the key from the buffer, and so from the guest. */
  withheld: boolean;
}

/**
 * The ring of typed keys in the BIOS data area. A key is a word: the scan code above the character, as INT 09h stores
 * it. INT 16h tidies some of them on their way out.
 */
export class KeyBuffer {
  /** Its listeners see each key first, as a resident program would. */
  readonly keyArriving = new Signal<[key: ArrivingKey]>();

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
    const arriving = { word: key, withheld: false };
    this.keyArriving.emit(arriving);
    if (arriving.withheld) return true;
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
