import { join } from "node:path";
import { RealmodeError } from "../../../base/errors.js";
import { byPath, type Changes, compareTrees, removeEntry } from "../../../drives/changes.js";
import { Attribute, type DrivePath } from "../../../drives/drive.js";
import { makeDirectories, type StoredEntry } from "../../../drives/files.js";
import { formatPath } from "../../../drives/names.js";
import { dateFromTimestamp } from "../../../drives/timestamp.js";
import { isDirectory } from "../../../drives/tree-drive.js";
import { Draft } from "../../host/draft.js";
import { ifPossible, reasonOf, refused } from "../../host/errors.js";
import { HostDrive } from "../../host/folder/host-drive.js";
import { entryAt } from "../../host/paths.js";
import { holdsOnly } from "../../host/reading.js";
import { makeFolder, makeNumberedFolder } from "../../host/writing.js";
import { listOfPaths } from "../notices.js";
import { MANIFEST_NAME, updateManifest } from "./manifest.js";
import { noting } from "./notes.js";

/** A flush takes milliseconds, so a save of more files leaves it to the host. */
const MOST_FLUSHED_FILES = 200;

/** How things stood when a save folder was opened. */
export interface Opening {
  /** The paths that the archive or image itself has. */
  readonly original: ReadonlySet<string>;
  /** By path, what the folder held. Only that may be replaced or removed. */
  readonly found: ReadonlyMap<string, StoredEntry>;
  /** The drive with the folder laid over it. */
  readonly start: readonly StoredEntry[];
}

/** Puts one run's changes into a save folder. Wherever a kill stops that, each file is the old one or the new. */
export class Storing {
  /** The files that are written but not yet in their places. */
  private readonly drafts = new Map<StoredEntry, Draft>();
  private readonly failures: { path: DrivePath; reason: string }[] = [];

  constructor(
    private readonly host: HostDrive,
    private readonly opening: Opening,
  ) {}

  store(current: readonly StoredEntry[]): void {
    const { host, failures } = this;
    const changes = compareTrees(this.opening.start, current);
    if (changes.removed.length + changes.written.length === 0) return;
    makeFolder(host.folder, `save to ${host.folder}`);
    // All are written before any is replaced, so that a full disk does not leave half of a set of files.
    const files = changes.written.filter((entry) => !isDirectory(entry));
    for (const file of files) this.attempt(file.path, () => this.draft(file, files.length <= MOST_FLUSHED_FILES));
    if (failures.length === 0) this.commit(changes);
    // The host has moved the time of each directory that was written to.
    for (const { path, modified } of current.filter(isDirectory)) ifPossible(() => host.setModified(path, modified));
    if (failures.length > 0) throw this.complaint(changes);
  }

  private draft(file: StoredEntry, flush: boolean): void {
    const { path, bytes, modified, attributes } = file;
    const oldPath = this.foundAt(path) && this.host.hostPath(path);
    const old = oldPath ? entryAt(oldPath) : undefined;
    const finish = { modified: dateFromTimestamp(modified), readOnly: (attributes & Attribute.ReadOnly) !== 0, flush };
    const beside = join(this.host.folder, MANIFEST_NAME);
    this.drafts.set(file, Draft.of(bytes, beside, old?.isFile() ? old : undefined, finish));
  }

  /** New names come first and removals last, so that a renamed file is never missing under both names. */
  private commit({ removed, written }: Changes): void {
    const [before, gone, fresh] = [byPath(this.opening.start), new Set(removed.map(formatPath)), byPath(written)];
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
    const written: StoredEntry[] = [];
    for (const entry of entries) if (this.attempt(entry.path, () => this.place(this.host, entry))) written.push(entry);
    this.note({ removed: [], written });
  }

  private place(host: HostDrive, entry: StoredEntry): void {
    const { path, modified, bytes } = entry;
    const draft = this.drafts.get(entry);
    makeDirectories(host, draft ? path.slice(0, -1) : path, modified);
    if (draft) host.place(path, draft, (hostPath) => holdsOnly(hostPath, this.foundAt(path)?.bytes, bytes));
    else if (!isDirectory(host.stat(path) ?? entry)) throw refused("something else has made a file of that name");
    this.drafts.delete(entry);
  }

  /** The manifest goes first, or the file of the archive would show from under a saved one that is removed. */
  private removeAll(paths: readonly DrivePath[]): void {
    // What is to be removed may be the only other copy of a file that could not be stored.
    if (this.failures.length > 0 || !this.note({ removed: paths, written: [] })) return;
    for (const path of paths) this.attempt(path, () => this.remove(path));
  }

  private remove(path: DrivePath): void {
    const entry = this.host.stat(path);
    if (!entry || isDirectory(entry)) removeEntry(this.host, path);
    else this.host.removeUnchanged(path, (hostPath) => holdsOnly(hostPath, this.foundAt(path)?.bytes));
  }

  private note(changes: Changes): boolean {
    if (changes.removed.length + changes.written.length === 0) return true;
    const update = (): void => updateManifest(this.host.folder, (old) => noting(old, changes, this.opening.original));
    return this.attempt([MANIFEST_NAME], update);
  }

  private foundAt(path: DrivePath): StoredEntry | undefined {
    return this.opening.found.get(formatPath(path));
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

  /** Moves the drafts that have no place into a folder of their own, and says which got there. */
  private keepAside(): string | undefined {
    const drafted = [...this.drafts.keys()];
    const folder =
      drafted.length > 0 ? ifPossible(() => makeNumberedFolder(join(this.host.folder, "unsaved"))) : undefined;
    if (folder !== undefined) {
      const aside = new HostDrive(folder, { exactNames: true });
      for (const file of drafted) ifPossible(() => this.place(aside, file));
    }
    for (const draft of this.drafts.values()) draft.discard();
    const kept = drafted.filter((file) => !this.drafts.has(file)).map(({ path }) => path);
    return kept.length > 0 ? `the guest's ${listOfPaths(kept)} can be found in ${folder}` : undefined;
  }

  private complaint({ removed }: Changes): RealmodeError {
    const { failures, host } = this;
    const parts = [
      `cannot save ${listOfPaths(failures.map(({ path }) => path))} to ${host.folder}: ${failures[0].reason}`,
      this.keepAside(),
      removed.length > 0 && "what the guest deleted may still be there",
    ];
    return new RealmodeError(parts.filter(Boolean).join("; "));
  }
}
