import { joinBytes } from "../../base/binary.js";
import { RealmodeError } from "../../base/errors.js";
import type { Signal } from "../../base/events.js";
import {
  Attribute,
  type DosTimestamp,
  type DriveEntry,
  DriveError,
  DriveFault,
  type DriveFile,
  type DrivePath,
  type DriveSpace,
  type Volume,
} from "../drive.js";
import { walk } from "../files.js";
import { formatPath } from "../names.js";
import { EARLIEST_TIMESTAMP } from "../timestamp.js";
import { CHANGEABLE_ATTRIBUTES, isDirectory, TreeDrive } from "../tree-drive.js";
import { Clusters } from "./clusters.js";
import { FatDirectory } from "./directory.js";
import { FatFile } from "./fat-file.js";
import { ENTRY_BYTES, type FatParameters, FIRST_CLUSTER, SECTOR_BYTES } from "./layout.js";
import { Slot } from "./slot.js";

/** The disk that a volume lies on. */
export interface FatDisk extends Volume {
  readonly writeProtected: boolean;
  /** Counts the writes that went to the sectors and not through a drive. */
  readonly revision: number;
  readonly sectorChanged: Signal<[sector: number]>;
  changed: boolean;
}

export interface SavedFatDrive {
  readonly bytes: Uint8Array;
  readonly nextCluster: number;
}

/** A FAT12 or FAT16 volume, changed in place, so that its sectors and its files always agree. */
export class FatDrive extends TreeDrive<Slot> {
  readonly volume: Volume;
  protected readonly root = new Slot(new Uint8Array(ENTRY_BYTES), 0);
  private readonly bytes: Uint8Array;
  private readonly clusters: Clusters;
  /** By first cluster. */
  private readonly directories = new Map<number | undefined, FatDirectory>();
  /** By the offset of the slot. */
  private readonly files = new Map<number, FatFile>();
  private revision: number;

  constructor(
    private readonly disk: FatDisk,
    private readonly firstSector: number,
    private readonly parameters: FatParameters,
  ) {
    super();
    const sectorCount = parameters.totalSectors;
    const room = (first: number): number => Math.max(0, sectorCount - first);
    this.volume = {
      sectorCount,
      readSectors: (first, count) => disk.readSectors(firstSector + first, Math.min(count, room(first))),
      writeSectors: (first, bytes) => {
        this.beforeWrite();
        disk.writeSectors(firstSector + first, bytes.subarray(0, room(first) * SECTOR_BYTES));
      },
    };
    this.bytes = this.volume.readSectors(0, sectorCount);
    this.clusters = new Clusters(this.bytes, parameters);
    this.revision = disk.revision;
    this.root.attributes = Attribute.Directory;
    this.root.modified = EARLIEST_TIMESTAMP;
  }

  get label(): string {
    return this.directory(this.root).label;
  }

  /** The sectors of the disk that hold the tables, the directories and the files. */
  get fileSectors(): { first: number; end: number } {
    const { firstSector, parameters } = this;
    return { first: firstSector + parameters.reservedSectors, end: firstSector + parameters.totalSectors };
  }

  space(): DriveSpace {
    return {
      bytesPerSector: SECTOR_BYTES,
      sectorsPerCluster: this.parameters.sectorsPerCluster,
      totalClusters: this.clusters.count,
      freeClusters: this.clusters.countFree(),
    };
  }

  /** It stays the same when the entry is renamed or moved. An empty file has 0. */
  firstClusterOf(path: DrivePath): number {
    return this.find(path)?.firstCluster ?? 0;
  }

  /** Tells of each of the volume's sectors that is altered directly, and not through a file. */
  watchSectors(listener: (sector: number) => void): void {
    this.disk.sectorChanged.listen((onDisk) => {
      const sector = onDisk - this.firstSector;
      if (sector >= 0 && sector < this.volume.sectorCount) listener(sector);
    });
  }

  isTableSector(sector: number): boolean {
    const { reservedSectors, sectorsPerFat } = this.parameters;
    return sector >= reservedSectors && sector < reservedSectors + sectorsPerFat;
  }

  /** Whether a sector lies in a free cluster, or past the last one. */
  isFreeSector(sector: number): boolean {
    const cluster = this.clusters.at(sector * SECTOR_BYTES);
    return cluster >= FIRST_CLUSTER && !this.clusters.isTaken(cluster);
  }

  /** The content of the clusters that are marked as bad or as in use, but belong to no file or directory. */
  readOwnerlessClusters(): Uint8Array {
    const { clusters, bytes } = this;
    const owned = new Set([...walk(this)].flatMap(([path]) => clusters.chain(this.firstClusterOf(path))));
    const all = Array.from({ length: clusters.count }, (_, index) => FIRST_CLUSTER + index);
    const ownerless = all.filter((cluster) => clusters.isTaken(cluster) && !owned.has(cluster));
    return joinBytes(ownerless.map((one) => bytes.subarray(clusters.offsetOf(one), clusters.offsetOf(one + 1))));
  }

  /** Refuses a volume in which a chain or the directory tree leads in a circle. */
  check(name: string, remedy = "repair it with fsck.fat"): void {
    const { clusters } = this;
    const owners = new Uint32Array(FIRST_CLUSTER + clusters.count);
    let owner = 0;
    const damaged = (path: DrivePath, fault: string): RealmodeError =>
      new RealmodeError(`${name} is damaged: the FAT chain of ${formatPath(path)} ${fault}; ${remedy}`);
    for (const [path, entry] of walk(this)) {
      owner++;
      let cluster = this.find(path)?.firstCluster ?? 0;
      for (; clusters.exists(cluster) && !owners[cluster]; cluster = clusters.next(cluster)) owners[cluster] = owner;
      if (owners[cluster] === owner) throw damaged(path, "loops");
      if (owners[cluster] && isDirectory(entry)) throw damaged(path, "loops back into another directory or file");
    }
  }

  save(): SavedFatDrive {
    return { bytes: this.bytes, nextCluster: this.clusters.nextToTry };
  }

  restore(saved: SavedFatDrive): void {
    if (saved.bytes.length !== this.bytes.length) throw new RealmodeError("the saved disk is of another size");
    this.disk.writeSectors(this.firstSector, saved.bytes);
    this.clusters.nextToTry = saved.nextCluster;
  }

  protected describe(slot: Slot): DriveEntry {
    const attributes = slot.attributes & (CHANGEABLE_ATTRIBUTES | Attribute.Directory);
    const name = slot === this.root ? "" : slot.name;
    return { name, attributes, size: isDirectory(slot) ? 0 : slot.size, modified: slot.modified };
  }

  protected child(directory: Slot, name: string): Slot | undefined {
    return this.directory(directory).slots.get(name);
  }

  protected children(directory: Slot): Slot[] {
    return this.directory(directory).inOrder();
  }

  protected addChild(directory: Slot, name: string, attributes: number, modified: DosTimestamp): Slot {
    this.beforeWrite();
    const parent = this.directory(directory);
    const slot = Object.assign(parent.add(name), { attributes, modified });
    if (!isDirectory(slot)) return slot;

    const cluster = this.clusters.allocate();
    if (cluster === undefined) {
      parent.remove(slot);
      throw new DriveError(DriveFault.AccessDenied, "the disk is full");
    }
    slot.firstCluster = cluster;
    Object.assign(this.dotSlot(cluster, "."), { name: ".", attributes, modified, firstCluster: cluster });
    Object.assign(this.dotSlot(cluster, ".."), { name: "..", attributes, modified });
    this.setParent(slot, directory);
    return slot;
  }

  protected removeChild(directory: Slot, slot: Slot): void {
    this.beforeWrite();
    const file = this.files.get(slot.offset);
    if (file) file.removed = true;
    this.files.delete(slot.offset);
    this.directory(directory).remove(slot);
    this.directories.delete(slot.firstCluster);
    this.clusters.release(slot.firstCluster);
  }

  protected moveChild(from: Slot, slot: Slot, to: Slot, name: string): void {
    this.beforeWrite();
    const [source, target] = [this.directory(from), this.directory(to)];
    if (source === target) return source.rename(slot, name);

    const moved = target.add(name);
    moved.bytes.set(slot.bytes);
    moved.name = name;
    source.remove(slot);
    if (isDirectory(moved)) this.setParent(moved, to);
    const file = this.files.get(slot.offset);
    if (!file) return;
    this.files.delete(slot.offset);
    this.files.set(moved.offset, file);
    file.slot.offset = moved.offset;
  }

  protected storeAttributes(slot: Slot, attributes: number): void {
    if (slot.attributes === attributes) return;
    this.beforeWrite();
    slot.attributes = attributes;
  }

  protected openNode({ offset }: Slot): DriveFile {
    const { bytes, clusters, files } = this;
    const file = files.get(offset) ?? new FatFile(new Slot(bytes, offset), bytes, clusters, () => this.beforeWrite());
    files.set(offset, file);
    return file;
  }

  private directory(slot: Slot): FatDirectory {
    this.catchUp();
    const cluster = slot === this.root ? undefined : slot.firstCluster;
    const { bytes, parameters, clusters, directories } = this;
    const directory = directories.get(cluster) ?? new FatDirectory(bytes, parameters, clusters, cluster);
    directories.set(cluster, directory);
    return directory;
  }

  private dotSlot(cluster: number, name: "." | ".."): Slot {
    return new Slot(this.bytes, this.clusters.offsetOf(cluster) + (name === "." ? 0 : ENTRY_BYTES));
  }

  private setParent({ firstCluster }: Slot, parent: Slot): void {
    if (this.clusters.exists(firstCluster)) this.dotSlot(firstCluster, "..").firstCluster = parent.firstCluster;
  }

  private beforeWrite(): void {
    if (this.disk.writeProtected) throw new DriveError(DriveFault.WriteProtected, "the disk is write-protected");
    this.disk.changed = true;
    this.catchUp();
  }

  /** Drops what was derived from the sectors if the guest has written them directly. */
  private catchUp(): void {
    if (this.revision === this.disk.revision) return;
    this.revision = this.disk.revision;
    this.directories.clear();
    for (const file of this.files.values()) file.forgetChain();
  }
}
