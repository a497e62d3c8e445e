import { accessSync, constants, existsSync, mkdirSync, readFileSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { RealmodeError } from "../../base/errors.js";
import { applyChanges, compareTrees, removeEntry } from "../../drives/changes.js";
import { Attribute, type Drive, type DrivePath } from "../../drives/drive.js";
import { makeDirectories, readTree, type StoredEntry, walk } from "../../drives/files.js";
import { checkSize, MAX_GROWTH_BYTES } from "../../drives/limits.js";
import { MemoryDrive } from "../../drives/memory-drive.js";
import { formatPath, toDrivePath } from "../../drives/names.js";
import { dateFromTimestamp } from "../../drives/timestamp.js";
import { isDirectory } from "../../drives/tree-drive.js";
import { HostDrive } from "../host/folder/host-drive.js";
import { forUser } from "../host/errors.js";
import { WORKING_FILE } from "../host/draft.js";
import { writeWhole } from "../host/writing.js";

/** What plain files cannot say. Paths are DOS paths without a drive. */
interface Manifest {
  readonly version: 1;
  /** A directory comes after its contents. */
  readonly removed: readonly string[];
  /** Of the entries that are hidden or system files. */
  readonly attributes: Readonly<Record<string, number>>;
}

const MANIFEST = ".realmode-save.json";
const NOT_FOR_THE_GUEST = new RegExp(`^\\.realmode-save\\.json$|^drive-[a-z]\\.saved$|${WORKING_FILE.source}`);

/** Where the changes go of a drive that is not the first to use a folder. */
export function saveFolderOfDrive(folder: string, letter: string): string {
  return join(folder, `drive-${letter.toLowerCase()}.saved`);
}

function readManifest(path: string): Manifest {
  if (!existsSync(path)) return { version: 1, removed: [], attributes: {} };
  let manifest: Partial<Manifest> | null = null;
  try {
    manifest = JSON.parse(readFileSync(path, "utf8").trimStart()) as Partial<Manifest> | null;
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  }
  const { version, removed, attributes } = manifest ?? {};
  if (version !== undefined && version > 1) throw new RealmodeError(`${path} is from a newer realmode; upgrade`);
  if (version === 1 && Array.isArray(removed) && removed.every((name) => typeof name === "string") && attributes) {
    return { version, removed, attributes };
  }
  throw new RealmodeError(`${path} is damaged; delete it, which brings back the files that the guest deleted`);
}

function treeOf(drive: Drive): StoredEntry[] {
  return drive instanceof MemoryDrive ? drive.entries() : readTree(drive);
}

/** The folder of `--save`: the files in it lie over a drive, and the files that the guest changes go into it. */
export class SaveFolder {
  private readonly host: HostDrive;
  private readonly original: StoredEntry[];
  private stored: StoredEntry[];

  constructor(
    private readonly folder: string,
    private readonly drive: Drive,
  ) {
    forUser(`save to ${folder}`, () => {
      mkdirSync(folder, { recursive: true });
      accessSync(folder, constants.W_OK);
    });
    this.host = new HostDrive(folder, NOT_FOR_THE_GUEST);
    this.original = forUser("read the drive to be saved", () => treeOf(drive));
    forUser(`use the files saved in ${folder}`, () => this.layOver());
    this.stored = treeOf(drive);
  }

  /** Stores what has changed since the last call. Each file is replaced whole or not at all. */
  store(): void {
    forUser(`save to ${this.folder}`, () => {
      const current = treeOf(this.drive);
      const { removed, written } = compareTrees(this.stored, current);
      if (removed.length + written.length === 0) return;
      // Removals come last where they can, so that a renamed file is never missing under both names.
      for (const path of removed) if (this.isInTheWay(path)) removeEntry(this.host, path);
      for (const entry of written) this.storeEntry(entry);
      for (const path of removed) if (!this.drive.stat(path)) removeEntry(this.host, path);
      this.storeManifest(current);
      this.stored = current;
    });
  }

  /** Whether a removed entry has given its place to one of the other kind, or lies below a name that is now a file. */
  private isInTheWay(path: DrivePath): boolean {
    const here = path.map((_, depth) => this.drive.stat(path.slice(0, depth + 1)));
    return here.some((entry, depth) => entry && (depth === path.length - 1 || !isDirectory(entry)));
  }

  private layOver(): void {
    const { removed, attributes } = readManifest(join(this.folder, MANIFEST));
    let size = 0;
    for (const [, entry] of walk(this.host)) checkSize(`${this.folder} holds`, (size += entry.size), MAX_GROWTH_BYTES);
    const written = readTree(this.host).map((entry) => ({
      ...entry,
      attributes: entry.attributes | (attributes[formatPath(entry.path)] ?? 0),
    }));
    applyChanges(this.drive, { removed: removed.map(toDrivePath), written });
  }

  private storeEntry(entry: StoredEntry): void {
    const { path, bytes, modified, attributes } = entry;
    makeDirectories(this.host, isDirectory(entry) ? path : path.slice(0, -1), modified);
    if (isDirectory(entry)) return;
    const hostPath = this.host.hostPath(path) as Buffer;
    writeWhole(String(hostPath), bytes);
    utimesSync(hostPath, dateFromTimestamp(modified), dateFromTimestamp(modified));
    this.host.setAttributes(path, attributes);
  }

  private storeManifest(current: readonly StoredEntry[]): void {
    const { removed, written } = compareTrees(this.original, current);
    const unusual = written
      .map(({ path, attributes }) => [formatPath(path), attributes & (Attribute.Hidden | Attribute.System)] as const)
      .filter(([, attributes]) => attributes !== 0);
    const manifest: Manifest = {
      version: 1,
      removed: removed.map(formatPath),
      attributes: Object.fromEntries(unusual),
    };
    const path = join(this.folder, MANIFEST);
    if (removed.length + unusual.length > 0 || existsSync(path)) writeWhole(path, `${JSON.stringify(manifest)}\n`);
  }
}
