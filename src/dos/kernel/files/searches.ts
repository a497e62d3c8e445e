import { encodeCp437 } from "../../../base/cp437.js";
import type { StateRegistry } from "../../../base/state.js";
import type { Memory } from "../../../bus/memory.js";
import { Attribute, type DriveEntry } from "../../../drives/drive.js";
import { fromPaddedName, isShortName, matchesPadded, toPaddedName, upperCaseName } from "../../../drives/names.js";
import { EARLIEST_TIMESTAMP } from "../../../drives/timestamp.js";
import { DosError, Fault } from "../errors.js";
import type { DeviceChain } from "../devices/chain.js";
import type { FileStore } from "./file-store.js";
import { childOf, formatLocation, nameOf, parentOf, type Location, type Paths, type Target } from "./paths.js";
import { littleEndian } from "../variables.js";

/** The 21 bytes in which a search keeps its place, at the start of the DTA or of an FCB. */
const enum Block {
  Pattern = 1,
  PatternLength = 11,
  Attributes = 12,
  /** Three bytes: how many matches have been given. */
  Index = 13,
  Directory = 16,
  /** Three bytes. */
  Serial = 18,
  ThreeBytes = 0xff_ffff,
}

/** What follows the block in the DTA. */
export const enum Found {
  Attributes = 0x15,
  Modified = 0x16,
  Size = 0x1a,
  Name = 0x1e,
  NameSize = 13,
}

interface Listing {
  readonly entries: readonly DriveEntry[];
  /** The store's count of changes when the listing was made. */
  readonly changes: number;
}

interface SearchState {
  serial: number;
  /** By the serial number of their search, the one used longest ago first. */
  listings: Map<number, Listing>;
  directories: Location[];
  directoryNumbers: Map<string, number>;
  nextDirectory: number;
}

const SPECIAL = Attribute.Hidden | Attribute.System | Attribute.Directory;
const NO_DIRECTORY = 0xffff;
const MOST_LISTINGS = 128;
const MOST_LISTED_ENTRIES = 200_000;

/**
 * Directory searches. Each works through a listing made at its start, so that a step costs the same in a directory of
 * any size, and deleting the files that were found skips none. A search whose listing was dropped makes a new one.
 */
export class Searches {
  private readonly state: SearchState;

  constructor(
    states: StateRegistry,
    private readonly memory: Memory,
    private readonly devices: Pick<DeviceChain, "entryOf">,
    private readonly paths: Paths,
    private readonly store: Pick<FileStore, "changes">,
  ) {
    this.state = states.keep("dos.searches", {
      serial: 0,
      listings: new Map(),
      directories: [],
      directoryNumbers: new Map(),
      nextDirectory: 0,
    });
  }

  /** Starts a search whose place is kept at `block`. */
  first(block: number, target: Target, attributes: number): DriveEntry {
    const { memory, paths, devices } = this;
    const isLabelSearch = attributes === Attribute.VolumeLabel;
    const directory = isLabelSearch ? { drive: target.drive, path: [] } : parentOf(target);
    this.put(block + Block.Directory, 2, NO_DIRECTORY);
    if (target.device) return devices.entryOf(target.device);
    paths.requireDirectory(directory);
    memory.writeBytes(block + Block.Pattern, encodeCp437(toPaddedName(nameOf(target))));
    memory.write8(block + Block.Attributes, attributes);
    this.state.serial = (this.state.serial + 1) & Block.ThreeBytes;
    this.state.listings.delete(this.state.serial);
    this.put(block + Block.Index, 3, 0);
    this.put(block + Block.Directory, 2, this.numberOf(directory));
    this.put(block + Block.Serial, 3, this.state.serial);
    return this.next(block);
  }

  next(block: number): DriveEntry {
    const { memory, paths, store } = this;
    const { listings, directories } = this.state;
    const directory = directories.at(memory.read16(block + Block.Directory));
    if (!directory) throw new DosError(Fault.NoMoreFiles);
    const serial = memory.read32(block + Block.Serial) & Block.ThreeBytes;
    const { entries, changes } = listings.get(serial) ?? this.list(block, directory);
    listings.delete(serial);
    for (let index = memory.read32(block + Block.Index) & Block.ThreeBytes; index < entries.length;) {
      const listed = entries[index++];
      const entry =
        changes === store.changes || !isOnDrive(listed) ? listed : paths.stat(childOf(directory, listed.name));
      if (!entry) continue;
      this.put(block + Block.Index, 3, index);
      if (index < entries.length) listings.set(serial, { entries, changes });
      else this.put(block + Block.Directory, 2, NO_DIRECTORY);
      return entry;
    }
    throw new DosError(Fault.NoMoreFiles);
  }

  /** The entries of a directory that a padded pattern and search attributes select. */
  matching(directory: Location, pattern: string, attributes: number): DriveEntry[] {
    const { paths } = this;
    const drive = paths.driveOf(directory);
    const entries: DriveEntry[] = [];
    const parent = drive.stat(directory.path);
    if (!parent) return entries;
    if (directory.path.length > 0) {
      entries.push(...[".", ".."].map((name) => ({ ...parent, name, attributes: Attribute.Directory })));
    } else if (attributes & Attribute.VolumeLabel && drive.label) {
      const name = fromPaddedName(upperCaseName(drive.label));
      entries.push({ name, attributes: Attribute.VolumeLabel, size: 0, modified: EARLIEST_TIMESTAMP });
    }
    const wanted = (entry: DriveEntry): boolean =>
      (entry.attributes & SPECIAL & ~attributes) === 0 && matchesPadded(pattern, toPaddedName(entry.name));
    if (attributes === Attribute.VolumeLabel) return entries.filter(wanted);
    if (pattern.includes("?")) return entries.concat(drive.list(directory.path)).filter(wanted);
    const name = fromPaddedName(pattern);
    const only = isShortName(name) ? drive.stat([...directory.path, name]) : undefined;
    return entries.concat(only ?? []).filter(wanted);
  }

  /** Fills the DTA as functions 4Eh and 4Fh do. */
  report(dta: number, { name, attributes, modified, size }: DriveEntry): void {
    const { memory } = this;
    memory.write8(dta + Found.Attributes, attributes);
    memory.write32(dta + Found.Modified, modified);
    memory.write32(dta + Found.Size, size);
    memory.writeBytes(dta + Found.Name, encodeCp437(name.padEnd(Found.NameSize, "\0")));
  }

  private list(block: number, directory: Location): Listing {
    const { memory, store } = this;
    const { listings } = this.state;
    const pattern = memory.readString(block + Block.Pattern, Block.PatternLength).padEnd(Block.PatternLength);
    const entries = this.matching(directory, pattern, memory.read8(block + Block.Attributes));
    let total = [...listings.values()].reduce((sum, listing) => sum + listing.entries.length, entries.length);
    for (const [serial, oldest] of listings) {
      if (listings.size < MOST_LISTINGS && total <= MOST_LISTED_ENTRIES) break;
      listings.delete(serial);
      total -= oldest.entries.length;
    }
    return { entries, changes: store.changes };
  }

  /** Stands in for a directory's first cluster. The oldest numbers are reused when all are taken. */
  private numberOf(directory: Location): number {
    const { state } = this;
    const { directories, directoryNumbers } = state;
    const known = directoryNumbers.get(formatLocation(directory));
    if (known !== undefined) return known;
    const number = state.nextDirectory;
    state.nextDirectory = (number + 1) % NO_DIRECTORY;
    if (number < directories.length) directoryNumbers.delete(formatLocation(directories[number]));
    directories[number] = directory;
    directoryNumbers.set(formatLocation(directory), number);
    return number;
  }

  private put(address: number, size: number, value: number): void {
    this.memory.writeBytes(address, littleEndian(value, size));
  }
}

/** False for what a search adds to the drive's own entries: the two dots and the label. */
export function isOnDrive({ name, attributes }: DriveEntry): boolean {
  return !name.startsWith(".") && !(attributes & Attribute.VolumeLabel);
}
