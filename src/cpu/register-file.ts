import { Layout, type Memory } from "../bus/memory.js";
import type { LazyFlags } from "./flags.js";
import { Register, type Segment } from "./instruction.js";

/** Byte offsets of the registers in the memory that compiled code shares. Each takes four bytes. */
export const enum RegisterLayout {
  General = 0,
  Selectors = General + 4 * (Register.None + 1),
  Bases = Selectors + 4 * 6,
  Limits = Bases + 4 * 6,
  Size = Limits + 4 * 6,
}

export const SEGMENT_COUNT = 6;
export const WORD_NAMES = ["ax", "cx", "dx", "bx", "sp", "bp", "si", "di"];
export const BYTE_NAMES = ["al", "cl", "dl", "bl", "ah", "ch", "dh", "bh"];
export const SEGMENT_NAMES = ["es", "cs", "ss", "ds", "fs", "gs"];

/** Where the byte register with this number lies among the general registers. */
export function byteRegisterOffset(register: number): number {
  return ((register & 3) << 2) | (register >> 2);
}

/** The registers, by number for the engines and by name for everyone else. */
export abstract class RegisterFile implements LazyFlags {
  /** Where the registers lie in `Memory.buffer`. */
  readonly registersAddress: number;
  /** Three views of the general registers. */
  readonly dwords: Int32Array;
  readonly words: Uint16Array;
  readonly bytes: Uint8Array;
  readonly selectors: Int32Array;
  readonly bases: Int32Array;
  /** Never below FFFFh: a smaller limit left over from protected mode is not enforced. */
  readonly limits: Uint32Array;
  /** IP, except that it is 10000h after an instruction that ends with its segment. */
  nextIp = 0;
  result = 0;
  carries = 0;
  /** The bits of FLAGS that `result` and `carries` do not hold. */
  controlFlags = 0;

  declare al: number;
  declare ah: number;
  declare bl: number;
  declare bh: number;
  declare cl: number;
  declare ch: number;
  declare dl: number;
  declare dh: number;
  declare ax: number;
  declare bx: number;
  declare cx: number;
  declare dx: number;
  declare si: number;
  declare di: number;
  declare bp: number;
  declare sp: number;
  declare eax: number;
  declare ebx: number;
  declare ecx: number;
  declare edx: number;
  declare esi: number;
  declare edi: number;
  declare ebp: number;
  declare esp: number;
  declare cs: number;
  declare ds: number;
  declare es: number;
  declare ss: number;
  declare fs: number;
  declare gs: number;

  constructor(memory: Memory) {
    const { buffer } = memory;
    const start = Layout.CpuStart;
    this.registersAddress = start;
    this.dwords = new Int32Array(buffer, start, Register.None + 1);
    this.words = new Uint16Array(buffer, start, 2 * (Register.None + 1));
    this.bytes = new Uint8Array(buffer, start, 4 * Register.None);
    this.selectors = new Int32Array(buffer, start + RegisterLayout.Selectors, SEGMENT_COUNT);
    this.bases = new Int32Array(buffer, start + RegisterLayout.Bases, SEGMENT_COUNT);
    this.limits = new Uint32Array(buffer, start + RegisterLayout.Limits, SEGMENT_COUNT);
  }

  get ip(): number {
    return this.nextIp & 0xffff;
  }

  set ip(value: number) {
    this.nextIp = value & 0xffff;
  }

  /** Loads a segment register as real mode does, which keeps its limit. */
  setSegment(segment: Segment, selector: number): void {
    this.selectors[segment] = selector & 0xffff;
    this.bases[segment] = (selector & 0xffff) << 4;
  }
}

function nameRegister(name: string, accessors: PropertyDescriptor & ThisType<RegisterFile>): void {
  Object.defineProperty(RegisterFile.prototype, name, accessors);
}

WORD_NAMES.forEach((name, register) => {
  nameRegister(name, {
    get(): number {
      return this.words[2 * register];
    },
    set(value: number): void {
      this.words[2 * register] = value;
    },
  });
  nameRegister(`e${name}`, {
    get(): number {
      return this.dwords[register] >>> 0;
    },
    set(value: number): void {
      this.dwords[register] = value;
    },
  });
});

BYTE_NAMES.forEach((name, register) => {
  const offset = byteRegisterOffset(register);
  nameRegister(name, {
    get(): number {
      return this.bytes[offset];
    },
    set(value: number): void {
      this.bytes[offset] = value;
    },
  });
});

SEGMENT_NAMES.forEach((name, segment) => {
  nameRegister(name, {
    get(): number {
      return this.selectors[segment];
    },
    set(value: number): void {
      this.setSegment(segment, value);
    },
  });
});
