import { decodeCp437, encodeCp437 } from "../../../base/cp437.js";
import { offsetOf, SEGMENT_SIZE } from "../../../bus/address.js";
import { Attribute, type DriveEntry } from "../../../drives/drive.js";
import { fromPaddedName, isShortName, toPaddedName, upperCaseName } from "../../../drives/names.js";
import type { GuestTask } from "../../../services/tasks.js";
import { DosError, Fault, faultOf } from "../errors.js";
import { BYTES_PER_TICK } from "./file-store.js";
import type { Kernel } from "../kernel.js";
import { FILE_COUNT } from "../layout.js";
import { childOf, isDirectory, nameOf, parentOf, type Target } from "./paths.js";
import { isOnDrive } from "./searches.js";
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
  /** In the part that belongs to DOS: the file's number in the store, and whether this FCB has written to it. */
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

/** What a read or a write leaves in AL. */
const enum Status {
  Done = 0,
  /** The end of the file, or a full disk. */
  NoData = 1,
  SegmentWrap = 2,
  PartialRecord = 3,
}

export type Direction = "read" | "write";

const DEFAULT_RECORD_SIZE = 128;
const RECORDS_PER_BLOCK = 128;
/** From this record size up, the random record number has three bytes and not four. */
const LARGE_RECORD = 64;
/** Programs often leave FCBs open, so the oldest are closed; one that is used again reopens by its name. */
const MOST_OPEN = 64;

/** The calls on the file control block at DS:DX. */
export class Fcbs {
  private readonly state = this.kernel.board.states.keep("dos.fcbs", { nextId: FILE_COUNT });

  constructor(private readonly kernel: Kernel) {}

  /** Such as "A:NAME.EXT". */
  get description(): string {
    const drive = this.kernel.memory.read8(this.address);
    return (drive ? `${String.fromCharCode(0x40 + drive)}:` : "") + fromPaddedName(this.paddedName(Field.Name));
  }

  open(): void {
    const target = this.target();
    const entry = target.device ? this.kernel.files.deviceEntry(target.device) : this.matches(target)[0];
    if (!target.device) this.attach(childOf(parentOf(target), entry.name), entry);
    this.describe(target, entry);
  }

  create(): void {
    const { files, paths, memory } = this.kernel;
    const target = this.target();
    if (target.device) return this.open();
    if (!isShortName(nameOf(target))) throw new DosError(Fault.FileNotFound);
    const id = this.newId();
    files.create(id, target, this.attributes);
    memory.write32(this.address + Field.Id, id);
    this.describe(target, paths.require(target));
  }

  /** As in MS-DOS, a file that was written takes its size and time from the FCB, where a program may have set them. */
  close(): void {
    const { memory, store } = this.kernel;
    const { address } = this;
    if (this.deviceName()) return;
    const id = this.id();
    if (memory.read8(address + Field.Written)) {
      const stamp = ((memory.read16(address + Field.Date) << 16) | memory.read16(address + Field.Time)) >>> 0;
      const size = memory.read32(address + Field.Size);
      if (size < store.size(id)) store.write(id, size, new Uint8Array(0), stamp);
      store.setStamp(id, stamp);
      memory.write8(address + Field.Written, 0);
    }
    store.close(id);
  }

  findFirst(): void {
    this.report(this.kernel.searches.first(this.address, this.target(), this.attributes));
  }

  findNext(): void {
    this.report(this.kernel.searches.next(this.address));
  }

  remove(): void {
    const target = this.target();
    const removable = this.matches(target).filter(({ attributes }) => !(attributes & Attribute.ReadOnly));
    if (removable.length === 0) throw new DosError(Fault.AccessDenied);
    for (const { name } of removable) this.kernel.files.remove(childOf(parentOf(target), name));
  }

  /** A `?` in the new name keeps the old name's character. */
  rename(): void {
    const { files, devices } = this.kernel;
    const target = this.target();
    const directory = parentOf(target);
    const pattern = this.paddedName(Field.NewName);
    for (const { name } of this.matches(target, true)) {
      const old = toPaddedName(name);
      const renamed = fromPaddedName(pattern.replace(/\?/g, (_, at: number) => old[at]));
      if (!isShortName(renamed) || devices.named(renamed)) throw new DosError(Fault.AccessDenied);
      files.rename(childOf(directory, name), childOf(directory, renamed));
    }
  }

  /** Function 23h. */
  countRecords(): void {
    this.randomRecord = Math.ceil(this.matches(this.target())[0].size / this.recordSize);
  }

  /** Function 24h. */
  setRandomRecord(): void {
    this.randomRecord = this.currentRecord;
  }

  *sequential(direction: Direction, resumed: boolean): GuestTask {
    const record = this.currentRecord;
    this.currentRecord = record + (yield* this.transfer(direction, record, 1, resumed));
  }

  *random(direction: Direction, resumed: boolean): GuestTask {
    this.currentRecord = this.randomRecord;
    yield* this.transfer(direction, this.randomRecord, 1, resumed);
  }

  /** Moves CX records. Writing none sets the size of the file. */
  *block(direction: Direction, resumed: boolean): GuestTask {
    const { cpu } = this.kernel;
    const record = this.randomRecord;
    cpu.cx = yield* this.transfer(direction, record, cpu.cx, resumed);
    this.randomRecord = this.currentRecord = record + cpu.cx;
  }

  /** Sets AL, and returns the number of records moved. */
  private *transfer(direction: Direction, first: number, wanted: number, resumed: boolean): GuestTask<number> {
    const { cpu, memory, variables, board } = this.kernel;
    const size = this.recordSize;
    const count = Math.min(wanted, Math.floor((SEGMENT_SIZE - offsetOf(variables.dta)) / size));
    let moved = 0;
    if (count > 0 || wanted === 0) {
      const [position, length] = [first * size, count * size];
      moved = yield* direction === "read" ? this.read(position, length, resumed) : this.write(position, length);
    }
    board.clock.charge(moved / BYTES_PER_TICK);
    const isPartial = direction === "read" && moved % size !== 0;
    if (isPartial) memory.fill(variables.dtaAddress + moved, size - (moved % size), 0);
    if (isPartial) cpu.al = Status.PartialRecord;
    else cpu.al = moved < count * size ? Status.NoData : count < wanted ? Status.SegmentWrap : Status.Done;
    return Math.floor(moved / size) + Number(isPartial);
  }

  private *read(position: number, length: number, resumed: boolean): GuestTask<number> {
    const { memory, variables, store, transfers } = this.kernel;
    const name = this.deviceName();
    const bytes = name
      ? yield* transfers.readDevice({ name }, length, resumed)
      : store.read(this.id(), position, length);
    memory.writeBytes(variables.dtaAddress, bytes);
    return bytes.length;
  }

  private *write(position: number, length: number): GuestTask<number> {
    const { memory, variables, store, transfers, clock } = this.kernel;
    const bytes = memory.readBytes(variables.dtaAddress, length);
    const name = this.deviceName();
    if (name) {
      yield* transfers.writeDevice({ name }, bytes);
      return length;
    }
    const id = this.id();
    const modified = clock.timestamp;
    const count = store.write(id, position, bytes, modified);
    this.setSizeAndTime(store.size(id), modified);
    memory.write8(this.address + Field.Written, 1);
    return count;
  }

  private get start(): number {
    return this.kernel.dsDx;
  }

  private get isExtended(): boolean {
    return this.kernel.memory.read8(this.start) === Extended.Mark;
  }

  private get address(): number {
    return this.start + (this.isExtended ? Extended.Size : 0);
  }

  private get attributes(): number {
    return this.isExtended ? this.kernel.memory.read8(this.start + Extended.Attributes) : 0;
  }

  private get recordSize(): number {
    const { memory } = this.kernel;
    const field = this.address + Field.RecordSize;
    if (memory.read16(field) === 0) memory.write16(field, DEFAULT_RECORD_SIZE);
    return memory.read16(field);
  }

  private get currentRecord(): number {
    const { memory } = this.kernel;
    return memory.read16(this.address + Field.Block) * RECORDS_PER_BLOCK + memory.read8(this.address + Field.Record);
  }

  private set currentRecord(record: number) {
    this.kernel.memory.write16(this.address + Field.Block, record / RECORDS_PER_BLOCK);
    this.kernel.memory.write8(this.address + Field.Record, record % RECORDS_PER_BLOCK);
  }

  private get randomRecord(): number {
    const record = this.kernel.memory.read32(this.address + Field.RandomRecord);
    return this.recordSize < LARGE_RECORD ? record : record & 0xff_ffff;
  }

  private set randomRecord(record: number) {
    const bytes = littleEndian(record, this.recordSize < LARGE_RECORD ? 4 : 3);
    this.kernel.memory.writeBytes(this.address + Field.RandomRecord, bytes);
  }

  private paddedName(field: Field): string {
    const text = upperCaseName(decodeCp437(this.kernel.memory.readBytes(this.address + field, Field.NameLength)));
    const expand = (part: string): string => part.replace(/\*.*/s, (rest) => "?".repeat(rest.length));
    return expand(text.slice(0, 8)) + expand(text.slice(8));
  }

  private deviceName(): string | undefined {
    const { devices, store } = this.kernel;
    if (store.locationOf(this.storedId)) return undefined;
    return devices.named(fromPaddedName(this.paddedName(Field.Name)))?.name;
  }

  /** The name may be a pattern, or one that no file can have. */
  private target(): Target {
    const { drives, devices, memory } = this.kernel;
    const drive = drives.numbered(memory.read8(this.address));
    const name = fromPaddedName(this.paddedName(Field.Name));
    return { drive, path: [...drives.currentDirectory(drive), name], device: devices.named(name) };
  }

  /** There is at least one. */
  private matches(target: Target, withDirectories = false): DriveEntry[] {
    const found = this.kernel.searches.matching(parentOf(target), this.paddedName(Field.Name), this.attributes);
    const entries = found.filter((entry) => isOnDrive(entry) && (withDirectories || !isDirectory(entry)));
    if (entries.length === 0) throw new DosError(Fault.FileNotFound);
    return entries;
  }

  /** Numbers below the size of the file table belong to handles. */
  private get storedId(): number {
    const id = this.kernel.memory.read32(this.address + Field.Id);
    return id < FILE_COUNT ? -1 : id;
  }

  private id(): number {
    if (!this.kernel.store.locationOf(this.storedId)) {
      const target = this.target();
      const [entry] = this.matches(target);
      this.attach(childOf(parentOf(target), entry.name), entry);
    }
    return this.storedId;
  }

  /** An FCB has no access mode: it may write wherever writing is possible. */
  private attach(target: Target, entry: DriveEntry): void {
    const { store, memory } = this.kernel;
    const id = this.newId();
    try {
      store.open(id, target, !(entry.attributes & Attribute.ReadOnly));
    } catch (error) {
      faultOf(error);
      store.open(id, target, false);
    }
    memory.write32(this.address + Field.Id, id);
  }

  private newId(): number {
    const { store } = this.kernel;
    const open = store.ids.filter((id) => id >= FILE_COUNT);
    if (open.length >= MOST_OPEN) store.close(open[0]);
    return this.state.nextId++;
  }

  private describe({ drive, device }: Target, { size, modified }: DriveEntry): void {
    const { memory } = this.kernel;
    const { address } = this;
    memory.write8(address, drive + 1);
    memory.write16(address + Field.Block, 0);
    memory.write16(address + Field.RecordSize, DEFAULT_RECORD_SIZE);
    memory.write8(address + Field.Written, 0);
    if (device) memory.write32(address + Field.Id, 0);
    this.setSizeAndTime(size, modified);
  }

  private setSizeAndTime(size: number, modified: number): void {
    const { memory } = this.kernel;
    memory.write32(this.address + Field.Size, size);
    memory.write16(this.address + Field.Date, modified >>> 16);
    memory.write16(this.address + Field.Time, modified);
  }

  /** Puts in the DTA an unopened FCB of the same kind, made of the drive and the directory entry. */
  private report({ name, attributes, modified, size }: DriveEntry): void {
    const { memory, variables, drives } = this.kernel;
    const prefix = this.isExtended ? [Extended.Mark, 0, 0, 0, 0, 0, this.attributes] : [];
    const drive = drives.numbered(memory.read8(this.address)) + 1;
    const entry = variables.dtaAddress + prefix.length + 1;
    memory.writeBytes(variables.dtaAddress, [...prefix, drive]);
    memory.fill(entry, Entry.Length, 0);
    memory.writeBytes(entry, encodeCp437(toPaddedName(name)));
    memory.write8(entry + Entry.Attributes, attributes);
    memory.write32(entry + Entry.Modified, modified);
    memory.write32(entry + Entry.Size, size);
  }
}
