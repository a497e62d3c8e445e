import {
  Attribute,
  type DosTimestamp,
  type Drive,
  type DriveEntry,
  DriveError,
  DriveFault,
  type DriveFile,
  type DrivePath,
  type DriveSpace,
} from "./drive.js";
import { MAX_DEPTH } from "./limits.js";
import { formatPath, isShortName } from "./names.js";

/** The attributes that a program may change. */
export const CHANGEABLE_ATTRIBUTES = Attribute.ReadOnly | Attribute.Hidden | Attribute.System | Attribute.Archive;

export function isDirectory(entry: { readonly attributes: number }): boolean {
  return (entry.attributes & Attribute.Directory) !== 0;
}

function denied(path: DrivePath, reason: string): DriveError {
  return new DriveError(DriveFault.AccessDenied, `${formatPath(path) || "the root"} ${reason}`);
}

/** The rules of DOS for what may be done to which entry, over any way of storing a tree. */
export abstract class TreeDrive<Node> implements Drive {
  abstract readonly label: string;
  abstract space(): DriveSpace;

  protected abstract readonly root: Node;
  protected abstract describe(node: Node): DriveEntry;
  protected abstract child(directory: Node, name: string): Node | undefined;
  protected abstract children(directory: Node): Node[];
  /** Adds an empty file or directory under a name that is free. */
  protected abstract addChild(directory: Node, name: string, attributes: number, modified: DosTimestamp): Node;
  protected abstract removeChild(directory: Node, node: Node): void;
  protected abstract moveChild(from: Node, node: Node, to: Node, name: string): void;
  protected abstract storeAttributes(node: Node, attributes: number): void;
  protected abstract openNode(node: Node, writable: boolean): DriveFile;

  stat(path: DrivePath): DriveEntry | undefined {
    const node = this.find(path);
    return node && this.describe(node);
  }

  list(directory: DrivePath): readonly DriveEntry[] {
    return this.children(this.directoryAt(directory)).map((node) => this.describe(node));
  }

  open(path: DrivePath, writable: boolean): DriveFile {
    return this.openNode(this.fileAt(path, writable), writable);
  }

  create(path: DrivePath, attributes: number, modified: DosTimestamp): DriveFile {
    const wanted = (attributes & CHANGEABLE_ATTRIBUTES) | Attribute.Archive;
    const node = this.find(path) ? this.fileAt(path, true) : this.add(path, Attribute.Archive, modified);
    const file = this.openNode(node, true);
    try {
      this.storeAttributes(node, wanted);
      file.resize(0);
      file.setModified(modified);
      return file;
    } catch (error) {
      file.close();
      throw error;
    }
  }

  remove(path: DrivePath): void {
    this.removeChild(this.parentOf(path), this.fileAt(path, true));
  }

  rename(from: DrivePath, to: DrivePath): void {
    const node = this.existing(from);
    const target = this.parentForNew(to);
    if (from.every((name, level) => name === to[level])) throw denied(from, "cannot be moved into itself");
    this.moveChild(this.parentOf(from), node, target, to[to.length - 1]);
  }

  makeDirectory(path: DrivePath, modified: DosTimestamp): void {
    this.add(path, Attribute.Directory, modified);
  }

  removeDirectory(path: DrivePath): void {
    const node = this.directoryAt(path);
    if (path.length === 0) throw denied(path, "cannot be removed");
    if (this.children(node).length > 0) throw denied(path, "is not empty");
    this.removeChild(this.parentOf(path), node);
  }

  setAttributes(path: DrivePath, attributes: number): void {
    const node = this.existing(path);
    if (path.length === 0) throw denied(path, "has no attributes");
    const kind = this.describe(node).attributes & Attribute.Directory;
    this.storeAttributes(node, kind | (attributes & CHANGEABLE_ATTRIBUTES));
  }

  protected find(path: DrivePath): Node | undefined {
    let node: Node | undefined = this.root;
    for (const name of path) node = node && this.isDirectoryNode(node) ? this.child(node, name) : undefined;
    return node;
  }

  protected isDirectoryNode(node: Node): boolean {
    return isDirectory(this.describe(node));
  }

  private directoryAt(path: DrivePath): Node {
    const node = this.find(path);
    if (node && this.isDirectoryNode(node)) return node;
    throw new DriveError(DriveFault.PathNotFound, `there is no directory ${formatPath(path)}`);
  }

  private parentOf(path: DrivePath): Node {
    return this.directoryAt(path.slice(0, -1));
  }

  protected existing(path: DrivePath): Node {
    const node = path.length === 0 ? this.root : this.child(this.parentOf(path), path[path.length - 1]);
    if (!node) throw new DriveError(DriveFault.FileNotFound, `there is no file ${formatPath(path)}`);
    return node;
  }

  protected fileAt(path: DrivePath, toChange: boolean): Node {
    const node = this.existing(path);
    const entry = this.describe(node);
    if (isDirectory(entry)) throw denied(path, "is a directory");
    if (toChange && entry.attributes & Attribute.ReadOnly) throw denied(path, "is read-only");
    return node;
  }

  protected parentForNew(path: DrivePath): Node {
    const parent = this.parentOf(path);
    if (this.find(path)) throw denied(path, "exists already");
    if (!isShortName(path[path.length - 1]) || path.length > MAX_DEPTH) {
      throw new DriveError(DriveFault.PathNotFound, `${formatPath(path)} is not a valid DOS path`);
    }
    return parent;
  }

  private add(path: DrivePath, attributes: number, modified: DosTimestamp): Node {
    return this.addChild(this.parentForNew(path), path[path.length - 1], attributes, modified);
  }
}
