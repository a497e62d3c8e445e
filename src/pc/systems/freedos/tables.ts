import { decodeCp437, encodeCp437 } from "../../../base/cp437.js";
import { farPointer, linear, linearOf } from "../../../bus/address.js";
import type { Memory } from "../../../bus/memory.js";
import { DeviceInfo, driveNumber } from "../../../dos/calls.js";
import { fromPaddedName } from "../../../drives/names.js";

/** Where the kernel keeps its tables, as linear addresses. */
export interface TableAddresses {
  listOfLists: number;
  swappableData: number;
}

/** An entry of the system file table. */
export interface OpenFile {
  readonly number: number;
  readonly name: string;
  readonly size: number;
  readonly position: number;
  readonly isDevice: boolean;
  readonly isUnsaved: boolean;
}

const enum List {
  FileTables = 0x04,
  CurrentDirectories = 0x16,
  NullDevice = 0x22,
}

const enum Swappable {
  InDos = 0x01,
  CurrentPsp = 0x10,
}

const enum Psp {
  Parent = 0x16,
  Environment = 0x2c,
  HandleCount = 0x32,
  Handles = 0x34,
}

const enum FileTable {
  Count = 0x04,
  Entries = 0x06,
}

const enum FileEntry {
  References = 0x00,
  DeviceInfo = 0x05,
  FileSize = 0x11,
  Position = 0x15,
  Name = 0x20,
  NameLength = 11,
  Size = 0x3b,
}

const enum Directory {
  Flags = 0x43,
  Parameters = 0x45,
  Size = 0x58,
}

const enum Parameters {
  Drive = 0x00,
  FreeClusters = 0x1f,
}

const DRIVE_COUNT = 26;
const MOST_FILE_TABLES = 16;
const MOST_FILES = 255;
const END_OF_CHAIN = 0xffff;
/** In a file's device information. */
const UNWRITTEN = 0x40;
const BLOCK_NAME_FIELD = 8;
const BLOCK_NAME_LENGTH = 8;
const UNKNOWN = 0xffff;
const LONGEST_ENVIRONMENT = 0x8000;

/** The tables that FreeDOS lays out as MS-DOS does. They are the guest's, so nothing here trusts them. */
export class DosTables {
  constructor(
    private readonly memory: Memory,
    private readonly addresses: TableAddresses,
  ) {}

  get inDos(): boolean {
    return this.memory.read8(this.addresses.swappableData + Swappable.InDos) !== 0;
  }

  get currentPsp(): number {
    return this.memory.read16(this.addresses.swappableData + Swappable.CurrentPsp);
  }

  parentOf(psp: number): number {
    return this.memory.read16(linear(psp, Psp.Parent));
  }

  /** The variables of a process, each as NAME=VALUE. */
  environmentOf(psp: number): string[] {
    const block = linear(this.memory.read16(linear(psp, Psp.Environment)), 0);
    const variables = decodeCp437(this.memory.readBytes(block, LONGEST_ENVIRONMENT)).split("\0");
    return variables.slice(0, Math.max(0, variables.indexOf("")));
  }

  /** As DOS has it in the running program's memory block, such as "COMMAND". */
  get programName(): string {
    return this.memory.readString(linear(this.currentPsp - 1, BLOCK_NAME_FIELD), BLOCK_NAME_LENGTH);
  }

  /** The open file behind one of the running program's handles. */
  fileOf(handle: number): OpenFile | undefined {
    const psp = this.currentPsp;
    if (handle >= this.memory.read16(linear(psp, Psp.HandleCount))) return undefined;
    return this.file(this.memory.read8(this.follow(linear(psp, Psp.Handles)) + handle));
  }

  /** The number of the open file behind a handle, if that file is the console. */
  consoleFile(handle: number): number | undefined {
    const file = this.fileOf(handle);
    return file?.isDevice && file.name === "CON" ? file.number : undefined;
  }

  /** The files that have been written to and are still open. */
  unsavedFiles(): OpenFile[] {
    const files = Array.from({ length: MOST_FILES }, (_, number) => this.file(number));
    return files.flatMap((file) => (file?.isUnsaved ? file : []));
  }

  /** Points a handle of the running program at an open file, without counting it as a user of that. */
  setHandle(handle: number, file: number): void {
    this.memory.write8(this.follow(linear(this.currentPsp, Psp.Handles)) + handle, file);
  }

  /** Gives drives new letters, by old letter, and takes away all others. The kernel's buffers must be empty. */
  reletter(letters: ReadonlyMap<string, string>): void {
    const { memory } = this;
    const moved = Array.from(letters, ([from, to]) => {
      const record = memory.readBytes(this.directory(driveNumber(from)), Directory.Size).slice();
      record.set(encodeCp437(to));
      return { drive: driveNumber(to), record };
    });
    for (let drive = 0; drive < DRIVE_COUNT; drive++) {
      memory.write16(this.directory(drive) + Directory.Flags, 0);
      memory.write32(this.directory(drive) + Directory.Parameters, 0);
    }
    for (const { drive, record } of moved) {
      memory.writeBytes(this.directory(drive), record);
      memory.write8(this.parameters(drive) + Parameters.Drive, drive);
    }
  }

  /** Puts a character device at offset 0 of a segment, and first in the chain after NUL. */
  addDevice(segment: number, driver: Uint8Array): void {
    const { memory } = this;
    const link = this.addresses.listOfLists + List.NullDevice;
    memory.writeBytes(linear(segment, 0), driver);
    memory.write32(linear(segment, 0), memory.read32(link));
    memory.write32(link, farPointer(segment, 0));
  }

  /** For when the host has written to a drive. */
  forgetFreeSpace(letter: string): void {
    this.memory.write16(this.parameters(driveNumber(letter)) + Parameters.FreeClusters, UNKNOWN);
  }

  private file(number: number): OpenFile | undefined {
    const { memory } = this;
    let link = this.addresses.listOfLists + List.FileTables;
    for (let index = number, tables = 0; tables < MOST_FILE_TABLES && memory.read16(link) !== END_OF_CHAIN; tables++) {
      const table = (link = this.follow(link));
      const count = memory.read16(table + FileTable.Count);
      if (index < count) return this.describeFile(number, table + FileTable.Entries + index * FileEntry.Size);
      index -= count;
    }
    return undefined;
  }

  private describeFile(number: number, entry: number): OpenFile {
    const { memory } = this;
    const info = memory.read8(entry + FileEntry.DeviceInfo);
    const isDevice = (info & DeviceInfo.Device) !== 0;
    return {
      number,
      name: fromPaddedName(memory.readString(entry + FileEntry.Name, FileEntry.NameLength)),
      size: memory.read32(entry + FileEntry.FileSize),
      position: memory.read32(entry + FileEntry.Position),
      isDevice,
      isUnsaved: memory.read16(entry + FileEntry.References) > 0 && !isDevice && !(info & UNWRITTEN),
    };
  }

  private directory(drive: number): number {
    return this.follow(this.addresses.listOfLists + List.CurrentDirectories) + drive * Directory.Size;
  }

  private parameters(drive: number): number {
    return this.follow(this.directory(drive) + Directory.Parameters);
  }

  private follow(pointerAddress: number): number {
    return linearOf(this.memory.read32(pointerAddress));
  }
}
