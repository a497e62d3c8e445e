import { DriveError, DriveFault, type DriveSpace } from "./drive.js";
import { MAX_ENTRIES, MAX_GROWTH_BYTES } from "./limits.js";

const BYTES_PER_SECTOR = 512;
const SECTORS_PER_CLUSTER = 4;
const CLUSTER_BYTES = BYTES_PER_SECTOR * SECTORS_PER_CLUSTER;
/**
 * Before DOS 4 no disk had more than 65,535 sectors. Programs of that time overflow on more: PC-SIG's SD.COM stops with
 * a divide error, and others find the disk full. So the drive claims 32 MB, however much it will take.
 */
const TOTAL_CLUSTERS = 16_000;
const MOST_FREE_CLUSTERS = 15_000;

/** What a guest may still add to a drive that has no size of its own. Deleting gives room back. */
export class Allowance {
  constructor(
    public bytes = MAX_GROWTH_BYTES,
    public entries = MAX_ENTRIES,
  ) {}

  /** How many of `length` bytes can be written at `position` in a file of `size` bytes. */
  fit(size: number, position: number, length: number): number {
    return Math.max(0, Math.min(length, this.largestSize(size) - position));
  }

  largestSize(size: number): number {
    return size + Math.max(0, this.bytes);
  }

  takeEntry(): void {
    if (this.entries <= 0) throw new DriveError(DriveFault.AccessDenied, "the drive has no room for another file");
    this.entries--;
  }

  releaseEntry(size: number): void {
    this.entries++;
    this.bytes += size;
  }

  space(): DriveSpace {
    return {
      bytesPerSector: BYTES_PER_SECTOR,
      sectorsPerCluster: SECTORS_PER_CLUSTER,
      totalClusters: TOTAL_CLUSTERS,
      freeClusters: Math.min(MOST_FREE_CLUSTERS, Math.floor(this.largestSize(0) / CLUSTER_BYTES)),
    };
  }
}
