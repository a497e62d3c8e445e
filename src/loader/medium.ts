import { RealmodeError } from "../base/errors.js";
import type { Drive } from "../drives/drive.js";
import { MemoryDrive } from "../drives/memory-drive.js";
import { OverlayDrive } from "../drives/overlay-drive.js";
import { type DiskImage, openDiskImage } from "./disk-image.js";
import { checkProgram } from "./executable.js";
import { extensionOf, identify } from "./identify.js";
import { canBoot, openVolumes } from "./volumes.js";

/** A folder, archive or disk image, opened. */
export interface Medium {
  readonly kind: "folder" | "archive" | "image";
  readonly name: string;
  /** Reading this throws if the medium is an image with no FAT volume, which can only be booted. */
  readonly drive: Drive;
  /** A hard disk's further partitions. */
  readonly moreDrives: readonly Drive[];
  /** The sectors that the drives lie on. */
  readonly disk?: DiskImage;
  readonly bootable: boolean;
  /**
   * A digest of the content with which the run began, if that is known. A snapshot carries it on. If saved files lay
   * over an image, the digest of the bare image and a blank come first.
   */
  origin?: () => string | undefined;
}

export function mediumOf(kind: "folder" | "archive", name: string, drive: Drive): Medium {
  return { kind, name, drive, moreDrives: [], bootable: false };
}

/** The guest's writes go into `bytes`. */
export function openImage(bytes: Uint8Array, name: string): Medium {
  return mediumOfDisk(openDiskImage(bytes, name), name);
}

export function mediumOfDisk(disk: DiskImage, name: string): Medium {
  const volumes = openVolumes(disk);
  for (const volume of volumes) volume.check(name);
  return {
    kind: "image",
    name,
    disk,
    bootable: canBoot(disk),
    moreDrives: volumes.slice(1),
    get drive(): Drive {
      if (volumes.length > 0) return volumes[0];
      throw new RealmodeError(`${name} holds no FAT12 or FAT16 file system, so it cannot be a drive`);
    },
  };
}

/** Opens an archive or an image. A lone program becomes a folder that holds it. */
export async function openMedium(bytes: Uint8Array, name: string): Promise<Medium> {
  switch (identify(bytes, name, bytes.length)) {
    case "image":
      return openImage(bytes, name);
    case "archive": {
      const { unpackArchive } = await import("./archives/unpack.js");
      return mediumOf("archive", name, new OverlayDrive(await unpackArchive(bytes, name)));
    }
    case "program":
      if (extensionOf(name) !== "bat") checkProgram(bytes, name);
      return mediumOf("folder", name, new MemoryDrive({ [name.replace(/^.*[/\\]/, "")]: bytes }));
  }
}
