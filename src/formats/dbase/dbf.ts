// The header of a dBase III file.
import { ByteReader, check, joinBytes, u16, u32 } from "../../base/binary.js";

export const DBF_BLOCK_SIZE = 32;
export const DBF_VERSION = 0x03;
export const DBF_END_OF_FIELDS = 0x0d;
const WITH_MEMOS = 0x80;
const NAME_SIZE = 11;

export interface DbfHeader {
  readonly hasMemos: boolean;
  readonly records: number;
  readonly headerLength: number;
  readonly recordLength: number;
}

export interface DbfField {
  readonly name: string;
  readonly type: string;
  readonly length: number;
  readonly decimals: number;
}

/** Leaves the reader at the bytes that dBase does not use. */
export function readDbfHeader(reader: ByteReader): DbfHeader {
  const version = reader.u8();
  check((version & ~WITH_MEMOS) === DBF_VERSION, "is not a dBase III file");
  const header = {
    hasMemos: version !== DBF_VERSION,
    records: reader.skip(3).i32(),
    headerLength: reader.u16(),
    recordLength: reader.u16(),
  };
  check(
    header.records >= 0 && header.headerLength > DBF_BLOCK_SIZE && header.recordLength > 0,
    "has a damaged dBase header",
  );
  return header;
}

/** From the bytes between the first block and the records. */
export function decodeDbfFields(descriptors: Uint8Array): DbfField[] {
  const fields: DbfField[] = [];
  for (
    let at = 0;
    at + DBF_BLOCK_SIZE <= descriptors.length && descriptors[at] !== DBF_END_OF_FIELDS;
    at += DBF_BLOCK_SIZE
  ) {
    const reader = new ByteReader(descriptors, at);
    fields.push({
      name: reader.text(NAME_SIZE).split("\0")[0],
      type: reader.text(1),
      length: reader.skip(4).u8(),
      decimals: reader.u8(),
    });
  }
  return fields;
}

/** What follows the version: the date of the last change, and the count. */
export function encodeDbfStamp(year: number, month: number, day: number, records: number): Uint8Array {
  return joinBytes([[year - 1900, month, day], u32(records)]);
}

export function encodeDbfHeader({ records, headerLength, recordLength }: Omit<DbfHeader, "hasMemos">): Uint8Array {
  return joinBytes([[DBF_VERSION, 0, 0, 0], u32(records), u16(headerLength, recordLength)]);
}
