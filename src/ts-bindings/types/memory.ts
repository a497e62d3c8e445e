/** The guest's memory by physical address. Every address is valid, and video memory and ROM behave as they do for a program. */
export interface GuestMemory {
  /** Whether addresses from 1 MB up are distinct from those below. */
  a20: boolean;
  /** RAM itself, for bulk work. Ask `isPlainToRead` before reading a range of it, and `prepareBulkWrite` before writing. */
  readonly ram: Uint8Array;
  /** What `ram` is a view of. RAM starts at its first byte. */
  readonly buffer: ArrayBuffer;

  read8(address: number): number;
  read16(address: number): number;
  /** The result is unsigned. */
  read32(address: number): number;
  /** Reads with no effect on any device. */
  peek8(address: number): number;
  /** Returns a copy. */
  readBytes(address: number, length: number): Uint8Array;
  /** Reads CP437 text up to its terminator, or `maxLength` bytes if none comes. */
  readString(address: number, maxLength: number, terminator?: number): string;

  write8(address: number, value: number): void;
  write16(address: number, value: number): void;
  write32(address: number, value: number): void;
  writeBytes(address: number, bytes: ArrayLike<number>): void;
  fill(address: number, length: number, value: number): void;

  /** Whether the video card answers at that address. */
  isVideo(address: number): boolean;
  /** Whether the range can be read straight from `ram`. */
  isPlainToRead(address: number, length: number): boolean;
  /** Whether the range can now be stored straight into `ram`. */
  prepareBulkWrite(address: number, length: number): boolean;
}
