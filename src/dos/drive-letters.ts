const LETTER_A = 0x41;

/** Drives count from 0 for A:. */
export function driveLetter(drive: number): string {
  return String.fromCharCode(LETTER_A + drive);
}

export function driveNumber(letter: string): number {
  return letter.toUpperCase().charCodeAt(0) - LETTER_A;
}
