// A data library for WGT. The original's layout is unpublished, so this one is ours: see docs/toolkit-formats.md.
import { ByteReader, check, joinBytes, u16, u32 } from "../../base/binary.js";

const SIGNATURE = "realmode WGTLIB\x1a";
const VERSION = 1;
const NAME_SIZE = 12;
export const LONGEST_LIBRARY_PASSWORD = 15;
export const LIBRARY_HEADER_SIZE = SIGNATURE.length + 2 + LONGEST_LIBRARY_PASSWORD + 1 + 2;
export const LIBRARY_ENTRY_SIZE = NAME_SIZE + 8;

/** Where a file lies in a data library. */
export interface LibraryEntry {
  readonly name: string;
  readonly offset: number;
  readonly size: number;
}

export interface Library {
  readonly password: string;
  readonly members: Map<string, Uint8Array>;
}

const unpadded = (text: string): string => text.replace(/\0.*/s, "");

/** Members go by their file name alone, in upper case. */
export function libraryMemberName(path: string): string {
  return path.replace(/.*[\\/:]/s, "").replace(/[a-z]+/g, (letters) => letters.toUpperCase());
}

/** Spaces at the ends do not count, so that " " means none. */
export function plainLibraryPassword(password: string): string {
  return password.slice(0, LONGEST_LIBRARY_PASSWORD).trim();
}

/** Reads the password and the number of files, from the first `LIBRARY_HEADER_SIZE` bytes of a data library. */
export function readLibraryHeader(reader: ByteReader): { password: string; count: number } {
  check(reader.matches(SIGNATURE), "is not a data library made by realmode's WGTLIB");
  const version = reader.u16();
  check(version === VERSION, `is a data library of version ${version}, which needs a newer realmode`);
  return { password: unpadded(reader.text(LONGEST_LIBRARY_PASSWORD + 1)), count: reader.u16() };
}

/** Reads the directory that follows a data library's header. */
export function readLibraryEntries(reader: ByteReader, count: number): LibraryEntry[] {
  return Array.from({ length: count }, () => ({
    name: unpadded(reader.text(NAME_SIZE)),
    offset: reader.u32(),
    size: reader.u32(),
  }));
}

export function decodeLibrary(file: Uint8Array): Library {
  const reader = new ByteReader(file);
  const { password, count } = readLibraryHeader(reader);
  const entries = readLibraryEntries(reader, count);
  check(
    entries.reduce((total, { size }) => total + size, 0) <= reader.remaining,
    `is cut off after ${file.length} bytes`,
  );
  return {
    password,
    members: new Map(entries.map(({ name, offset, size }) => [name, reader.seek(offset).bytes(size)])),
  };
}

export function encodeLibrary({ password, members }: Library): Uint8Array {
  check(members.size <= 0xffff, "cannot hold more than 65535 files");
  let offset = LIBRARY_HEADER_SIZE + members.size * LIBRARY_ENTRY_SIZE;
  const entries = [...members].flatMap(([name, { length }]) => {
    offset += length;
    return [name.padEnd(NAME_SIZE, "\0"), u32(offset - length, length)];
  });
  const header = [SIGNATURE, u16(VERSION), password.padEnd(LONGEST_LIBRARY_PASSWORD + 1, "\0"), u16(members.size)];
  return joinBytes([...header, ...entries, ...members.values()]);
}
