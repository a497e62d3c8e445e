import type { CpuModel } from "./cpu.js";

export const enum Generation {
  I8086,
  I186,
  I286,
  I386,
}

/** What differs between the chips, apart from the opcodes that they know. */
export interface ModelTraits {
  readonly generation: Generation;
  /** The bits of FLAGS that always read as 1. */
  readonly fixedFlags: number;
  /** The bits of FLAGS, other than the arithmetic ones, that a program can change. */
  readonly controlFlags: number;
  readonly shiftCountMask: number;
  /** In bytes, with prefixes. */
  readonly longestInstruction: number;
  /**
   * How many bytes past an instruction the chip has already fetched, so that a store to them comes too late. The 386's
   * queue is left out: the programs that run on that model include those written for chips that notice such stores.
   */
  readonly queueLength: number;
}

export const MODELS: Readonly<Record<CpuModel, ModelTraits>> = {
  8086: {
    generation: Generation.I8086,
    fixedFlags: 0xf002,
    controlFlags: 0x0700,
    shiftCountMask: 0xff,
    longestInstruction: 15,
    queueLength: 6,
  },
  186: {
    generation: Generation.I186,
    fixedFlags: 0xf002,
    controlFlags: 0x0700,
    shiftCountMask: 0x1f,
    longestInstruction: 15,
    queueLength: 6,
  },
  286: {
    generation: Generation.I286,
    fixedFlags: 0x0002,
    controlFlags: 0x0700,
    shiftCountMask: 0x1f,
    longestInstruction: 10,
    queueLength: 6,
  },
  386: {
    generation: Generation.I386,
    fixedFlags: 0x0002,
    controlFlags: 0x7700,
    shiftCountMask: 0x1f,
    longestInstruction: 15,
    queueLength: 0,
  },
};
