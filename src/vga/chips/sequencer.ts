import { RegisterFile } from "./register-file.js";

export const enum SequencerRegister {
  Reset,
  ClockingMode,
  MapMask,
  CharacterMap,
  MemoryMode,
}

const WIDTHS = [0x03, 0x3d, 0x0f, 0x3f, 0x0e];

/** Where in plane 2 one of the eight font blocks starts. */
export function fontBlockOffset(block: number): number {
  return ((block & 3) << 14) | ((block & 4) << 11);
}

/** Sets the dot clock, and chooses the planes that the CPU writes to. */
export class Sequencer extends RegisterFile {
  constructor(onChange: (index: number) => void, storage: Uint8Array) {
    super(WIDTHS, onChange, storage);
  }

  get dotsPerCharacter(): number {
    return this.has(SequencerRegister.ClockingMode, 0x01) ? 8 : 9;
  }

  get halfClock(): boolean {
    return this.has(SequencerRegister.ClockingMode, 0x08);
  }

  get screenOff(): boolean {
    return this.has(SequencerRegister.ClockingMode, 0x20);
  }

  get mapMask(): number {
    return this.values[SequencerRegister.MapMask];
  }

  get oddEven(): boolean {
    return !this.has(SequencerRegister.MemoryMode, 0x04);
  }

  get chain4(): boolean {
    return this.has(SequencerRegister.MemoryMode, 0x08);
  }

  /** The font block for characters whose attribute has bit 3 clear, then for those that have it set. */
  get fontBlocks(): readonly [number, number] {
    const select = this.values[SequencerRegister.CharacterMap];
    return [(select & 3) | ((select >> 2) & 4), ((select >> 2) & 3) | ((select >> 3) & 4)];
  }
}
