/** Packs up to four decimal digits, one to a nibble. */
export function toBcd(value: number): number {
  return value < 10 ? value : (toBcd(Math.floor(value / 10)) << 4) | (value % 10);
}

export function fromBcd(packed: number): number {
  return packed < 0x10 ? packed : fromBcd(packed >> 4) * 10 + (packed & 0xf);
}
