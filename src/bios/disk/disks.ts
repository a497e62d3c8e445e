import { RealmodeError } from "../../base/errors.js";
import { hex } from "../../base/numbers.js";
import type { Persistent } from "../../base/state.js";
import { DiskImage, DisketteDriveType, type SavedDisk } from "../../loader/disk-image.js";

export const FIRST_HARD_DISK = 0x80;
const DISKETTE_UNITS = [0, 1];
const HARD_DISK_UNITS = [0x80, 0x81, 0x82, 0x83];

interface SavedDisks {
  images: Map<number, SavedDisk>;
  swapped: number[];
}

/** The disks in the machine, by their BIOS unit numbers. */
export class Disks implements Persistent<SavedDisks> {
  /** The diskette drives whose door has been opened since the guest last asked. */
  readonly swapped = new Set<number>();
  /** Makes drive B: exist although it is empty. */
  secondDriveFitted = false;
  private images = new Map<number, DiskImage>();

  /** Drive A: is there even when empty. */
  get disketteDriveCount(): number {
    return this.secondDriveFitted || this.images.has(1) ? 2 : 1;
  }

  get hardDiskCount(): number {
    return HARD_DISK_UNITS.findLastIndex((unit) => this.images.has(unit)) + 1;
  }

  get(unit: number): DiskImage | undefined {
    return this.images.get(unit);
  }

  /** Undefined where there is no such diskette drive. */
  driveType(unit: number): DisketteDriveType | undefined {
    return unit < this.disketteDriveCount ? (this.get(unit)?.driveType ?? DisketteDriveType.Drive1440K) : undefined;
  }

  attach(unit: number, image: DiskImage | undefined): void {
    if (!DISKETTE_UNITS.includes(unit) && !HARD_DISK_UNITS.includes(unit)) {
      throw new RealmodeError(`there is no disk unit ${hex(unit, 2)}h; a PC takes two diskettes and four hard disks`);
    }
    if (unit < FIRST_HARD_DISK) this.swapped.add(unit);
    if (image) this.images.set(unit, image);
    else this.images.delete(unit);
  }

  save(): SavedDisks {
    return {
      images: new Map([...this.images].map(([unit, image]) => [unit, image.save()])),
      swapped: [...this.swapped],
    };
  }

  restore(saved: SavedDisks): void {
    const before = this.images;
    this.images = new Map();
    for (const [unit, disk] of saved.images) {
      const attached = before.get(unit);
      const fits = attached?.bytes.length === disk.bytes.length;
      const image = fits ? attached : new DiskImage(new Uint8Array(disk.bytes.length), disk.kind, disk.geometry);
      image.restore(disk);
      this.images.set(unit, image);
    }
    this.swapped.clear();
    for (const unit of saved.swapped) this.swapped.add(unit);
  }
}
