import { RealmodeError } from "../../base/errors.js";
import { Attribute } from "../../drives/drive.js";
import type { ForeignEntry } from "../../drives/files.js";
import { MAX_ENTRIES } from "../../drives/limits.js";
import { CHANGEABLE_ATTRIBUTES } from "../../drives/tree-drive.js";

/** One entry as an archive's headers describe it. */
export interface Member extends Omit<ForeignEntry, "bytes"> {
  readonly size: number;
  readonly packed: Uint8Array;
  readonly crc: number;
  /** Links and volume labels have data but are not files. */
  readonly isFileOrDirectory: boolean;
}

/** An archive whose headers have been read, and nothing unpacked. */
export interface Archive {
  readonly members: readonly Member[];
  checksum(bytes: Uint8Array): number;
  /** The bytes of each member, in order, not yet checked. None is much longer than its header says. */
  unpack(): Promise<Uint8Array[]>;
}

/** A reason to refuse an archive. Its message follows the archive's name. */
export class ArchiveFault extends RealmodeError {}

export const cutOff = (): ArchiveFault => new ArchiveFault("is cut off; get a complete copy");
export const damaged = (how: string): ArchiveFault => new ArchiveFault(`is damaged: ${how}; get another copy`);
export const encrypted = (): ArchiveFault => new ArchiveFault("is encrypted; unpack it with its password first");
export const multiPart = (): ArchiveFault =>
  new ArchiveFault("is one part of a multi-part archive; unpack the whole set into a folder first");
export const unknownMethod = (method: string): ArchiveFault =>
  new ArchiveFault(`uses the unsupported compression method ${method}; unpack it into a folder first`);

export function checkMemberCount(count: number): void {
  if (count > MAX_ENTRIES) throw new ArchiveFault(`has more entries than the limit of ${MAX_ENTRIES}`);
}

/** A run of bytes that the archive must hold in full. */
export function take(bytes: Uint8Array, offset: number, length: number): Uint8Array {
  if (offset < 0 || offset + length > bytes.length) throw cutOff();
  return bytes.subarray(offset, offset + length);
}

/** Archives from other systems keep something else where DOS has its attributes. */
export function memberAttributes(isDirectory: boolean, dosAttributes: number | undefined): number {
  if (isDirectory) return Attribute.Directory;
  return ((dosAttributes ?? 0) & CHANGEABLE_ATTRIBUTES) | Attribute.Archive;
}
