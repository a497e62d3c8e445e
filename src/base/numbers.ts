/** Upper-case hexadecimal, padded with zeros. */
export function hex(value: number, digits: number): string {
  return (value >>> 0).toString(16).toUpperCase().padStart(digits, "0");
}

export function signed8(value: number): number {
  return (value << 24) >> 24;
}

export function signed16(value: number): number {
  return (value << 16) >> 16;
}

export function clamp(value: number, lowest: number, highest: number): number {
  return Math.max(lowest, Math.min(highest, value));
}
