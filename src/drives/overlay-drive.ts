import { type Changes, compareTrees } from "./changes.js";
import type { StoredEntry } from "./files.js";
import { MemoryDrive, type SavedMemoryDrive } from "./memory-drive.js";

export interface SavedOverlayDrive extends SavedMemoryDrive {
  /** Files that have not changed share their bytes with `entries`. */
  readonly base: readonly StoredEntry[];
}

/** A writable drive over a tree that stays as it is. A file is copied when it is first written. */
export class OverlayDrive extends MemoryDrive {
  constructor(private base: readonly StoredEntry[]) {
    super();
    this.load(base);
  }

  /** What `applyChanges` needs to bring a fresh overlay of the same tree to this state. */
  changes(): Changes {
    return compareTrees(this.base, this.entries());
  }

  /** The tree without the changes. */
  original(): MemoryDrive {
    return MemoryDrive.of(this.base);
  }

  override save(): SavedOverlayDrive {
    return { ...super.save(), base: this.base };
  }

  override restore(saved: SavedOverlayDrive): void {
    super.restore(saved);
    this.base = saved.base;
  }
}
