import { sameBytes, wordAt } from "../../../../base/binary.js";
import { type Drive, failureOf, type Volume } from "../../../../drives/drive.js";
import type { FatDrive } from "../../../../drives/fat/fat-drive.js";
import { BOOT_SIGNATURE, BootField, readParameterBlock, SECTOR_BYTES } from "../../../../drives/fat/layout.js";
import { walk } from "../../../../drives/files.js";
import { type Mirror, NOT_ALL_STORED, type SavedMirror, type WriteBack } from "./mirror.js";

/** The sectors per track and the heads, by which FreeDOS addresses the whole disk that a volume lies on. */
const TRACK_FIELDS = [BootField.SectorsPerTrack, BootField.Heads + 2] as const;

/** A boot sector with the track layout of another. */
function onTracksOf(other: Uint8Array, bootSector: Uint8Array): Uint8Array {
  const result = new Uint8Array(bootSector);
  result.set(other.subarray(...TRACK_FIELDS), BootField.SectorsPerTrack);
  return result;
}

/** Replaces a volume, or a partition that is at least as large. The target keeps its own track layout. */
export function copySectors(from: Volume, to: Volume): void {
  const pieces = [onTracksOf(to.readSectors(0, 1), from.readSectors(0, 1)), from.readSectors(1, from.sectorCount - 1)];
  for (const [first, bytes] of pieces.entries()) {
    if (!sameBytes(bytes, to.readSectors(first, bytes.length / SECTOR_BYTES))) to.writeSectors(first, bytes);
  }
}

/** On a hard disk FreeDOS believes only a signed boot sector with a parameter block, which early diskettes lack. */
export function describesItself(volume: Volume): boolean {
  const boot = volume.readSectors(0, 1);
  return wordAt(boot, BootField.Signature) === BOOT_SIGNATURE && readParameterBlock(boot) !== undefined;
}

/** An exact copy of an image's volume, so that its size, boot code, label and long names are the guest's to change. */
export class SectorMirror implements Mirror {
  constructor(
    readonly letter: string,
    private readonly source: Drive,
    private readonly sectors: Volume,
    readonly volume: FatDrive,
  ) {}

  /** Only the guest writes to an image during a run. */
  copyIn(): void {}

  /** Sectors go back all together, so if the guest has deleted anything they wait for the step that removes. */
  beginWriteBack(): WriteBack {
    const { letter, source, sectors, volume } = this;
    let isPending = true;
    let failure: string | undefined;
    const write = (): void => {
      if (isPending) failure = failureOf(() => copySectors(volume.volume, sectors));
      isPending = false;
    };
    return {
      store() {
        if ([...walk(source)].every(([path]) => volume.stat(path))) write();
        return !failure;
      },
      remove: write,
      finish() {
        if (!isPending && !failure) return [];
        copySectors(sectors, volume.volume);
        return [`${letter}: was not written (${failure ?? NOT_ALL_STORED})`];
      },
    };
  }

  save(): SavedMirror {
    return null;
  }
}
