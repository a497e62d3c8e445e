import {
  chmodSync,
  closeSync,
  constants,
  lstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmdirSync,
  unlinkSync,
  utimesSync,
} from "node:fs";
import { RealmodeError } from "../../../base/errors.js";
import { Signal } from "../../../base/events.js";
import { Allowance } from "../../../drives/allowance.js";
import {
  Attribute,
  type DosTimestamp,
  type DriveEntry,
  type DriveFile,
  type DrivePath,
  type DriveSpace,
  type FolderNotes,
} from "../../../drives/drive.js";
import { noRoomFor } from "../../../drives/files.js";
import { MAX_IMAGE_BYTES } from "../../../drives/limits.js";
import { formatPath } from "../../../drives/names.js";
import { dateFromTimestamp, timestampFromDate } from "../../../drives/timestamp.js";
import { CHANGEABLE_ATTRIBUTES, isDirectory, TreeDrive } from "../../../drives/tree-drive.js";
import { Draft, ifUnchanged, type IsUnchanged, OWNER_WRITE, patiently, withReadOnly, workingName } from "../draft.js";
import { forGuest, forUser, ifPossible, ifVisible } from "../errors.js";
import { type HostPath, identityOfStats, isWritable, type RawName, toRaw } from "../paths.js";
import { HostFile, MAX_FILE_BYTES } from "./host-file.js";
import { isSetAside, setAsideSpelling } from "./host-names.js";
import { type FolderView, HostNode } from "./host-node.js";

/** In case a file has been swapped for a link or a pipe since it was looked at. */
const OPEN_CAREFULLY = constants.O_NOFOLLOW | constants.O_NONBLOCK;

/** A folder of the host. The guest sees its plain files and folders, and the links that stay inside it. */
export class HostDrive extends TreeDrive<HostNode> {
  readonly label = "";
  readonly notes = { save: () => this.saveNotes(), restore: (notes: FolderNotes) => this.restoreNotes(notes) };
  /** Gives the content of each file that the guest removes and has not made itself, if another drive could hold it. */
  readonly oldFileRemoved = new Signal<[bytes: Uint8Array]>();
  protected readonly root: HostNode;
  private readonly allowance = new Allowance();
  private readonly openFiles = new Map<HostFile, HostNode>();
  private readonly everOpened = new Set<RawName>();
  private readonly madeByGuest = new Set<HostNode>();
  private firstLoss: string | undefined;

  constructor(
    readonly folder: string,
    view: FolderView = {},
  ) {
    super();
    this.root = forUser(`open ${folder}`, () => HostNode.root(folder, view));
  }

  /** The short name of an entry in the folder itself. */
  shortNameOf(hostName: string): string | undefined {
    const name = this.root.childNamed(toRaw(hostName))?.name;
    return name !== undefined && this.find([name]) ? name : undefined;
  }

  /** Of a file or directory that the guest can see. */
  hostPath(path: DrivePath): HostPath | undefined {
    return this.find(path)?.hostPath;
  }

  hasOpened(realPath: string): boolean {
    return this.everOpened.has(toRaw(realPath));
  }

  /** The short names under which the guest may have seen a file. It has several if there are links to it. */
  namesOf(realPath: string): string[] {
    const raw = toRaw(realPath);
    return [...this.root.known()].filter(([, node]) => node.realPath === raw).map(([, { name }]) => name);
  }

  replaceFile(path: DrivePath, bytes: Uint8Array, modified: DosTimestamp): boolean {
    const old = this.find(path) && this.fileAt(path, true);
    // An open file and a file with a second name must stay the file that they are.
    if (old && (this.isOpen(old) || old.stats.nlink > 1)) return false;
    const oldSize = old?.stats.size ?? 0;
    if (bytes.length > this.allowance.largestSize(oldSize)) throw noRoomFor(path);
    const directory = old?.parent ?? this.parentForNew(path);
    // A rename needs no right to the file that it replaces, and must not get round the lack of one.
    if (!isWritable(directory.hostPath) || (old && !isWritable(old.hostPath))) return false;
    if (!old) this.allowance.takeEntry();
    const beside = old?.hostPath ?? directory.pathOf(workingName());
    const draft = forGuest(() => Draft.of(bytes, beside, old?.stats, { modified: dateFromTimestamp(modified) }));
    directory.noteOwnChange();
    try {
      this.place(path, draft);
    } catch (error) {
      draft.discard();
      throw error;
    }
    this.allowance.bytes -= bytes.length - oldSize;
    return true;
  }

  /** Makes a draft the file at a path, whose directory must exist. */
  place(path: DrivePath, draft: Draft, isUnchanged?: (hostPath: HostPath) => boolean): void {
    const old = this.find(path) && this.fileAt(path, false);
    const [directory, name] = [old?.parent ?? this.parentForNew(path), path[path.length - 1]];
    const hostName = old?.hostName ?? directory.freeHostName(name);
    const target = old?.hostPath ?? directory.pathOf(hostName);
    forGuest(() => draft.place(target, isUnchanged && (() => isUnchanged(target))));
    const node = directory.adopt(old?.name ?? name, hostName);
    if (!old || this.madeByGuest.delete(old)) this.madeByGuest.add(node);
  }

  setAside(from: DrivePath, to: DrivePath): void {
    const [node, directory, name] = [this.existing(from), this.parentForNew(to), to[to.length - 1]];
    this.moveChild(node.parent as HostNode, node, directory, name, toRaw(setAsideSpelling(name)));
  }

  setModified(path: DrivePath, modified: DosTimestamp): void {
    const [hostPath, time] = [this.hostPath(path), dateFromTimestamp(modified)];
    if (hostPath !== undefined) ifPossible(() => utimesSync(hostPath, time, time));
  }

  /** Removes a file, read-only or not. */
  removeUnchanged(path: DrivePath, isUnchanged: (hostPath: HostPath) => boolean): void {
    const node = this.fileAt(path, false);
    const directory = node.parent as HostNode;
    const check: IsUnchanged = () => isUnchanged(node.hostPath);
    forGuest(() => ifUnchanged(node.entryPath, check, () => this.removeChild(directory, node)));
    directory.noteOwnChange();
  }

  space(): DriveSpace {
    return this.allowance.space();
  }

  identityOf(path: DrivePath): string | undefined {
    const node = this.find(path);
    if (!node) return undefined;
    const stats = ifVisible(() => lstatSync(node.hostPath, { bigint: true }));
    // Some network file systems number no files.
    return stats?.ino ? identityOfStats(stats) : node.realPath;
  }

  /** Ends a run. The drive has promised the guest room, so a guest that does not check its writes is not to blame. */
  finish(): string | undefined {
    for (const file of this.openFiles.keys()) file.close();
    if (this.firstLoss) throw new RealmodeError(this.firstLoss);
    const [, leftover] = [...this.root.known()].find(([, { hostName }]) => isSetAside(hostName)) ?? [];
    return leftover && `${String(leftover.entryPath)} is left from a rename that did not finish; rename or delete it`;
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
    const hostName = directory.freeHostName(name);
    const path = directory.pathOf(hostName);
    this.allowance.takeEntry();
    forGuest(() => (isDirectory({ attributes }) ? mkdirSync(path) : closeSync(openSync(path, "wx"))));
    ifPossible(() => utimesSync(path, dateFromTimestamp(modified), dateFromTimestamp(modified)));
    const node = directory.adopt(name, hostName);
    this.madeByGuest.add(node);
    return node;
  }

  protected removeChild(directory: HostNode, node: HostNode): void {
    const path = node.entryPath;
    const stats = forGuest(() => lstatSync(path));
    const isWanted = this.oldFileRemoved.heard && !this.madeByGuest.has(node) && stats.size <= MAX_IMAGE_BYTES;
    const content = isWanted && stats.isFile() ? ifVisible(() => readFileSync(path)) : undefined;
    if (stats.isDirectory()) forGuest(() => patiently(() => rmdirSync(path)));
    else if (process.platform === "win32" && this.isOpen(node)) forGuest(() => this.unlinkOpenFile(path));
    else forGuest(() => patiently(() => unlinkSync(path)));
    directory.disown(node);
    this.madeByGuest.delete(node);
    if (content) this.oldFileRemoved.emit(content);
    this.allowance.releaseEntry(stats.isFile() ? stats.size : 0);
  }

  protected moveChild(from: HostNode, node: HostNode, to: HostNode, name: string, spelling?: RawName): void {
    const hostName = to.freeHostName(name, spelling);
    forGuest(() => patiently(() => renameSync(node.entryPath, to.pathOf(hostName))));
    from.disown(node);
    to.adopt(name, hostName, node);
  }

  protected storeAttributes(node: HostNode, attributes: number): void {
    const { stats } = node;
    const onHost = stats.isFile() ? Attribute.ReadOnly : Attribute.Directory;
    if ((attributes ^ this.describe(node).attributes) & onHost) {
      const mode = withReadOnly(stats.mode, (attributes & Attribute.ReadOnly) !== 0);
      forGuest(() => chmodSync(node.hostPath, mode));
    }
    node.dosAttributes = attributes & ~onHost;
  }

  protected openNode(node: HostNode, writable: boolean): DriveFile {
    const flags = (writable ? constants.O_RDWR : constants.O_RDONLY) | OPEN_CAREFULLY;
    const descriptor = forGuest(() => openSync(node.hostPath, flags));
    const file = new HostFile(descriptor, this.allowance, {
      written: () => (node.dosAttributes = node.keptAttributes | Attribute.Archive),
      lost: (reason) => (this.firstLoss ??= `cannot write all of ${String(node.hostPath)}: ${reason}`),
      closed: (closed) => this.openFiles.delete(closed),
    });
    this.openFiles.set(file, node);
    this.everOpened.add(node.realPath);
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

  private isOpen(node: HostNode): boolean {
    return [...this.openFiles.values()].some(({ realPath }) => realPath === node.realPath);
  }

  /** Windows may keep a deleted file's name, and with it its folder, until the file is closed. */
  private unlinkOpenFile(path: HostPath): void {
    const aside = this.root.pathOf(workingName());
    patiently(() => renameSync(path, aside));
    ifPossible(() => unlinkSync(aside));
  }
}
