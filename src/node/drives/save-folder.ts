import { join } from "node:path";
import { RealmodeError } from "../../base/errors.js";
import { byPath, type Changes, compareTrees, layOver, removeEntry } from "../../drives/changes.js";
import { Attribute, type DosTimestamp, type Drive, type DrivePath } from "../../drives/drive.js";
import { makeDirectories, readTree, type StoredEntry, walk } from "../../drives/files.js";
import { checkSize, MAX_GROWTH_BYTES } from "../../drives/limits.js";
import { treeOf } from "../../drives/memory-drive.js";
import { formatPath, toDrivePath } from "../../drives/names.js";
import { dateFromTimestamp, timestampFromDate } from "../../drives/timestamp.js";
import { isDirectory } from "../../drives/tree-drive.js";
import { Draft } from "../host/draft.js";
import { forUser, ifPossible, reasonOf, refused } from "../host/errors.js";
import { HostDrive } from "../host/folder/host-drive.js";
import { entryAt } from "../host/paths.js";
import { holdsOnly } from "../host/reading.js";
import { makeFolder, makeNumberedFolder } from "../host/writing.js";
import { listOfPaths } from "./notices.js";
import { type Manifest, MANIFEST_NAME, readManifest, updateManifest } from "./save-manifest.js";

/** Our own entries, and what macOS and Windows leave in any folder that they have shown. */
const NOT_FOR_THE_GUEST = /^(\.realmode-save\.json|drive-[a-z]\.saved|unsaved-\d+|\.DS_Store|\._.*|Thumbs\.db)$/;

/** A flush takes milliseconds, so a save of more files leaves it to the host. */
const MOST_FLUSHED_FILES = 200;

function onHost(modified: DosTimestamp): DosTimestamp {
  return timestampFromDate(dateFromTimestamp(modified));
}

function withNotes(entry: StoredEntry, { attributes, times = {} }: Manifest): StoredEntry {
  const key = formatPath(entry.path);
  const timeHolds = key in times && onHost(times[key]) === entry.modified;
  return {
    ...entry,
    attributes: entry.attributes ^ ((attributes[key] ?? 0) & ~Attribute.Directory),
    modified: timeHolds ? times[key] : entry.modified,
  };
}

function oddAttributes(entry: StoredEntry): number {
  const shown = isDirectory(entry) ? Attribute.Directory : Attribute.Archive | (entry.attributes & Attribute.ReadOnly);
  return entry.attributes ^ shown;
}

function noting(old: Manifest, { removed, written }: Changes, isInOriginal: (key: string) => boolean): Manifest {
  const changed = new Set([...removed, ...written.map(({ path }) => path)].map(formatPath));
  const renew = (notes: Record<string, number>, noteOf: (entry: StoredEntry) => number | undefined): typeof notes =>
    Object.fromEntries([
      ...Object.entries(notes).filter(([key]) => !changed.has(key)),
      ...written.map((entry) => [formatPath(entry.path), noteOf(entry)]).filter(([, note]) => note !== undefined),
    ]);
  // Without a note, such a directory is in the folder only to hold files, and stays as the archive has it.
  const isOriginalDirectory = (entry: StoredEntry): boolean =>
    isDirectory(entry) && isInOriginal(formatPath(entry.path));
  const times = renew(old.times ?? {}, ({ modified }) => (onHost(modified) === modified ? undefined : modified));
  const gone = [...old.removed.filter((key) => !changed.has(key)), ...removed.map(formatPath).filter(isInOriginal)];
  return {
    removed: gone.sort().reverse(),
    attributes: renew(old.attributes, (entry) =>
      isOriginalDirectory(entry) ? oddAttributes(entry) : oddAttributes(entry) || undefined,
    ),
    times: Object.keys(times).length > 0 ? times : undefined,
  };
}

/** The folder of `--save`: the files in it lie over a drive, and the files that the guest changes go into it. */
export class SaveFolder {
  private readonly host: HostDrive;
  /** The paths that the archive or image itself has. */
  private readonly original: Set<string>;
  /** By path, what the folder held at the start. Only that may be replaced or removed. */
  private readonly found: Map<string, StoredEntry>;
  private readonly start: StoredEntry[];
  /** The files that are written but not yet in their places. */
  private readonly drafts = new Map<StoredEntry, Draft>();
  private readonly failures: { path: DrivePath; reason: string }[] = [];

  constructor(
    private readonly folder: string,
    private readonly drive: Drive,
  ) {
    makeFolder(folder, `save to ${folder}`);
    this.host = new HostDrive(folder, { hidden: NOT_FOR_THE_GUEST, exactNames: true });
    this.original = forUser(
      "read the drive to be saved",
      () => new Set(Array.from(walk(drive), ([path]) => formatPath(path))),
    );
    this.found = byPath(forUser(`use the files saved in ${folder}`, () => this.layOver()));
    this.start = forUser("read the drive to be saved", () => treeOf(drive));
  }

  /** Stores what the guest has changed, once. Wherever a kill stops this, each file is the old one or the new. */
  store(): void {
    const current = forUser(`save to ${this.folder}`, () => treeOf(this.drive));
    const changes = compareTrees(this.start, current);
    if (changes.removed.length + changes.written.length === 0) return;
    const flush = changes.written.length <= MOST_FLUSHED_FILES;
    // All are written before any is replaced, so that a full disk does not leave half of a set of files.
    for (const entry of changes.written) this.attempt(entry.path, () => this.draft(entry, flush));
    if (this.failures.length === 0) this.commit(changes);
    // The host has moved the time of each directory that was written to.
    for (const { path, modified } of current.filter(isDirectory))
      ifPossible(() => this.host.setModified(path, modified));
    if (this.failures.length > 0) throw this.complaint(changes);
  }

  private layOver(): StoredEntry[] {
    const manifest = readManifest(this.folder);
    let size = 0;
    for (const [, entry] of walk(this.host)) checkSize(`${this.folder} holds`, (size += entry.size), MAX_GROWTH_BYTES);
    const found = readTree(this.host).map((entry) => withNotes(entry, manifest));
    const isMereHolder = (entry: StoredEntry): boolean => {
      const original = this.drive.stat(entry.path);
      return (
        isDirectory(entry) && !!original && isDirectory(original) && !(formatPath(entry.path) in manifest.attributes)
      );
    };
    const written = found.filter((entry) => !isMereHolder(entry));
    try {
      layOver(this.drive, { removed: manifest.removed.map(toDrivePath), written });
    } catch (error) {
      throw error instanceof RealmodeError ? refused(error.message) : error;
    }
    return found;
  }

  private draft(entry: StoredEntry, flush: boolean): void {
    if (isDirectory(entry)) return;
    const old = this.found.has(formatPath(entry.path)) ? this.host.hostPath(entry.path) : undefined;
    const replaces = old === undefined ? undefined : entryAt(old);
    const finish = {
      modified: dateFromTimestamp(entry.modified),
      readOnly: (entry.attributes & Attribute.ReadOnly) !== 0,
      flush,
    };
    const beside = join(this.folder, MANIFEST_NAME);
    this.drafts.set(entry, Draft.of(entry.bytes, beside, replaces?.isFile() ? replaces : undefined, finish));
  }

  /** New names come first and removals last, so that a renamed file is never missing under both names. */
  private commit({ removed, written }: Changes): void {
    const [gone, fresh] = [new Set(removed.map(formatPath)), new Set(written.map(({ path }) => formatPath(path)))];
    const before = byPath(this.start);
    /** Whether a file and a directory have changed places, at this path or above it. */
    const changesKind = (path: DrivePath): boolean =>
      path.map((_, depth) => formatPath(path.slice(0, depth + 1))).some((key) => gone.has(key) && fresh.has(key));
    const isNew = ({ path }: StoredEntry): boolean => !before.has(formatPath(path));
    const plain = written.filter(({ path }) => !changesKind(path));

    this.placeAll([...plain.filter(isNew), ...plain.filter((entry) => !isNew(entry))]);
    this.removeAll(removed.filter(changesKind));
    this.placeAll(written.filter(({ path }) => changesKind(path)));
    this.removeAll(removed.filter((path) => !changesKind(path)));
  }

  private placeAll(entries: readonly StoredEntry[]): void {
    const written = entries.filter((entry) => {
      const known = [this.found.get(formatPath(entry.path))?.bytes, entry.bytes];
      return this.attempt(entry.path, () => this.place(this.host, entry, known));
    });
    this.note({ removed: [], written });
  }

  private place(host: HostDrive, entry: StoredEntry, known: (Uint8Array | undefined)[] = []): void {
    const { path, modified } = entry;
    const draft = this.drafts.get(entry);
    const directory = isDirectory(entry) ? path : path.slice(0, -1);
    makeDirectories(host, directory, modified);
    if (draft) host.place(path, draft, (hostPath) => holdsOnly(hostPath, ...known));
    else if (!isDirectory(host.stat(path) ?? entry)) throw refused("something else has made a file of that name");
    this.drafts.delete(entry);
  }

  /** The manifest goes first, or the file of the archive would show from under a saved one that is removed. */
  private removeAll(paths: readonly DrivePath[]): void {
    // What is to be removed may be the only other copy of a file that could not be stored.
    if (this.failures.length > 0 || !this.note({ removed: paths, written: [] })) return;
    for (const path of paths) {
      const known = this.found.get(formatPath(path))?.bytes;
      this.attempt(path, () => {
        const entry = this.host.stat(path);
        if (!entry || isDirectory(entry)) removeEntry(this.host, path);
        else this.host.removeUnchanged(path, (hostPath) => holdsOnly(hostPath, known));
      });
    }
  }

  private note(changes: Changes): boolean {
    if (changes.removed.length + changes.written.length === 0) return true;
    const update = (old: Manifest): Manifest => noting(old, changes, (key) => this.original.has(key));
    return this.attempt([MANIFEST_NAME], () => updateManifest(this.folder, update));
  }

  private attempt(path: DrivePath, step: () => void): boolean {
    try {
      step();
      return true;
    } catch (error) {
      this.failures.push({ path, reason: error instanceof RealmodeError ? error.message : reasonOf(error) });
      return false;
    }
  }

  /** Moves the drafts that have no place into a folder of their own, and gives that if any got there. */
  private keepAside(): string | undefined {
    const aside = this.drafts.size > 0 ? ifPossible(() => makeNumberedFolder(this.folder, "unsaved")) : undefined;
    if (aside !== undefined) {
      const host = new HostDrive(aside, { exactNames: true });
      for (const entry of [...this.drafts.keys()]) ifPossible(() => this.place(host, entry));
    }
    for (const draft of this.drafts.values()) draft.discard();
    return aside;
  }

  private complaint({ removed }: Changes): RealmodeError {
    const drafted = [...this.drafts.keys()];
    const aside = this.keepAside();
    const kept = drafted.filter((entry) => !this.drafts.has(entry)).map(({ path }) => path);
    const parts = [
      `cannot save ${listOfPaths(this.failures.map(({ path }) => path))} to ${this.folder}: ${this.failures[0].reason}`,
      kept.length > 0 && `the guest's ${listOfPaths(kept)} can be found in ${aside}`,
      removed.length > 0 && "what the guest deleted may still be there",
    ];
    return new RealmodeError(parts.filter(Boolean).join("; "));
  }
}
