import { viewOf } from "../../base/binary.js";
import {
  clusterCount,
  dataSector,
  type FatParameters,
  FIRST_CLUSTER,
  MAX_FAT12_CLUSTERS,
  SECTOR_BYTES,
} from "./layout.js";

const FREE = 0;
const END_OF_CHAIN = 0xffff;

/**
 * The file allocation table, read and written in place. It keeps no copy, since a guest may also write the sectors, and
 * trusts no link, since a guest may write anything.
 */
export class Clusters {
  readonly count: number;
  readonly clusterBytes: number;
  /** Where the search for a free cluster starts. */
  nextToTry = FIRST_CLUSTER;
  private readonly view: DataView;
  private readonly isFat12: boolean;
  private readonly tableOffsets: readonly number[];
  private readonly dataOffset: number;

  constructor(
    private readonly bytes: Uint8Array,
    parameters: FatParameters,
  ) {
    const { reservedSectors, sectorsPerFat, fatCount, sectorsPerCluster } = parameters;
    this.view = viewOf(bytes);
    this.isFat12 = clusterCount(parameters) <= MAX_FAT12_CLUSTERS;
    const tableEntries = Math.floor((sectorsPerFat * SECTOR_BYTES) / (this.isFat12 ? 1.5 : 2));
    this.count = Math.min(clusterCount(parameters), tableEntries - FIRST_CLUSTER);
    this.clusterBytes = sectorsPerCluster * SECTOR_BYTES;
    this.dataOffset = dataSector(parameters) * SECTOR_BYTES;
    this.tableOffsets = Array.from(
      { length: fatCount },
      (_, copy) => (reservedSectors + copy * sectorsPerFat) * SECTOR_BYTES,
    );
  }

  exists(cluster: number): boolean {
    return cluster >= FIRST_CLUSTER && cluster < FIRST_CLUSTER + this.count;
  }

  offsetOf(cluster: number): number {
    return this.dataOffset + (cluster - FIRST_CLUSTER) * this.clusterBytes;
  }

  /** The number that a cluster at this place would have, whether or not there is one. */
  at(offset: number): number {
    return FIRST_CLUSTER + Math.floor((offset - this.dataOffset) / this.clusterBytes);
  }

  isTaken(cluster: number): boolean {
    return this.exists(cluster) && this.next(cluster) !== FREE;
  }

  /** What follows a cluster; at the end of a chain, a number that is no cluster. */
  next(cluster: number): number {
    const word = this.view.getUint16(this.tableOffsets[0] + this.entryOffset(cluster), true);
    if (!this.isFat12) return word;
    return cluster & 1 ? word >> 4 : word & 0xfff;
  }

  /** A loop is cut off once the chain is as long as the disk. */
  chain(first: number): number[] {
    const chain: number[] = [];
    for (let at = first; this.exists(at) && chain.length < this.count; at = this.next(at)) chain.push(at);
    return chain;
  }

  /** Takes a cluster, zeroes it and links it after `last`, if that is a cluster. Undefined if the disk is full. */
  allocate(last = FREE): number | undefined {
    for (let tried = 0; tried < this.count; tried++) {
      const cluster = this.exists(this.nextToTry) ? this.nextToTry : FIRST_CLUSTER;
      this.nextToTry = cluster + 1;
      if (this.next(cluster) !== FREE || cluster === last) continue;
      this.link(cluster, END_OF_CHAIN);
      if (this.exists(last)) this.link(last, cluster);
      this.bytes.fill(0, this.offsetOf(cluster), this.offsetOf(cluster + 1));
      return cluster;
    }
    return undefined;
  }

  release(first: number): void {
    for (const cluster of this.chain(first)) this.link(cluster, FREE);
  }

  endChainAt(cluster: number): void {
    this.release(this.next(cluster));
    this.link(cluster, END_OF_CHAIN);
  }

  countFree(): number {
    let free = 0;
    for (let cluster = FIRST_CLUSTER; this.exists(cluster); cluster++) if (this.next(cluster) === FREE) free++;
    return free;
  }

  /** The first two entries of a new table hold the media byte and no links. */
  writeMediaByte(media: number): void {
    this.link(0, 0xff00 | media);
    this.link(1, END_OF_CHAIN);
  }

  private entryOffset(cluster: number): number {
    return this.isFat12 ? cluster + (cluster >> 1) : cluster * 2;
  }

  private link(cluster: number, next: number): void {
    const shift = this.isFat12 && cluster & 1 ? 4 : 0;
    const mask = (this.isFat12 ? 0xfff : 0xffff) << shift;
    for (const table of this.tableOffsets) {
      const offset = table + this.entryOffset(cluster);
      this.view.setUint16(offset, (this.view.getUint16(offset, true) & ~mask) | ((next << shift) & mask), true);
    }
  }
}
