import { encodeCp437 } from "../base/cp437.js";
import { Allowance } from "./allowance.js";
import { Attribute, type DosTimestamp, type Drive, type DriveEntry, type DriveFile, type DriveSpace } from "./drive.js";
import { NO_BYTES, readTree, shortenTree, type StoredEntry } from "./files.js";
import { EARLIEST_TIMESTAMP } from "./timestamp.js";
import { isDirectory, TreeDrive } from "./tree-drive.js";

/** Contents by path, such as `{ "src/main.c": "..." }`. Text is stored in code page 437; "name/" is a directory. */
export type FileContents = Readonly<Record<string, Uint8Array | string>>;

export interface SavedMemoryDrive {
  readonly label: string;
  readonly entries: readonly StoredEntry[];
  readonly spareBytes: number;
  readonly spareEntries: number;
}

class MemoryNode {
  readonly children?: Map<string, MemoryNode>;
  size: number;
  /** Bytes that came from outside or were handed out are copied before the next write. */
  shared = true;
  /** A deleted file that is still open takes no more writes, since nothing would count them. */
  removed = false;

  constructor(
    public name: string,
    public attributes: number,
    public modified: DosTimestamp,
    public buffer: Uint8Array = NO_BYTES,
  ) {
    this.size = buffer.length;
    if (isDirectory(this)) this.children = new Map();
  }
}

class MemoryFile implements DriveFile {
  constructor(
    private readonly node: MemoryNode,
    private readonly allowance: Allowance,
    private readonly drive: { changed: boolean },
  ) {}

  get size(): number {
    return this.node.size;
  }

  read(position: number, into: Uint8Array): number {
    const bytes = this.node.buffer.subarray(position, Math.min(this.size, position + into.length));
    into.set(bytes);
    return bytes.length;
  }

  write(position: number, bytes: Uint8Array): number {
    const count = this.allowance.fit(this.size, position, bytes.length);
    if (count === 0 || this.node.removed) return 0;
    this.resize(Math.max(this.size, position + count));
    this.node.buffer.set(bytes.subarray(0, count), position);
    return count;
  }

  resize(size: number): void {
    const { node, allowance } = this;
    const largest = allowance.largestSize(node.size);
    if (size > largest || node.removed) return;
    if (node.shared || size > node.buffer.length || size < node.buffer.length / 4) {
      const buffer = new Uint8Array(Math.min(largest, size > node.size ? Math.max(size, node.size * 2) : size));
      buffer.set(node.buffer.subarray(0, Math.min(size, node.size)));
      node.buffer = buffer;
      node.shared = false;
    } else {
      node.buffer.fill(0, size, node.size);
    }
    allowance.bytes -= size - node.size;
    node.size = size;
    node.attributes |= Attribute.Archive;
    this.drive.changed = true;
  }

  setModified(modified: DosTimestamp): void {
    this.node.modified = modified;
    this.drive.changed = true;
  }

  close(): void {}
}

/** A drive that lives in memory. It never writes into the arrays that it is given, so many drives can share them. */
export class MemoryDrive extends TreeDrive<MemoryNode> {
  label = "";
  /** Set by every write. Whoever keeps the changes clears it. */
  changed = false;
  protected readonly root = new MemoryNode("", Attribute.Directory, EARLIEST_TIMESTAMP);
  private readonly allowance = new Allowance();

  constructor(files: FileContents = {}, modified = EARLIEST_TIMESTAMP) {
    super();
    const entries = Object.entries(files).map(([path, content]) => ({
      path,
      attributes: /[/\\]$/.test(path) ? Attribute.Directory : Attribute.Archive,
      modified,
      bytes: typeof content === "string" ? encodeCp437(content) : content,
    }));
    this.load(shortenTree(entries));
  }

  /** Each directory must come before its contents. */
  static of(entries: readonly StoredEntry[]): MemoryDrive {
    const drive = new MemoryDrive();
    drive.load(entries);
    return drive;
  }

  /** The whole tree, without copying any file. */
  entries(): StoredEntry[] {
    const entries: StoredEntry[] = [];
    const visit = (directory: MemoryNode, above: readonly string[]): void => {
      for (const node of this.children(directory)) {
        const { name, attributes, modified, buffer, size } = node;
        const path = [...above, name];
        node.shared = true;
        entries.push({ path, attributes, modified, bytes: size === buffer.length ? buffer : buffer.subarray(0, size) });
        visit(node, path);
      }
    };
    visit(this.root, []);
    return entries;
  }

  save(): SavedMemoryDrive {
    const { bytes, entries } = this.allowance;
    return { label: this.label, entries: this.entries(), spareBytes: bytes, spareEntries: entries };
  }

  /** Files that were open must be opened again. */
  restore(saved: SavedMemoryDrive): void {
    this.label = saved.label;
    this.allowance.bytes = saved.spareBytes;
    this.allowance.entries = saved.spareEntries;
    this.load(saved.entries);
    this.changed = true;
  }

  space(): DriveSpace {
    return this.allowance.space();
  }

  protected load(entries: readonly StoredEntry[]): void {
    this.root.children?.clear();
    for (const entry of entries) this.place(entry);
  }

  /** Adds or replaces an entry, at no cost to the room that the guest has. */
  protected place({ path, attributes, modified, bytes }: StoredEntry): void {
    const name = path[path.length - 1];
    this.find(path.slice(0, -1))?.children?.set(name, new MemoryNode(name, attributes, modified, bytes));
  }

  protected describe({ name, attributes, size, modified }: MemoryNode): DriveEntry {
    return { name, attributes, size, modified };
  }

  protected child(directory: MemoryNode, name: string): MemoryNode | undefined {
    return directory.children?.get(name);
  }

  protected children(directory: MemoryNode): MemoryNode[] {
    return [...(directory.children?.values() ?? [])];
  }

  protected addChild(directory: MemoryNode, name: string, attributes: number, modified: DosTimestamp): MemoryNode {
    this.allowance.takeEntry();
    const node = new MemoryNode(name, attributes, modified);
    directory.children?.set(name, node);
    this.changed = true;
    return node;
  }

  protected removeChild(directory: MemoryNode, node: MemoryNode): void {
    directory.children?.delete(node.name);
    node.removed = this.changed = true;
    this.allowance.releaseEntry(node.size);
  }

  protected moveChild(from: MemoryNode, node: MemoryNode, to: MemoryNode, name: string): void {
    from.children?.delete(node.name);
    node.name = name;
    to.children?.set(name, node);
    this.changed = true;
  }

  protected storeAttributes(node: MemoryNode, attributes: number): void {
    node.attributes = attributes;
    this.changed = true;
  }

  protected openNode(node: MemoryNode): DriveFile {
    return new MemoryFile(node, this.allowance, this);
  }
}

/** Every file and directory of a drive, without copying them where that is possible. */
export function treeOf(drive: Drive): StoredEntry[] {
  return drive instanceof MemoryDrive ? drive.entries() : readTree(drive);
}
