// A recording holds what its guest saw of a host folder, so a replay neither needs that folder nor touches it.
import { DriveError, DriveFault, type DosTimestamp, type Drive, type DriveEntry } from "../../drives/drive.js";
import type { DriveFile, DrivePath, DriveSpace } from "../../drives/drive.js";
import { readFile, setAside } from "../../drives/files.js";
import { isDirectory } from "../../drives/tree-drive.js";
import { FolderLog, KnownEntry } from "./folder-log.js";
import type { RefusedCall } from "./saved-recording.js";

/** Passes every call on, and tells its log what the call meets and what it changes. */
export class RecordedFolder implements Drive {
  readonly log = new FolderLog();

  constructor(private readonly inner: Drive) {}

  get label(): string {
    return this.inner.label;
  }

  get notes(): Drive["notes"] {
    return this.inner.notes;
  }

  space(): DriveSpace {
    return this.inner.space();
  }

  identityOf(path: DrivePath): string | undefined {
    const identity = this.inner.identityOf?.(path);
    if (identity !== undefined) this.log.seeIdentity(path, identity);
    return identity;
  }

  stat(path: DrivePath): DriveEntry | undefined {
    return path.length === 0 ? this.inner.stat(path) : this.meet(path)?.entry;
  }

  list(path: DrivePath): readonly DriveEntry[] {
    const directory = this.meet(path);
    const entries = this.attempt("list", path, () => this.inner.list(path));
    if (!directory) return entries;
    const present = new Map(entries.map((entry) => [entry.name, entry]));
    for (const name of new Set([...directory.children.keys(), ...present.keys()])) {
      this.log.see(directory, [...path, name], present.get(name));
    }
    directory.originalPath = undefined;
    return entries;
  }

  open(path: DrivePath, writable: boolean): DriveFile {
    const known = this.meet(path);
    if (known && path.length > 0 && !isDirectory(known.entry)) this.log.seeContent(known, path, () => this.read(path));
    const file = this.attempt("open", path, () => this.inner.open(path, writable));
    return known && writable ? this.watchWriting(known, path, file) : file;
  }

  create(path: DrivePath, attributes: number, modified: DosTimestamp): DriveFile {
    const existing = this.meet(path);
    const file = this.attempt("create", path, () => this.inner.create(path, attributes, modified));
    const known = existing ?? this.adopt(path);
    if (!known) return file;
    known.unread = undefined;
    return this.watchWriting(known, path, file);
  }

  replaceFile(path: DrivePath, bytes: Uint8Array, modified: DosTimestamp): boolean {
    this.meet(path);
    if (!this.attempt("create", path, () => this.inner.replaceFile?.(path, bytes, modified))) return false;
    const known = this.adopt(path);
    if (known) this.log.seeWritten(known, known.entry, () => bytes);
    return true;
  }

  remove(path: DrivePath): void {
    this.meet(path);
    this.attempt("remove", path, () => this.inner.remove(path));
    this.put(path, null);
  }

  rename(from: DrivePath, to: DrivePath): void {
    this.move(from, to, () => this.inner.rename(from, to));
  }

  setAside(from: DrivePath, to: DrivePath): void {
    this.move(from, to, () => setAside(this.inner, from, to));
  }

  makeDirectory(path: DrivePath, modified: DosTimestamp): void {
    this.meet(path);
    this.attempt("makeDirectory", path, () => this.inner.makeDirectory(path, modified));
    this.adopt(path);
  }

  removeDirectory(path: DrivePath): void {
    this.list(path);
    this.attempt("removeDirectory", path, () => this.inner.removeDirectory(path));
    this.put(path, null);
  }

  setAttributes(path: DrivePath, attributes: number): void {
    const known = this.meet(path);
    this.attempt("setAttributes", path, () => this.inner.setAttributes(path, attributes));
    if (known) known.touched = true;
  }

  private move(from: DrivePath, to: DrivePath, work: () => void): void {
    const known = this.meet(from);
    this.meet(to);
    this.attempt("rename", from, work);
    this.put(from, null);
    this.put(to, known ?? null);
  }

  /** Looks at each step of a path. */
  private meet(path: DrivePath): KnownEntry | undefined {
    let known: KnownEntry | undefined = this.log.root;
    for (let length = 1; known && length <= path.length; length++) {
      const start = path.slice(0, length);
      known = this.log.see(known, start, this.inner.stat(start));
    }
    return known;
  }

  /** For a change that the guest has made, and will make in the replay too. */
  private put(path: DrivePath, known: KnownEntry | null): void {
    this.meet(path.slice(0, -1))?.children.set(path[path.length - 1], known);
    if (known) known.touched = true;
  }

  private adopt(path: DrivePath): KnownEntry | undefined {
    const entry = this.inner.stat(path);
    const known = entry && new KnownEntry(entry);
    this.put(path, known ?? null);
    return known;
  }

  private watchWriting(known: KnownEntry, path: DrivePath, file: DriveFile): DriveFile {
    known.writers++;
    known.touched = true;
    return {
      get size(): number {
        return file.size;
      },
      read: (position, into) => file.read(position, into),
      write: (position, bytes) => file.write(position, bytes),
      resize: (size) => file.resize(size),
      setModified: (modified) => file.setModified(modified),
      close: () => {
        known.writers--;
        file.close();
        const entry = this.inner.stat(path);
        if (entry) this.log.seeWritten(known, entry, () => this.read(path));
      },
    };
  }

  private read(path: DrivePath): Uint8Array | undefined {
    try {
      return readFile(this.inner, path);
    } catch (error) {
      if (error instanceof DriveError) return undefined;
      throw error;
    }
  }

  /** What is missing, a replay finds missing by itself. Other refusals may be the host's own. */
  private attempt<Result>(call: RefusedCall, path: DrivePath, action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      const fault = error instanceof DriveError ? error.fault : undefined;
      if (fault !== undefined && fault !== DriveFault.FileNotFound && fault !== DriveFault.PathNotFound) {
        this.log.add({ type: "refused", path, call, fault });
      }
      throw error;
    }
  }
}
