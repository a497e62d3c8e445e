// A recording holds what its guest saw of a host folder, so a replay neither needs that folder nor touches it.
import { DriveError, type DosTimestamp, type Drive, type DriveEntry } from "../../drives/drive.js";
import type { DriveFile, DrivePath, DriveSpace, FolderNotes } from "../../drives/drive.js";
import { NO_BYTES, readFile, walk, type StoredEntry } from "../../drives/files.js";
import { checkSize, MAX_UNPACKED_BYTES } from "../../drives/limits.js";
import { MemoryDrive } from "../../drives/memory-drive.js";
import { formatPath } from "../../drives/names.js";
import { isDirectory } from "../../drives/tree-drive.js";
import { MAX_STATE_BYTES } from "../plain-data.js";
import { restoreFiles } from "../saved-drives.js";

/** An entry as it was before the guest changed it. A file that was never opened has a size but no bytes. */
export interface SeenEntry extends Omit<StoredEntry, "bytes"> {
  readonly size: number;
  bytes: Uint8Array | null;
}

/** Passes every call on, and first notes the state of whatever the call is the first to meet. */
export class WitnessedDrive implements Drive {
  /** By path; null where there was nothing. A directory comes before its contents. */
  private readonly seen = new Map<string, SeenEntry | null>();
  /** Paths whose content is no longer the original, or has been copied. */
  private readonly settled = new Set<string>();
  private bytesOpened = 0;

  constructor(private readonly inner: Drive) {}

  get label(): string {
    return this.inner.label;
  }

  get notes(): Drive["notes"] {
    return this.inner.notes;
  }

  entries(): SeenEntry[] {
    checkSize("the files that the guest opened in a folder take", this.bytesOpened, MAX_UNPACKED_BYTES);
    return [...this.seen.values()].filter((entry) => entry !== null);
  }

  stat(path: DrivePath): DriveEntry | undefined {
    return this.inner.stat(this.meet(path));
  }

  list(directory: DrivePath): readonly DriveEntry[] {
    const entries = this.inner.list(this.meet(directory));
    for (const entry of entries) this.note([...directory, entry.name], () => entry);
    return entries;
  }

  open(path: DrivePath, writable: boolean): DriveFile {
    return this.inner.open(this.copy(path), writable);
  }

  create(path: DrivePath, attributes: number, modified: DosTimestamp): DriveFile {
    const file = this.inner.create(this.meet(path), attributes, modified);
    this.settled.add(formatPath(path));
    return file;
  }

  replaceFile(path: DrivePath, bytes: Uint8Array, modified: DosTimestamp): boolean {
    const replaced = this.inner.replaceFile?.(this.meet(path), bytes, modified) ?? false;
    if (replaced) this.settled.add(formatPath(path));
    return replaced;
  }

  remove(path: DrivePath): void {
    this.inner.remove(this.meet(path));
    this.settled.add(formatPath(path));
  }

  rename(from: DrivePath, to: DrivePath): void {
    const entry = this.stat(from);
    const below = entry && isDirectory(entry) ? [...walk(this, from)].map(([path]) => path) : [];
    const moves = [from, ...below].map((path) => [path, [...to, ...path.slice(from.length)]]);
    for (const [source, target] of moves) {
      this.copy(source);
      this.meet(target);
    }
    this.inner.rename(from, to);
    for (const [, target] of moves) this.settled.add(formatPath(target));
  }

  makeDirectory(path: DrivePath, modified: DosTimestamp): void {
    this.inner.makeDirectory(this.meet(path), modified);
  }

  removeDirectory(path: DrivePath): void {
    this.list(path);
    this.inner.removeDirectory(path);
  }

  setAttributes(path: DrivePath, attributes: number): void {
    this.inner.setAttributes(this.meet(path), attributes);
  }

  space(): DriveSpace {
    return this.inner.space();
  }

  identityOf(path: DrivePath): string | undefined {
    return this.inner.identityOf?.(this.meet(path));
  }

  private meet(path: DrivePath): DrivePath {
    for (let length = 1; length <= path.length; length++) {
      const start = path.slice(0, length);
      this.note(start, () => this.inner.stat(start));
    }
    return path;
  }

  private note(path: DrivePath, look: () => DriveEntry | undefined): void {
    const key = formatPath(path);
    if (this.seen.has(key)) return;
    const entry = look();
    const { attributes = 0, modified = 0, size = 0 } = entry ?? {};
    this.seen.set(key, entry ? { path, attributes, modified, size, bytes: null } : null);
  }

  private copy(path: DrivePath): DrivePath {
    const key = formatPath(this.meet(path));
    const entry = this.seen.get(key);
    if (!entry || isDirectory(entry) || this.settled.has(key)) return path;
    this.settled.add(key);
    this.bytesOpened += entry.size;
    try {
      if (this.bytesOpened <= MAX_UNPACKED_BYTES) entry.bytes = readFile(this.inner, path);
    } catch (error) {
      // The guest's own call is about to fail likewise.
      if (!(error instanceof DriveError)) throw error;
    }
    return path;
  }
}

/** Stands in for a folder during a replay. */
export class ReplayedFolder extends MemoryDrive {
  constructor(seen: readonly SeenEntry[], notes: FolderNotes) {
    super();
    const largest = seen.reduce((most, { bytes, size }) => Math.max(most, bytes ? 0 : size), 0);
    const zeros = largest > 0 ? new Uint8Array(Math.min(largest, MAX_STATE_BYTES)) : NO_BYTES;
    const entries = seen.map(({ size, bytes, ...entry }) => ({ ...entry, bytes: bytes ?? zeros.subarray(0, size) }));
    restoreFiles(this, { label: "", entries, spareBytes: notes.spareBytes, spareEntries: notes.spareEntries });
  }

  /** A folder of the host lists by name. */
  override list(directory: DrivePath): readonly DriveEntry[] {
    return [...super.list(directory)].sort((a, b) => (a.name < b.name ? -1 : 1));
  }
}
