import { readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import { sep } from "node:path";
import { decodeCp437 } from "../../../base/cp437.js";
import { Attribute, type DrivePath } from "../../../drives/drive.js";
import { assignShortNames, upperCaseName } from "../../../drives/names.js";
import { WORKING_FILE } from "../draft.js";
import { forGuest, ifVisible, refused } from "../errors.js";
import { entryAt, fromRaw, type HostPath, type RawName, toRaw } from "../paths.js";
import { dosNameOf, isSetAside, spellingsOf } from "./host-names.js";

/** How a folder is shown to its guest. */
export interface FolderView {
  /** Host names that match are left out. */
  readonly hidden?: RegExp;
  /** Whether a name that DOS could have written is listed as it is, even if no command line could reach it. */
  readonly exactNames?: boolean;
}

function toText(raw: RawName): string {
  const name = fromRaw(raw);
  return typeof name === "string" ? name : decodeCp437(name);
}

/** As HFS+ lists every name, whichever way it was made. */
function decomposed(raw: RawName): RawName {
  return toRaw(toText(raw).normalize("NFD"));
}

function resolve(path: RawName): RawName {
  return realpathSync.native(fromRaw(path), "latin1");
}

function lstat(path: RawName): Stats | undefined {
  return ifVisible(() => entryAt(fromRaw(path)));
}

function namesIn(folder: RawName): RawName[] {
  return ifVisible(() => readdirSync(fromRaw(folder), "latin1")) ?? [];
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
  /** A name with a blank is listed under an alias, but DOS can also open it as it is. This gives the alias. */
  private aliases: Map<string, string> | undefined;
  private listedAt = -1;

  private constructor(
    public name: string,
    public hostName: RawName,
    public parent: HostNode | undefined,
    private readonly view: FolderView,
  ) {}

  static root(folder: string, view: FolderView): HostNode {
    const root = new HostNode("", "", undefined, view);
    root.realPath = resolve(toRaw(folder));
    root.stats = statSync(root.hostPath);
    return root;
  }

  /** Of the file or folder itself. */
  get hostPath(): HostPath {
    return fromRaw(this.realPath);
  }

  /** Of the entry in its folder, which may be a link. */
  get entryPath(): HostPath {
    return this.parent?.pathOf(this.hostName) ?? this.hostPath;
  }

  get keptAttributes(): number {
    return this.dosAttributes ?? (this.stats.isFile() ? Attribute.Archive : 0);
  }

  pathOf(hostName: RawName): HostPath {
    return fromRaw(this.rawPathOf(hostName));
  }

  /** What to call a new entry on the host. A name that looks free may be held by something that the guest is not shown. */
  freeHostName(name: string, preferred = this.hostNames?.get(name)): RawName {
    const spellings = spellingsOf(name);
    const next = (): RawName => toRaw(spellings.next().value);
    for (let hostName = preferred ?? next(); ; hostName = next()) {
      if (!forGuest(() => entryAt(this.pathOf(hostName)))) return hostName;
      if (namesIn(this.realPath).map(decomposed).includes(decomposed(hostName))) {
        throw refused(`the name ${name} is taken on the host by a link or a device`);
      }
    }
  }

  child(name: string): HostNode | undefined {
    if (!this.parent) this.refresh();
    const known = this.listed(name);
    if (known?.refresh()) return known;
    if (this.listedAt === this.stats.mtimeMs && !this.hasUnlisted(name)) return undefined;
    this.readFolder();
    const node = this.listed(name);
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
    this.nodes = new Map([...hostNames].map(([name, raw]) => [name, new HostNode(name, raw, this, this.view)]));
    this.readFolder();
    for (const node of this.nodes.values()) this.enter(node);
  }

  /** Records an entry that the drive has just made or moved here. */
  adopt(name: string, hostName: RawName, node = new HostNode(name, hostName, this, this.view)): HostNode {
    this.enter(Object.assign(node, { name, hostName, parent: this }));
    node.refresh();
    this.noteOwnChange();
    return node;
  }

  /** Records that the drive has just removed an entry or moved it away. */
  disown(node: HostNode): void {
    this.nodes?.delete(node.name);
    this.noteOwnChange();
  }

  /** Saves listing the folder again for a change that is known. */
  noteOwnChange(): void {
    this.refresh();
    if (this.nodes) this.listedAt = this.stats.mtimeMs;
  }

  private rawPathOf(hostName: RawName): RawName {
    return withSeparator(this.realPath) + hostName;
  }

  private listed(name: string): HostNode | undefined {
    const node = this.nodes?.get(name);
    if (node || !this.aliases?.has(name)) return node;
    const aliased = this.nodes?.get(this.aliases.get(name) as string);
    return aliased && upperCaseName(toText(aliased.hostName)) === name ? aliased : undefined;
  }

  private enter(node: HostNode): void {
    const { name, hostName } = node;
    (this.nodes ??= new Map()).set(name, node);
    if (!isSetAside(hostName)) (this.hostNames ??= new Map()).set(name, hostName);
    if (hostName.includes(" ")) (this.aliases ??= new Map()).set(upperCaseName(toText(hostName)), name);
  }

  /** Looks at the host again. False unless this is a plain file or folder within the drive. */
  private refresh(): boolean {
    let path: RawName | undefined = this.parent?.rawPathOf(this.hostName) ?? this.realPath;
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
    const target = ifVisible(() => resolve(link));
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
    return [name, name.toLowerCase()].some((spelling) => lstat(this.rawPathOf(toRaw(spelling))));
  }

  /** Entries that were there before keep their short names. */
  private readFolder(): void {
    const { hidden, exactNames = false } = this.view;
    const fresh = new Set(namesIn(this.realPath).filter((name) => !WORKING_FILE.test(name) && !hidden?.test(name)));
    const nodes = (this.nodes ??= new Map<string, HostNode>());
    const missing = [...nodes.values()].filter(({ hostName }) => !fresh.delete(hostName));
    for (const node of missing) {
      node.hostName = decomposed(node.hostName);
      if (!fresh.delete(node.hostName)) nodes.delete(node.name);
    }

    const rawNames = new Map(Array.from(fresh, (hostName) => [toText(hostName), hostName]));
    const isTaken = (name: string): boolean => nodes.has(name);
    for (const [longName, name] of assignShortNames(rawNames.keys(), isTaken, (text) => dosNameOf(text, exactNames))) {
      this.enter(new HostNode(name, rawNames.get(longName) as RawName, this, this.view));
    }
    this.listedAt = this.stats.mtimeMs;
  }
}
