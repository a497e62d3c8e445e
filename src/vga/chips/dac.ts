export const DAC_SIZE = 256;
export const DAC_BYTES = DAC_SIZE * 3;
const COMPONENT_MASK = 0x3f;

export const enum DacPort {
  Mask = 0x3c6,
  ReadIndex,
  WriteIndex,
  Data,
}

/** 256 colours of six bits a component. */
export class Dac {
  readonly state = {
    components: new Uint8Array(DAC_BYTES),
    /** An entry changes only once all three of its components have come. */
    pending: new Uint8Array(3),
    mask: 0xff,
    readIndex: 0,
    writeIndex: 0,
    phase: 0,
    reading: false,
  };

  constructor(private readonly changed: () => void) {}

  /** 0xRRGGBB for an index from the attribute controller. */
  colour(index: number): number {
    const { components, mask } = this.state;
    const at = (index & mask) * 3;
    const sixBits = (components[at] << 16) | (components[at + 1] << 8) | components[at + 2];
    return (sixBits << 2) | ((sixBits >> 4) & 0x030303);
  }

  /** Entries past the last wrap to the first, here and in `load`. */
  entries(first: number, count: number): Uint8Array {
    const result = new Uint8Array(count * 3);
    const start = (first & 0xff) * 3;
    for (let index = 0; index < result.length; index++) {
      result[index] = this.state.components[(start + index) % DAC_BYTES];
    }
    return result;
  }

  load(first: number, values: ArrayLike<number>): void {
    const { components } = this.state;
    const start = (first & 0xff) * 3;
    for (let index = 0; index < values.length; index++) {
      components[(start + index) % DAC_BYTES] = values[index] & COMPONENT_MASK;
    }
    this.changed();
  }

  readPort(port: DacPort): number {
    const { state } = this;
    if (port === DacPort.Mask) return state.mask;
    if (port === DacPort.ReadIndex) return state.reading ? 3 : 0;
    if (port === DacPort.WriteIndex) return state.writeIndex;
    const value = state.components[state.readIndex * 3 + state.phase];
    if (this.advance()) state.readIndex = (state.readIndex + 1) & 0xff;
    return value;
  }

  writePort(port: DacPort, value: number): void {
    const { state } = this;
    if (port === DacPort.Mask) {
      state.mask = value;
      this.changed();
    } else if (port === DacPort.Data) {
      state.pending[state.phase] = value;
      if (!this.advance()) return;
      this.load(state.writeIndex, state.pending);
      state.writeIndex = (state.writeIndex + 1) & 0xff;
    } else {
      state.reading = port === DacPort.ReadIndex;
      state.phase = 0;
      if (state.reading) state.readIndex = value;
      // The chip has one address register, and fetching an entry to be read steps it on.
      state.writeIndex = state.reading ? (value + 1) & 0xff : value;
    }
  }

  /** Moves to the next component, and tells whether that finished an entry. */
  private advance(): boolean {
    this.state.phase = (this.state.phase + 1) % 3;
    return this.state.phase === 0;
  }
}
