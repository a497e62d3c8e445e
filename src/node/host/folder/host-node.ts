import { isUtf8 } from "node:buffer";
import { lstatSync, readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import { sep } from "node:path";
import { decodeCp437 } from "../../../base/cp437.js";
import { Attribute, type DrivePath } from "../../../drives/drive.js";
import { assignShortNames, upperCaseName } from "../../../drives/names.js";
import { ifPossible } from "../errors.js";

/** A host name or path with one character for each of its bytes, since names from old disks are often not UTF-8. */
export type RawName = string;

export const toRaw = (text: string): RawName => Buffer.from(text).toString("latin1");
export const toBuffer = (raw: RawName): Buffer => Buffer.from(raw, "latin1");

function toText(raw: RawName): string {
  const bytes = toBuffer(raw);
  return isUtf8(bytes) ? bytes.toString() : decodeCp437(bytes);
}

function resolve(path: RawName): RawName {
  return realpathSync.native(toBuffer(path), "latin1");
}

function lstat(path: RawName): Stats | undefined {
  return ifPossible(() => lstatSync(toBuffer(path), { throwIfNoEntry: false }));
}

function withSeparator(path: RawName): RawName {
  return path.endsWith(sep) ? path : path + sep;
}

/** A host file or folder under its short name. A guest's names only select among nodes; they never form a host path. */
export class HostNode {
  /** Both as of the last `refresh`. The path has no links in it. */
  stats!: Stats;
  realPath: RawName = "";
  /** The attributes that a host has no place for. They last for the run. */
  dosAttributes: number | undefined;

  private nodes: Map<string, HostNode> | undefined;
  /** The host name that each short name has or last had, so that a file which is deleted and made anew keeps it. */
  private hostNames: Map<string, RawName> | undefined;
  private listedAt = -1;

  private constructor(
    public name: string,
    public hostName: RawName,
    public parent: HostNode | undefined,
    private readonly isHidden: (hostName: RawName) => boolean,
  ) {}

  static root(folder: string, isHidden: (hostName: RawName) => boolean): HostNode {
    const root = new HostNode("", "", undefined, isHidden);
    root.realPath = resolve(toRaw(folder));
    root.stats = statSync(toBuffer(root.realPath));
    return root;
  }

  /** The entry in its folder, which may be a link. */
  get entryPath(): Buffer {
    return toBuffer(this.parent?.pathOf(this.hostName) ?? this.realPath);
  }

  get keptAttributes(): number {
    return this.dosAttributes ?? (this.stats.isFile() ? Attribute.Archive : 0);
  }

  pathOf(hostName: RawName): RawName {
    return withSeparator(this.realPath) + hostName;
  }

  /** What a new entry with this short name is called on the host. */
  hostNameFor(name: string): RawName {
    return this.hostNames?.get(name) ?? toRaw(name);
  }

  child(name: string): HostNode | undefined {
    if (!this.parent) this.refresh();
    if (this.listedAt !== this.stats.mtimeMs || this.hasUnlisted(name)) this.readFolder();
    const node = this.nodes?.get(name) ?? (name.includes(" ") ? this.childWithSpaces(name) : undefined);
    return node?.refresh() ? node : undefined;
  }

  /** In order of short name. */
  children(): HostNode[] {
    if (!this.parent) this.refresh();
    this.readFolder();
    return [...(this.nodes?.values() ?? [])]
      .filter((node) => node.refresh())
      .sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  childNamed(hostName: RawName): HostNode | undefined {
    this.readFolder();
    return [...(this.nodes?.values() ?? [])].find((node) => node.hostName === hostName);
  }

  /** Every entry below that has been listed, each directory before its contents. */
  *known(above: DrivePath = []): Generator<[DrivePath, HostNode]> {
    for (const [name, node] of this.nodes ?? []) {
      yield [[...above, name], node];
      yield* node.known([...above, name]);
    }
  }

  /** Lists the folder anew, with these short names for those of the host names that it really has. */
  relist(hostNames: ReadonlyMap<string, RawName>): void {
    this.nodes = new Map([...hostNames].map(([name, raw]) => [name, new HostNode(name, raw, this, this.isHidden)]));
    this.readFolder();
    for (const [name, { hostName }] of this.nodes) this.hostNames?.set(name, hostName);
  }

  /** Records an entry that the drive has just made or moved here. */
  adopt(name: string, node = new HostNode(name, "", this, this.isHidden)): HostNode {
    Object.assign(node, { name, hostName: this.hostNameFor(name), parent: this });
    this.nodes?.set(name, node);
    node.refresh();
    this.noteOwnChange();
    return node;
  }

  /** Records that the drive has just removed an entry or moved it away. */
  disown(node: HostNode): void {
    this.nodes?.delete(node.name);
    this.noteOwnChange();
  }

  /** Looks at the host again. False unless this is a plain file or folder within the drive. */
  private refresh(): boolean {
    let path: RawName | undefined = this.parent?.pathOf(this.hostName) ?? this.realPath;
    let stats = lstat(path);
    // A link is followed anew each time, because a guest that moves it changes where it leads.
    if (stats?.isSymbolicLink()) {
      path = this.followLink(path);
      stats = path === undefined ? undefined : lstat(path);
    }
    if (path === undefined || !stats || !(stats.isFile() || stats.isDirectory())) return false;
    this.stats = stats;
    this.realPath = path;
    return true;
  }

  /** Undefined if the link leaves the drive, or leads back to a folder above it and so would make the tree endless. */
  private followLink(link: RawName): RawName | undefined {
    const target = ifPossible(() => resolve(link));
    let root = "";
    for (let above = this.parent; above; above = above.parent) {
      if (above.realPath === target) return undefined;
      root = withSeparator(above.realPath);
    }
    return root && target?.startsWith(root) ? target : undefined;
  }

  /** A folder's time is too coarse to show every change, so a name that is missing is also looked for directly. */
  private hasUnlisted(name: string): boolean {
    if (this.nodes?.has(name) || /[/\\:\0]|^\.*$/.test(name)) return false;
    return [name, name.toLowerCase()].some((spelling) => lstat(this.pathOf(toRaw(spelling))));
  }

  /** A name with a space is listed under an alias, but DOS can also make and open it as it is. */
  private childWithSpaces(name: string): HostNode | undefined {
    return [...(this.nodes?.values() ?? [])].find((node) => upperCaseName(toText(node.hostName)) === name);
  }

  private noteOwnChange(): void {
    this.refresh();
    this.listedAt = this.stats.mtimeMs;
  }

  /** Entries that were there before keep their short names. */
  private readFolder(): void {
    const nodes = (this.nodes ??= new Map<string, HostNode>());
    const hostNames = (this.hostNames ??= new Map<string, RawName>());
    const listing = ifPossible(() => readdirSync(toBuffer(this.realPath), "latin1")) ?? [];
    const fresh = new Set(listing.filter((hostName) => !this.isHidden(hostName)));
    for (const [name, node] of nodes) if (!fresh.delete(node.hostName)) nodes.delete(name);

    const rawNames = new Map(Array.from(fresh, (hostName) => [toText(hostName), hostName]));
    for (const [longName, name] of assignShortNames(rawNames.keys(), (name) => nodes.has(name))) {
      const hostName = rawNames.get(longName) as RawName;
      nodes.set(name, new HostNode(name, hostName, this, this.isHidden));
      hostNames.set(name, hostName);
    }
    this.listedAt = this.stats.mtimeMs;
  }
}
