import { encodeCp437 } from "../../../base/cp437.js";
import type { FarPointer } from "../../../bus/address.js";
import type { Memory } from "../../../bus/memory.js";
import type { DosTimestamp, DriveEntry } from "../../../drives/drive.js";
import { fromPaddedName, toPaddedName } from "../../../drives/names.js";
import { Data, dataPointer, Size } from "../layout.js";

export const enum Mode {
  Read = 0,
  Write = 1,
  ReadWrite = 2,
  AccessMask = 0x07,
  SharingMask = 0x70,
  HighestSharing = 0x40,
  NoInherit = 0x80,
}

/** Bits of the device information word. For a file, the lowest six hold its drive. */
export const enum Info {
  ConsoleInput = 0x01,
  ConsoleOutput = 0x02,
  DriveMask = 0x3f,
  Raw = 0x20,
  /** For a device, that it is not at the end of its input. */
  Unwritten = 0x40,
  Device = 0x80,
  /** Marks the host's standard input, as MS-DOS marks a named pipe. */
  Pipe = 0x2000,
  /** The time was set by function 57h, and writing leaves it alone. */
  KeepTime = 0x4000,
}

const enum Field {
  Mode = 0x02,
  Attributes = 0x04,
  Info = 0x05,
  Driver = 0x07,
  Modified = 0x0d,
  Size = 0x11,
  Position = 0x15,
  Name = 0x20,
  NameLength = 11,
  Owner = 0x31,
  /** Ours, where MS-DOS notes the cluster that it used last. */
  Overflowed = 0x35,
}

export interface FileDescription {
  readonly entry: DriveEntry;
  readonly mode: number;
  readonly info: number;
  /** The device's header, or the drive's parameter block. */
  readonly driver: FarPointer;
  readonly owner: number;
}

/** A view of one entry of the system file table. */
export class OpenFile {
  readonly pointer: FarPointer;
  private readonly address: number;

  constructor(
    private readonly memory: Memory,
    readonly index: number,
  ) {
    const offset = Data.FileTable + Size.FileTableHeader + index * Size.FileEntry;
    this.pointer = dataPointer(offset);
    this.address = Data.Base + offset;
  }

  /** Fills the entry afresh, with no handle referring to it yet. */
  describe({ entry, mode, info, driver, owner }: FileDescription): void {
    const { memory, address } = this;
    memory.fill(address, Size.FileEntry, 0);
    memory.write16(address + Field.Mode, mode);
    memory.write8(address + Field.Attributes, entry.attributes);
    memory.write32(address + Field.Driver, driver);
    memory.writeBytes(address + Field.Name, encodeCp437(toPaddedName(entry.name)));
    memory.write16(address + Field.Owner, owner);
    this.info = info;
    this.modified = entry.modified;
    this.size = entry.size;
  }

  get name(): string {
    return fromPaddedName(this.memory.readString(this.address + Field.Name, Field.NameLength));
  }

  get mode(): number {
    return this.memory.read16(this.address + Field.Mode);
  }

  get isDevice(): boolean {
    return (this.info & Info.Device) !== 0;
  }

  get isPipe(): boolean {
    return (this.info & Info.Pipe) !== 0;
  }

  get isConsole(): boolean {
    return this.isDevice && (this.info & (Info.ConsoleInput | Info.ConsoleOutput)) !== 0;
  }

  /** Whether a write has found the disk full. */
  get overflowed(): boolean {
    return this.memory.read8(this.address + Field.Overflowed) !== 0;
  }

  set overflowed(overflowed: boolean) {
    this.memory.write8(this.address + Field.Overflowed, Number(overflowed));
  }

  get references(): number {
    return this.memory.read16(this.address);
  }

  set references(count: number) {
    this.memory.write16(this.address, count);
  }

  get info(): number {
    return this.memory.read16(this.address + Field.Info);
  }

  set info(bits: number) {
    this.memory.write16(this.address + Field.Info, bits);
  }

  get modified(): DosTimestamp {
    return this.memory.read32(this.address + Field.Modified);
  }

  set modified(stamp: DosTimestamp) {
    this.memory.write32(this.address + Field.Modified, stamp);
  }

  get size(): number {
    return this.memory.read32(this.address + Field.Size);
  }

  set size(bytes: number) {
    this.memory.write32(this.address + Field.Size, bytes);
  }

  get position(): number {
    return this.memory.read32(this.address + Field.Position);
  }

  set position(offset: number) {
    this.memory.write32(this.address + Field.Position, offset);
  }
}
