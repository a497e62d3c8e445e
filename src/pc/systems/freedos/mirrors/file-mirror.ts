import { RealmodeError } from "../../../../base/errors.js";
import { applyChanges, byPath, compareTrees } from "../../../../drives/changes.js";
import { type Drive, DriveError } from "../../../../drives/drive.js";
import type { FatDrive } from "../../../../drives/fat/fat-drive.js";
import { SECTOR_BYTES } from "../../../../drives/fat/layout.js";
import { readEntry, readTree, type StoredEntry, walk } from "../../../../drives/files.js";
import { formatPath } from "../../../../drives/names.js";
import { afterEarlierWriteBack } from "./earlier-write-back.js";
import { FileWriteBack } from "./file-write-back.js";
import type { Mirror, SavedMirror, UnsavedFile, WriteBack } from "./mirror.js";
import type { MirroredEntry } from "./origins.js";

/** A file that cannot be read counts as unchanged. */
function readWhatIsReadable(drive: Drive, before: readonly StoredEntry[]): StoredEntry[] {
  const known = byPath(before);
  return [...walk(drive)].flatMap(([path, entry]) => {
    try {
      return readEntry(drive, path, entry);
    } catch (error) {
      if (error instanceof DriveError) return known.get(formatPath(path)) ?? [];
      throw error;
    }
  });
}

/** A copy of a drive's files on a volume that was made for them. */
export class FileMirror implements Mirror {
  constructor(
    readonly letter: string,
    private readonly source: Drive,
    readonly volume: FatDrive,
    /** What the copy held when it was last compared with the drive. What differs from this is the guest's work. */
    private agreed: MirroredEntry[] = [],
  ) {}

  copyIn(): void {
    const changes = compareTrees(this.agreed, readWhatIsReadable(this.source, this.agreed));
    if (changes.removed.length + changes.written.length === 0) return;
    try {
      applyChanges(this.volume, changes);
    } finally {
      // What did not fit must not pass for something that the guest deleted.
      this.agreed = this.readCopy();
    }
  }

  beginWriteBack(): WriteBack {
    const { agreed } = this;
    this.agreed = this.readCopy();
    return new FileWriteBack(this.letter, this.source, agreed, this.agreed);
  }

  /** For a restored machine. */
  noticeEarlierWriteBack(unsaved: readonly UnsavedFile[]): void {
    this.agreed = afterEarlierWriteBack(this.source, this.agreed, this.readCopy(), unsaved) ?? this.agreed;
  }

  save(): SavedMirror {
    return this.agreed;
  }

  private readCopy(): MirroredEntry[] {
    const { volume } = this;
    const claimed = [...walk(volume)].reduce((sum, [, { size }]) => sum + size, 0);
    if (claimed > volume.volume.sectorCount * SECTOR_BYTES)
      throw new RealmodeError("its files are larger than the disk");
    return readTree(volume).map((entry) => ({ ...entry, cluster: volume.firstClusterOf(entry.path) }));
  }
}
