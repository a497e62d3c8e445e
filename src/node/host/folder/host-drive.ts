import {
  chmodSync,
  closeSync,
  constants,
  lstatSync,
  mkdirSync,
  openSync,
  renameSync,
  rmdirSync,
  unlinkSync,
  utimesSync,
} from "node:fs";
import { Allowance } from "../../../drives/allowance.js";
import {
  Attribute,
  type DosTimestamp,
  type DriveEntry,
  DriveError,
  DriveFault,
  type DriveFile,
  type DrivePath,
  type DriveSpace,
  type FolderNotes,
} from "../../../drives/drive.js";
import { formatPath } from "../../../drives/names.js";
import { dateFromTimestamp, timestampFromDate } from "../../../drives/timestamp.js";
import { CHANGEABLE_ATTRIBUTES, isDirectory, TreeDrive } from "../../../drives/tree-drive.js";
import { forGuest, forUser, ifPossible } from "../errors.js";
import { HostFile, MAX_FILE_BYTES } from "./host-file.js";
import { HostNode, toBuffer, toRaw } from "./host-node.js";

const OWNER_WRITE = 0o200;
const ANY_WRITE = 0o222;
/** In case a file has been swapped for a link or a pipe since it was looked at. */
const OPEN_CAREFULLY = constants.O_NOFOLLOW | constants.O_NONBLOCK;

/** A folder of the host. The guest sees its plain files and folders, and the links that stay inside it. */
export class HostDrive extends TreeDrive<HostNode> {
  readonly label = "";
  readonly notes = { save: () => this.saveNotes(), restore: (notes: FolderNotes) => this.restoreNotes(notes) };
  protected readonly root: HostNode;
  private readonly allowance = new Allowance();
  private readonly openFiles = new Set<HostFile>();

  /** Host names that match `hidden` are left out. */
  constructor(
    readonly folder: string,
    hidden?: RegExp,
  ) {
    super();
    this.root = forUser(`open ${folder}`, () => HostNode.root(folder, (name) => hidden?.test(name) ?? false));
  }

  /** The short name of an entry in the folder itself. */
  shortNameOf(hostName: string): string | undefined {
    const name = this.root.childNamed(toRaw(hostName))?.name;
    return name !== undefined && this.find([name]) ? name : undefined;
  }

  /** Where a file is or would be on the host, if its directory exists. */
  hostPath(path: DrivePath): Buffer | undefined {
    const directory = this.find(path.slice(0, -1));
    const raw = this.find(path)?.realPath ?? directory?.pathOf(directory.hostNameFor(path[path.length - 1]));
    return raw === undefined ? undefined : toBuffer(raw);
  }

  space(): DriveSpace {
    return this.allowance.space();
  }

  identityOf(path: DrivePath): string | undefined {
    const node = this.find(path);
    if (!node) return undefined;
    const stats = ifPossible(() => lstatSync(toBuffer(node.realPath), { bigint: true }));
    // Some network file systems number no files.
    return stats?.ino ? `${stats.dev}:${stats.ino}` : node.realPath;
  }

  closeFiles(): void {
    for (const file of this.openFiles) file.close();
  }

  protected describe(node: HostNode): DriveEntry {
    const { name, stats, keptAttributes } = node;
    const modified = timestampFromDate(new Date(stats.mtimeMs));
    if (stats.isDirectory()) return { name, attributes: keptAttributes | Attribute.Directory, size: 0, modified };
    const attributes = keptAttributes | (stats.mode & OWNER_WRITE ? 0 : Attribute.ReadOnly);
    return { name, attributes, size: Math.min(stats.size, MAX_FILE_BYTES), modified };
  }

  protected child(directory: HostNode, name: string): HostNode | undefined {
    return directory.child(name);
  }

  protected children(directory: HostNode): HostNode[] {
    return directory.children();
  }

  protected addChild(directory: HostNode, name: string, attributes: number, modified: DosTimestamp): HostNode {
    const path = this.freePath(directory, name);
    this.allowance.takeEntry();
    forGuest(() => (isDirectory({ attributes }) ? mkdirSync(path) : closeSync(openSync(path, "wx"))));
    ifPossible(() => utimesSync(path, dateFromTimestamp(modified), dateFromTimestamp(modified)));
    return directory.adopt(name);
  }

  protected removeChild(directory: HostNode, node: HostNode): void {
    const path = node.entryPath;
    const stats = forGuest(() => lstatSync(path));
    forGuest(() => (stats.isDirectory() ? rmdirSync(path) : unlinkSync(path)));
    directory.disown(node);
    this.allowance.releaseEntry(stats.isFile() ? stats.size : 0);
  }

  protected moveChild(from: HostNode, node: HostNode, to: HostNode, name: string): void {
    forGuest(() => renameSync(node.entryPath, this.freePath(to, name)));
    from.disown(node);
    to.adopt(name, node);
  }

  protected storeAttributes(node: HostNode, attributes: number): void {
    const { stats } = node;
    const onHost = stats.isFile() ? Attribute.ReadOnly : Attribute.Directory;
    if ((attributes ^ this.describe(node).attributes) & onHost) {
      const mode = attributes & Attribute.ReadOnly ? stats.mode & ~ANY_WRITE : stats.mode | OWNER_WRITE;
      forGuest(() => chmodSync(toBuffer(node.realPath), mode));
    }
    node.dosAttributes = attributes & ~onHost;
  }

  protected openNode(node: HostNode, writable: boolean): DriveFile {
    const flags = (writable ? constants.O_RDWR : constants.O_RDONLY) | OPEN_CAREFULLY;
    const file = new HostFile(
      forGuest(() => openSync(toBuffer(node.realPath), flags)),
      this.allowance,
      () => (node.dosAttributes = node.keptAttributes | Attribute.Archive),
      (closed) => this.openFiles.delete(closed),
    );
    this.openFiles.add(file);
    return file;
  }

  private saveNotes(): FolderNotes {
    const entries = [...this.root.known()].flatMap(([path, { hostName, dosAttributes, name, stats }]) => {
      const usual = stats?.isFile() ? Attribute.Archive : 0;
      const attributes = dosAttributes === undefined || dosAttributes === usual ? null : dosAttributes;
      return attributes !== null || name.includes("~") ? [{ path, hostName, attributes }] : [];
    });
    return { spareBytes: this.allowance.bytes, spareEntries: this.allowance.entries, entries };
  }

  private restoreNotes({ spareBytes, spareEntries, entries }: FolderNotes): void {
    Object.assign(this.allowance, { bytes: spareBytes, entries: spareEntries });
    const directories = new Map<string, { path: DrivePath; hostNames: Map<string, string> }>();
    for (const { path, hostName } of entries) {
      const key = formatPath(path.slice(0, -1));
      const directory = directories.get(key) ?? { path: path.slice(0, -1), hostNames: new Map() };
      directories.set(key, directory);
      directory.hostNames.set(path[path.length - 1], hostName);
    }
    const outermostFirst = [...directories.values()].sort((a, b) => a.path.length - b.path.length);
    for (const { path, hostNames } of outermostFirst) this.find(path)?.relist(hostNames);
    for (const { path, attributes } of entries) {
      const node = this.find(path);
      if (node && attributes !== null) node.dosAttributes = attributes & CHANGEABLE_ATTRIBUTES;
    }
  }

  /** A name that looks free to the guest may be held by something that it is not shown. */
  private freePath(directory: HostNode, name: string): Buffer {
    const path = toBuffer(directory.pathOf(directory.hostNameFor(name)));
    if (ifPossible(() => lstatSync(path, { throwIfNoEntry: false }))) {
      throw new DriveError(DriveFault.AccessDenied, `the name ${name} is taken on the host`);
    }
    return path;
  }
}
