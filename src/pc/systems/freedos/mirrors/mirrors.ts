import { bytesOfString, sameBytes } from "../../../../base/binary.js";
import { RealmodeError } from "../../../../base/errors.js";
import { type Drive, failureOf } from "../../../../drives/drive.js";
import type { DiskImage } from "../../../../loader/disk-image.js";
import { openVolumes } from "../../../../loader/volumes.js";
import { FileMirror } from "./file-mirror.js";
import { layOutDisk } from "./layout.js";
import type { Mirror, SavedMirror, UnsavedFile, WriteBack } from "./mirror.js";
import { SectorMirror } from "./sector-mirror.js";

export interface SavedMirrors {
  readonly drives: SavedMirror[];
  /** By description. */
  readonly systemAreas: Map<string, Uint8Array>;
}

const MOST_PROBLEMS_NAMED = 3;

function summary(problems: readonly string[]): string {
  const others = problems.length - MOST_PROBLEMS_NAMED;
  const list = [...problems.slice(0, MOST_PROBLEMS_NAMED), ...(others > 0 ? [`and ${others} more`] : [])];
  return `not every change under FreeDOS could be kept: ${list.join("; ")}`;
}

/** A hard disk with a copy of each drive, since FreeDOS reads only sectors. */
export class Mirrors {
  readonly disk: DiskImage;
  private mirrors: Mirror[];
  /** What lies outside every drive's files, and so has nowhere to go back to, as it was at the last look. */
  private systemAreas: Map<string, Uint8Array>;

  /** `restored` is the disk of a snapshot, which has the copies already. */
  constructor(
    private readonly drives: Readonly<Record<string, Drive>>,
    private readonly bootDiskette: DiskImage,
    restored?: DiskImage,
  ) {
    const { disk, isExact } = restored ? { disk: restored, isExact: [] } : layOutDisk(drives);
    this.disk = disk;
    this.mirrors = this.openMirrors(isExact.map((exact) => (exact ? null : [])));
    this.systemAreas = this.readSystemAreas();
    if (!restored) this.copyIn();
  }

  /** In the order of the partitions. */
  get letters(): string[] {
    return this.mirrors.map(({ letter }) => letter);
  }

  volume(letter: string): Drive | undefined {
    return this.mirrors.find((mirror) => mirror.letter === letter)?.volume;
  }

  /** Whether a change through one name can show under another, which the copies learn of only from `copyIn`. */
  get hasAliases(): boolean {
    const identities = this.mirrors.flatMap((mirror) => {
      const drive = this.drives[mirror.letter];
      return (mirror.save() ?? []).flatMap(({ path }) => drive.identityOf?.(path) ?? []);
    });
    const drives = Object.values(this.drives);
    return new Set(identities).size < identities.length || new Set(drives).size < drives.length;
  }

  /** Brings the disk up to date with the drives. FreeDOS must not be holding any of its sectors. */
  copyIn(): void {
    this.copyBack();
    for (const mirror of this.mirrors) {
      const failure = failureOf(() => mirror.copyIn());
      if (failure) throw new RealmodeError(`cannot copy ${mirror.letter}: to FreeDOS: ${failure}`);
    }
    this.disk.changed = false;
  }

  /** Brings the drives up to date with the disk as far as that loses nothing, then throws if anything is left over. */
  copyBack(): void {
    const problems = [...this.changedSystemAreas(), ...(this.disk.changed ? this.writeBack() : [])];
    this.disk.changed = false;
    if (problems.length > 0) throw new RealmodeError(summary(problems));
  }

  save(): SavedMirrors {
    return { drives: this.mirrors.map((mirror) => mirror.save()), systemAreas: this.systemAreas };
  }

  restore(saved: SavedMirrors, unsaved: readonly UnsavedFile[]): void {
    this.mirrors = this.openMirrors(saved.drives);
    this.systemAreas = saved.systemAreas;
    for (const mirror of this.mirrors) {
      // A copy that cannot be read is complained of when it is to be written back.
      if (mirror instanceof FileMirror) failureOf(() => mirror.noticeEarlierWriteBack(unsaved));
    }
  }

  private openMirrors(saved: readonly SavedMirror[]): Mirror[] {
    const sources = Object.entries(this.drives);
    const volumes = openVolumes(this.disk);
    if (volumes.length !== sources.length) throw new RealmodeError("FreeDOS's disk has lost its partitions");
    return sources.map(([letter, source], index) => {
      const [agreed, volume] = [saved[index], volumes[index]];
      if (agreed !== null) return new FileMirror(letter, source, volume, agreed);
      if (source.volume?.sectorCount === volume.volume.sectorCount)
        return new SectorMirror(letter, source, source.volume, volume);
      throw new RealmodeError(`FreeDOS's copy of ${letter}: is of another disk`);
    });
  }

  private writeBack(): string[] {
    const damages: string[] = [];
    const writeBacks: WriteBack[] = [];
    for (const mirror of this.mirrors) {
      const damage = failureOf(() => {
        mirror.volume.check("it", "its changes are dropped");
        writeBacks.push(mirror.beginWriteBack());
      });
      if (damage) damages.push(`${mirror.letter}: was not written (${damage})`);
    }
    // What could not be stored may be the only other copy of a file that the guest deleted.
    const isAllStored = writeBacks.map((writeBack) => writeBack.store()).every(Boolean) && damages.length === 0;
    if (isAllStored) for (const writeBack of writeBacks) writeBack.remove();
    return [...damages, ...writeBacks.flatMap((writeBack) => writeBack.finish())];
  }

  private readSystemAreas(): Map<string, Uint8Array> {
    const areas = new Map<string, Uint8Array>([
      ["the boot sector of FreeDOS's own diskette", this.bootDiskette.readSectors(0, 1).slice()],
      ["the master boot record", this.disk.readSectors(0, 1).slice()],
    ]);
    for (const { letter, volume } of this.mirrors.filter((mirror) => mirror instanceof FileMirror)) {
      areas.set(`the boot sector of ${letter}:`, volume.volume.readSectors(0, 1).slice());
      areas.set(`the label of ${letter}:`, bytesOfString(volume.label));
    }
    return areas;
  }

  private changedSystemAreas(): string[] {
    const before = this.systemAreas;
    this.systemAreas = this.readSystemAreas();
    return [...this.systemAreas]
      .filter(([name, bytes]) => !sameBytes(before.get(name) ?? bytes, bytes))
      .map(([name]) => `${name} was changed only on a copy`);
  }
}
