/** The memory operand of the instruction being executed. Offsets count from its first byte. */
export interface FpuOperand {
  /** Called once, before anything changes. Throws the CPU's fault unless `length` bytes lie within the segment. */
  check(length: number): void;
  read16(offset: number): number;
  /** The result may be signed or unsigned. */
  read32(offset: number): number;
  write16(offset: number, value: number): void;
  write32(offset: number, value: number): void;
  /** The linear address, which an exception handler finds in the saved environment. */
  readonly address: number;
  /** Whether the operand size is 32 bits, which widens a saved environment. */
  readonly wide: boolean;
}
