import type { StateRegistry } from "../../../base/state.js";
import {
  Attribute,
  DriveError,
  type DosTimestamp,
  type Drive,
  type DriveFile,
  type DrivePath,
} from "../../../drives/drive.js";
import { MemoryDrive } from "../../../drives/memory-drive.js";
import { DosError, Fault } from "../errors.js";
import type { Identities } from "./identities.js";
import { isDirectory, isWithin, type Location, type Paths } from "./paths.js";

interface FileRecord {
  location: Location;
  readonly writable: boolean;
  /** The time that the file gets when it is flushed. */
  stamp: DosTimestamp | null;
  written: boolean;
  /** Whether it was deleted while open, so that its name no longer leads to it. */
  deleted: boolean;
}

interface OpenFiles {
  records: Map<number, FileRecord>;
  changes: number;
}

interface SavedFiles extends OpenFiles {
  /** Of each file that has a name; null if it could not be found. */
  sizes: Map<number, number | null>;
  /** The content of each that has none. */
  orphans: Map<number, Uint8Array>;
}

/** Sizes and positions are signed to most programs. */
const LARGEST_FILE = 0x7fff_ffff;
/** Host work, in emulated time: a disk cache moves about a double word a tick. */
export const BYTES_PER_TICK = 4;

/** A handle may write to a file that was created read-only, or has been made so since. */
function reopen(drive: Drive, path: DrivePath, writable: boolean): DriveFile {
  const attributes = drive.stat(path)?.attributes ?? 0;
  if (!writable || !(attributes & Attribute.ReadOnly)) return drive.open(path, writable);
  drive.setAttributes(path, attributes & ~Attribute.ReadOnly);
  try {
    return drive.open(path, true);
  } finally {
    drive.setAttributes(path, attributes);
  }
}

/** The host's side of open files, by number. The records are plain data; after a restore, files reopen on first use. */
export class FileStore {
  /** The open files that a restore did not find as they were saved. */
  altered: Location[] = [];
  private state: OpenFiles = { records: new Map(), changes: 0 };
  private readonly live = new Map<number, DriveFile>();

  constructor(
    states: StateRegistry,
    private readonly paths: Paths,
    private readonly identities: Identities,
  ) {
    states.add("dos.files", { save: () => this.save(), restore: (saved) => this.restore(saved) });
  }

  /** Counts changes to any drive, so that a search can tell when its listing may be stale. */
  get changes(): number {
    return this.state.changes;
  }

  noteChange(): void {
    this.state.changes++;
  }

  /** For when a drive has been replaced or its sectors written, so that any file on it may differ. */
  noteUpheaval(): void {
    this.noteChange();
    this.identities.noteRewrite();
  }

  /** Oldest first. */
  get ids(): number[] {
    return [...this.state.records.keys()];
  }

  locationOf(id: number): Location | undefined {
    return this.state.records.get(id)?.location;
  }

  open(id: number, location: Location, writable: boolean): void {
    this.adopt(id, location, writable, this.paths.driveOf(location).open(location.path, writable));
  }

  create(id: number, location: Location, attributes: number, now: DosTimestamp): void {
    this.noteChange();
    this.adopt(id, location, true, this.paths.driveOf(location).create(location.path, attributes, now));
    this.identities.noteRewrite(location);
  }

  size(id: number): number {
    return this.file(id).size;
  }

  read(id: number, position: number, count: number): Uint8Array {
    if (position > LARGEST_FILE) return new Uint8Array(0);
    const bytes = new Uint8Array(count);
    return bytes.subarray(0, this.file(id).read(position, bytes));
  }

  /** Writing nothing cuts or extends the file at the position. */
  write(id: number, position: number, bytes: Uint8Array, stamp: DosTimestamp): number {
    const record = this.record(id);
    if (!record.writable || position > LARGEST_FILE) throw new DosError(Fault.AccessDenied);
    const file = this.file(id);
    this.noteChange();
    let count = 0;
    if (bytes.length === 0) file.resize(position);
    else count = file.write(position, bytes.subarray(0, LARGEST_FILE - position));
    record.written = true;
    record.stamp = stamp;
    return count;
  }

  setStamp(id: number, stamp: DosTimestamp): void {
    this.record(id).stamp = stamp;
  }

  /** Brings the directory entry up to date. As in MS-DOS, a file that is deleted or locked away just misses out. */
  flush(id: number): void {
    const record = this.state.records.get(id);
    if (!record || record.stamp === null) return;
    const { location, stamp, written } = record;
    Object.assign(record, { stamp: null, written: false });
    this.noteChange();
    try {
      if (written) this.identities.noteRewrite(location);
      this.file(id).setModified(stamp);
      const attributes = (written ? this.paths.stat(location)?.attributes : undefined) ?? Attribute.Archive;
      if (attributes & Attribute.Archive) return;
      this.paths.driveOf(location).setAttributes(location.path, attributes | Attribute.Archive);
    } catch (error) {
      if (!(error instanceof DriveError || error instanceof DosError)) throw error;
    }
  }

  close(id: number): void {
    this.flush(id);
    const file = this.live.get(id);
    this.live.delete(id);
    this.state.records.delete(id);
    file?.close();
  }

  /** On one drive, or on all. */
  closeAll(drive?: number): void {
    for (const [id, { location }] of this.state.records)
      if ((drive ?? location.drive) === location.drive) this.close(id);
  }

  /** Follows a rename, so that open files can still be found again. */
  moved(from: Location, to: Location): void {
    this.identities.noteRewrite(isDirectory(this.paths.stat(to)) ? undefined : to);
    for (const record of this.state.records.values()) {
      const { drive, path } = record.location;
      if (drive !== from.drive || !isWithin(path, from.path)) continue;
      record.location = { drive, path: [...to.path, ...path.slice(from.path.length)] };
    }
  }

  /** Runs the deletion of a file. Whoever has it open may go on using it. */
  removing({ drive, path }: Location, remove: () => void): void {
    const users = [...this.state.records].filter(
      ([, { location }]) => location.drive === drive && isWithin(location.path, path),
    );
    for (const [id] of users) this.file(id);
    remove();
    for (const [, record] of users) record.deleted = true;
  }

  private save(): SavedFiles {
    const saved: SavedFiles = { ...this.state, sizes: new Map(), orphans: new Map() };
    for (const [id, { location, deleted }] of this.state.records) {
      if (deleted) saved.orphans.set(id, this.read(id, 0, this.size(id)));
      else saved.sizes.set(id, this.sizeAt(location));
    }
    return saved;
  }

  private restore({ records, changes, sizes, orphans }: SavedFiles): void {
    for (const file of this.live.values()) file.close();
    this.live.clear();
    this.state = { records, changes };
    const limbo = new MemoryDrive(Object.fromEntries(orphans));
    for (const id of orphans.keys()) this.live.set(id, limbo.open([String(id)], true));
    const altered = [...records].filter(
      ([id, { location }]) => sizes.has(id) && sizes.get(id) !== this.sizeAt(location),
    );
    this.altered = altered.map(([, { location }]) => location);
  }

  private sizeAt(location: Location): number | null {
    try {
      return this.paths.stat(location)?.size ?? null;
    } catch (error) {
      if (error instanceof DriveError || error instanceof DosError) return null;
      throw error;
    }
  }

  private adopt(id: number, { drive, path }: Location, writable: boolean, file: DriveFile): void {
    this.close(id);
    this.state.records.set(id, { location: { drive, path }, writable, stamp: null, written: false, deleted: false });
    this.live.set(id, file);
  }

  private record(id: number): FileRecord {
    const record = this.state.records.get(id);
    if (!record) throw new DosError(Fault.InvalidHandle);
    return record;
  }

  private file(id: number): DriveFile {
    const { location, writable } = this.record(id);
    const drive = this.paths.driveOf(location);
    const file = this.live.get(id) ?? reopen(drive, location.path, writable);
    this.live.set(id, file);
    return file;
  }
}
