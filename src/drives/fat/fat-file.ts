import { Attribute, type DosTimestamp, DriveError, DriveFault, type DriveFile } from "../drive.js";
import type { Clusters } from "./clusters.js";
import type { Slot } from "./slot.js";

/** All opens of one file share one of these. Its directory entry is up to date after every call. */
export class FatFile implements DriveFile {
  /** A deleted file that is still open is empty and takes no writes. */
  removed = false;
  private chain: number[] | undefined;

  constructor(
    readonly slot: Slot,
    private readonly bytes: Uint8Array,
    private readonly clusters: Clusters,
    private readonly beforeWrite: () => void,
  ) {}

  get size(): number {
    return this.removed ? 0 : Math.min(this.slot.size, this.bytes.length);
  }

  read(position: number, into: Uint8Array): number {
    const count = Math.max(0, Math.min(into.length, this.size - position));
    if (count > 0 && position + count > this.capacity) {
      throw new DriveError(DriveFault.GeneralFailure, `the FAT chain of ${this.slot.name} is shorter than the file`);
    }
    this.eachPiece(position, count, (piece, done) => into.set(piece, done));
    return count;
  }

  write(position: number, bytes: Uint8Array): number {
    if (this.removed || bytes.length === 0) return 0;
    this.beforeWrite();
    const end = Math.min(position + bytes.length, this.reserve(position + bytes.length));
    const count = Math.max(0, end - position);
    this.setSize(count > 0 ? Math.max(this.size, end) : this.size);
    this.eachPiece(position, count, (piece, done) => piece.set(bytes.subarray(done, done + piece.length)));
    return count;
  }

  resize(size: number): void {
    if (this.removed) return;
    this.beforeWrite();
    this.setSize(this.reserve(size) >= size ? size : this.size);
  }

  setModified(modified: DosTimestamp): void {
    if (this.removed) return;
    this.beforeWrite();
    this.slot.modified = modified;
  }

  /** The chain is kept, since a log file is opened again for every line. */
  close(): void {}

  /** For when the sectors may have been written behind the file's back. */
  forgetChain(): void {
    this.chain = undefined;
  }

  private get links(): number[] {
    return (this.chain ??= this.clusters.chain(this.slot.firstCluster));
  }

  private get capacity(): number {
    return this.links.length * this.clusters.clusterBytes;
  }

  /** Lengthens the chain towards a size, as far as the disk allows, and returns what it then holds. */
  private reserve(size: number): number {
    while (this.capacity < size) {
      const cluster = this.clusters.allocate(this.links.at(-1));
      if (cluster === undefined) break;
      if (this.links.push(cluster) === 1) this.slot.firstCluster = cluster;
    }
    return this.capacity;
  }

  /** Zeroes what the file gains and gives back the clusters that it does not need. */
  private setSize(size: number): void {
    const { links, clusters, slot } = this;
    this.eachPiece(this.size, Math.min(size, this.capacity) - this.size, (piece) => piece.fill(0));
    const needed = Math.ceil(size / clusters.clusterBytes);
    if (needed === 0) {
      clusters.release(slot.firstCluster);
      slot.firstCluster = 0;
    } else if (needed < links.length) {
      clusters.endChainAt(links[needed - 1]);
    }
    links.length = Math.min(links.length, needed);
    slot.size = size;
    slot.attributes |= Attribute.Archive;
  }

  private eachPiece(position: number, count: number, visit: (piece: Uint8Array, done: number) => void): void {
    const { clusterBytes } = this.clusters;
    for (let done = 0; done < count;) {
      const within = (position + done) % clusterBytes;
      const start = this.clusters.offsetOf(this.links[Math.floor((position + done) / clusterBytes)]) + within;
      const length = Math.min(count - done, clusterBytes - within);
      visit(this.bytes.subarray(start, start + length), done);
      done += length;
    }
  }
}
