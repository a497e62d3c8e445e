import { sameBytes, wordAt } from "../../../../base/binary.js";
import type { Volume } from "../../../../drives/drive.js";
import type { FatDrive } from "../../../../drives/fat/fat-drive.js";
import { BOOT_SIGNATURE, BootField, readParameterBlock } from "../../../../drives/fat/layout.js";
import { failureOf } from "./careful-writes.js";
import type { Mirror, SavedMirror, WriteBack } from "./mirror.js";

export function allSectors(volume: Volume): Uint8Array {
  return volume.readSectors(0, volume.sectorCount);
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
    private readonly source: Volume,
    readonly volume: FatDrive,
  ) {}

  /** Only the guest writes to an image during a run. */
  copyIn(): void {}

  beginWriteBack(): WriteBack {
    const { letter, source } = this;
    const sectors = allSectors(this.volume.volume);
    let failure: string | undefined;
    return {
      store() {
        if (!sameBytes(sectors, allSectors(source))) failure = failureOf(() => source.writeSectors(0, sectors));
        return !failure;
      },
      remove() {},
      finish: () => (failure ? [`${letter}: was not written (${failure})`] : []),
    };
  }

  save(): SavedMirror {
    return null;
  }
}
