/** Registers behind an index port and a data port. Those that the chip lacks read as FFh and ignore writes. */
export class RegisterFile {
  readonly state: { index: number; readonly values: Uint8Array };
  readonly values: Uint8Array;

  /** `widths` has, for each register, the bits that exist. `storage` takes the index, then the registers. */
  constructor(
    private readonly widths: readonly number[],
    private readonly onChange: (index: number) => void,
    storage: Uint8Array = new Uint8Array(1 + widths.length),
  ) {
    this.values = storage.subarray(1, 1 + widths.length);
    this.state = {
      get index(): number {
        return storage[0];
      },
      set index(index: number) {
        storage[0] = index;
      },
      values: this.values,
    };
  }

  read(index: number = this.state.index): number {
    return index < this.values.length ? this.values[index] : 0xff;
  }

  write(index: number, value: number): void {
    if (index >= this.values.length) return;
    const kept = value & this.widths[index];
    if (this.values[index] === kept) return;
    this.values[index] = kept;
    this.onChange(index);
  }

  /** The index port is the even one. */
  readPort(port: number): number {
    return port & 1 ? this.read() : this.state.index;
  }

  writePort(port: number, value: number): void {
    if (port & 1) this.write(this.state.index, value);
    else this.state.index = value;
  }

  /** A word written to the index port. */
  writePair(word: number): void {
    this.state.index = word & 0xff;
    this.write(word & 0xff, word >> 8);
  }

  protected has(index: number, bits: number): boolean {
    return (this.values[index] & bits) !== 0;
  }

  /** A pair of registers with the high byte first. */
  protected word(highIndex: number): number {
    return (this.values[highIndex] << 8) | this.values[highIndex + 1];
  }
}
