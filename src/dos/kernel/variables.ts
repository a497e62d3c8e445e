import { linear, linearOf, offsetOf, segmentOf, type FarPointer } from "../../bus/address.js";
import type { Memory } from "../../bus/memory.js";
import { Data } from "./layout.js";

/** The kernel's variables that programs read and write directly. */
export class Variables {
  constructor(private readonly memory: Memory) {}

  byte(offset: number): number {
    return this.memory.read8(Data.Base + offset);
  }

  word(offset: number): number {
    return this.memory.read16(Data.Base + offset);
  }

  setByte(offset: number, value: number): void {
    this.memory.write8(Data.Base + offset, value);
  }

  setWord(offset: number, value: number): void {
    this.memory.write16(Data.Base + offset, value);
  }

  setPointer(offset: number, value: FarPointer): void {
    this.memory.write32(Data.Base + offset, value);
  }

  setBytes(offset: number, bytes: ArrayLike<number>): void {
    this.memory.writeBytes(Data.Base + offset, bytes);
  }

  get psp(): number {
    return this.word(Data.CurrentPsp);
  }

  set psp(segment: number) {
    this.setWord(Data.CurrentPsp, segment);
  }

  /** The disk transfer area. */
  get dta(): FarPointer {
    return this.memory.read32(Data.Base + Data.TransferArea);
  }

  set dta(pointer: FarPointer) {
    this.setPointer(Data.TransferArea, pointer);
  }

  get dtaAddress(): number {
    return linearOf(this.dta);
  }

  /** 0 is A:. */
  get drive(): number {
    return this.byte(Data.CurrentDrive);
  }

  /** The address of a field in the running program's PSP. */
  inPsp(offset: number): number {
    return linear(this.psp, offset);
  }
}

/** Splits a pointer for a pair of registers. */
export function parts(pointer: FarPointer): [segment: number, offset: number] {
  return [segmentOf(pointer), offsetOf(pointer)];
}

export function littleEndian(value: number, size: number): number[] {
  return Array.from({ length: size }, (_, at) => (value >>> (8 * at)) & 0xff);
}
