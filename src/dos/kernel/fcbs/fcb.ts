import { decodeCp437, encodeCp437 } from "../../../base/cp437.js";
import type { Memory } from "../../../bus/memory.js";
import type { DosTimestamp, DriveEntry } from "../../../drives/drive.js";
import { fromPaddedName, toPaddedName, upperCaseName } from "../../../drives/names.js";
import { driveLetter } from "../../drive-letters.js";
import { littleEndian } from "../variables.js";

const enum Field {
  Name = 0x01,
  NameLength = 11,
  Block = 0x0c,
  RecordSize = 0x0e,
  Size = 0x10,
  NewName = 0x11,
  Date = 0x14,
  Time = 0x16,
  /** These two are ours, in the part that belongs to DOS. */
  Id = 0x18,
  Written = 0x1c,
  Record = 0x20,
  RandomRecord = 0x21,
}

const enum Extended {
  Mark = 0xff,
  Attributes = 6,
  Size = 7,
}

/** Offsets in a directory entry. */
const enum Entry {
  Attributes = 0x0b,
  Modified = 0x16,
  Size = 0x1c,
  Length = 0x20,
}

const DEFAULT_RECORD_SIZE = 128;
const RECORDS_PER_BLOCK = 128;
/** From this record size up, the random record number has three bytes and not four. */
const LARGE_RECORD = 64;

/** A view of a file control block in a program's memory. */
export class Fcb {
  /** Of the ordinary FCB, which an extended one has behind its prefix. */
  readonly address: number;
  /** The kinds of file to look for or to create. */
  readonly attributes: number;
  private readonly isExtended: boolean;

  constructor(
    private readonly memory: Memory,
    start: number,
  ) {
    this.isExtended = memory.read8(start) === Extended.Mark;
    this.address = start + (this.isExtended ? Extended.Size : 0);
    this.attributes = this.isExtended ? memory.read8(start + Extended.Attributes) : 0;
  }

  /** 0 is the current drive, and 1 is A:. */
  get driveNumber(): number {
    return this.memory.read8(this.address);
  }

  get paddedName(): string {
    return this.patternAt(Field.Name);
  }

  /** What function 17h renames to. */
  get paddedNewName(): string {
    return this.patternAt(Field.NewName);
  }

  get name(): string {
    return fromPaddedName(this.paddedName);
  }

  /** Such as "A:NAME.EXT". */
  get description(): string {
    return (this.driveNumber ? `${driveLetter(this.driveNumber - 1)}:` : "") + this.name;
  }

  /** The file's number in the store. */
  get id(): number {
    return this.memory.read32(this.address + Field.Id);
  }

  set id(id: number) {
    this.memory.write32(this.address + Field.Id, id);
  }

  get written(): boolean {
    return this.memory.read8(this.address + Field.Written) !== 0;
  }

  set written(written: boolean) {
    this.memory.write8(this.address + Field.Written, Number(written));
  }

  get size(): number {
    return this.memory.read32(this.address + Field.Size);
  }

  get modified(): DosTimestamp {
    return this.memory.read16(this.address + Field.Date) * 0x10000 + this.memory.read16(this.address + Field.Time);
  }

  /** As in MS-DOS 4.0's GetRecSize (FCBIO2.ASM), a size of 0 is replaced by the usual one. */
  get recordSize(): number {
    const field = this.address + Field.RecordSize;
    if (this.memory.read16(field) === 0) this.memory.write16(field, DEFAULT_RECORD_SIZE);
    return this.memory.read16(field);
  }

  get currentRecord(): number {
    const { memory, address } = this;
    return memory.read16(address + Field.Block) * RECORDS_PER_BLOCK + memory.read8(address + Field.Record);
  }

  set currentRecord(record: number) {
    this.memory.write16(this.address + Field.Block, record / RECORDS_PER_BLOCK);
    this.memory.write8(this.address + Field.Record, record % RECORDS_PER_BLOCK);
  }

  get randomRecord(): number {
    const record = this.memory.read32(this.address + Field.RandomRecord);
    return this.recordSize < LARGE_RECORD ? record : record & 0xff_ffff;
  }

  set randomRecord(record: number) {
    const bytes = littleEndian(record, this.recordSize < LARGE_RECORD ? 4 : 3);
    this.memory.writeBytes(this.address + Field.RandomRecord, bytes);
  }

  /** Fills in what opening does. Drive 0 is A:. */
  describe(drive: number, { size, modified }: DriveEntry): void {
    const { memory, address } = this;
    memory.write8(address, drive + 1);
    memory.write16(address + Field.Block, 0);
    memory.write16(address + Field.RecordSize, DEFAULT_RECORD_SIZE);
    this.written = false;
    this.setSizeAndTime(size, modified);
  }

  setSizeAndTime(size: number, modified: DosTimestamp): void {
    const { memory, address } = this;
    memory.write32(address + Field.Size, size);
    memory.write16(address + Field.Date, modified >>> 16);
    memory.write16(address + Field.Time, modified);
  }

  /** Writes what a search gives: an unopened FCB of this one's kind, made of the drive and the directory entry. */
  writeMatch(address: number, drive: number, { name, attributes, modified, size }: DriveEntry): void {
    const { memory } = this;
    const prefix = this.isExtended ? [Extended.Mark, 0, 0, 0, 0, 0, this.attributes] : [];
    const entry = address + prefix.length + 1;
    memory.writeBytes(address, [...prefix, drive + 1]);
    memory.fill(entry, Entry.Length, 0);
    memory.writeBytes(entry, encodeCp437(toPaddedName(name)));
    memory.write8(entry + Entry.Attributes, attributes);
    memory.write32(entry + Entry.Modified, modified);
    memory.write32(entry + Entry.Size, size);
  }

  private patternAt(field: Field): string {
    const text = upperCaseName(decodeCp437(this.memory.readBytes(this.address + field, Field.NameLength)));
    const expand = (part: string): string => part.replace(/\*.*/s, (rest) => "?".repeat(rest.length));
    return expand(text.slice(0, 8)) + expand(text.slice(8));
  }
}
