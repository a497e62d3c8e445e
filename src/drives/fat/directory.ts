import { Attribute, DriveError, DriveFault } from "../drive.js";
import { isShortName } from "../names.js";
import type { Clusters } from "./clusters.js";
import { ENTRY_BYTES, type FatParameters, rootSector, SECTOR_BYTES } from "./layout.js";
import { LONG_NAME_ATTRIBUTES, Slot, SlotMark } from "./slot.js";

const MAX_SLOTS = 0x10000;

/** One directory with an index of its names. It must be read anew once anything else has written its sectors. */
export class FatDirectory {
  readonly slots = new Map<string, Slot>();
  label = "";
  private readonly offsets: number[] = [];
  /** Where each offset stands in `offsets`. */
  private readonly indexes = new Map<number, number>();
  private lastCluster: number | undefined;
  /** No slot before this one is free. */
  private firstFree = 0;

  /** The root has no first cluster. */
  constructor(
    private readonly bytes: Uint8Array,
    parameters: FatParameters,
    private readonly clusters: Clusters,
    firstCluster?: number,
  ) {
    if (firstCluster === undefined) this.addSlots(rootSector(parameters) * SECTOR_BYTES, parameters.rootEntries);
    else for (const cluster of clusters.chain(firstCluster)) this.addCluster(cluster);

    for (const offset of this.offsets) {
      if (bytes[offset] === SlotMark.EndOfDirectory) break;
      const slot = new Slot(bytes, offset);
      if (bytes[offset] === SlotMark.Deleted || slot.attributes === LONG_NAME_ATTRIBUTES) continue;
      const { name } = slot;
      if (slot.attributes & Attribute.VolumeLabel) this.label ||= slot.paddedName.trimEnd();
      else if (isShortName(name) && !this.slots.has(name)) this.slots.set(name, slot);
    }
  }

  inOrder(): Slot[] {
    const byOffset = new Map(Array.from(this.slots.values(), (slot) => [slot.offset, slot]));
    return this.offsets.flatMap((offset) => byOffset.get(offset) ?? []);
  }

  /** A free slot, zeroed and named. */
  add(name: string): Slot {
    const { bytes, offsets } = this;
    const isUsed = (offset: number): boolean =>
      bytes[offset] !== SlotMark.EndOfDirectory && bytes[offset] !== SlotMark.Deleted;
    while (this.firstFree < offsets.length && isUsed(offsets[this.firstFree])) this.firstFree++;
    if (this.firstFree === offsets.length) this.grow();

    const slot = new Slot(bytes, offsets[this.firstFree++]);
    // What lies behind the end mark need not be blank, so the mark moves on.
    if (slot.bytes[0] === SlotMark.EndOfDirectory && this.firstFree < offsets.length) {
      bytes[offsets[this.firstFree]] = SlotMark.EndOfDirectory;
    }
    slot.bytes.fill(0);
    slot.name = name;
    this.slots.set(name, slot);
    return slot;
  }

  remove(slot: Slot): void {
    this.dropName(slot);
    this.bytes[slot.offset] = SlotMark.Deleted;
  }

  rename(slot: Slot, name: string): void {
    this.dropName(slot);
    slot.name = name;
    this.slots.set(name, slot);
  }

  /** The slots of a long name stand before its short one, and would be orphans without it. */
  private dropName(slot: Slot): void {
    this.slots.delete(slot.name);
    let index = this.indexes.get(slot.offset) ?? -1;
    while (index > 0 && new Slot(this.bytes, this.offsets[index - 1]).attributes === LONG_NAME_ATTRIBUTES) {
      this.bytes[this.offsets[--index]] = SlotMark.Deleted;
    }
    this.firstFree = Math.min(this.firstFree, Math.max(0, index));
  }

  private grow(): void {
    const canGrow = this.lastCluster !== undefined && this.offsets.length < MAX_SLOTS;
    const cluster = canGrow ? this.clusters.allocate(this.lastCluster) : undefined;
    if (cluster === undefined) throw new DriveError(DriveFault.AccessDenied, "the directory is full");
    this.addCluster(cluster);
  }

  private addCluster(cluster: number): void {
    this.lastCluster = cluster;
    this.addSlots(this.clusters.offsetOf(cluster), this.clusters.clusterBytes / ENTRY_BYTES);
  }

  private addSlots(offset: number, count: number): void {
    for (let index = 0; index < count && this.offsets.length < MAX_SLOTS; index++) {
      const at = offset + index * ENTRY_BYTES;
      if (!this.indexes.has(at)) this.indexes.set(at, this.offsets.length);
      this.offsets.push(at);
    }
  }
}
