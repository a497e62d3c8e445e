import { image } from "../../../../firmware/freedos/image.js";
import { encodeCp437 } from "../../../base/cp437.js";
import { RealmodeError } from "../../../base/errors.js";
import { removeEntry } from "../../../drives/changes.js";
import type { Drive } from "../../../drives/drive.js";
import { writeFile } from "../../../drives/files.js";
import type { DiskImage } from "../../../loader/disk-image.js";
import { openImage } from "../../../loader/medium.js";
import { imageBytes } from "../../../services/firmware.js";

const FIRST_PROCESS = "REALMODE.COM";
const CONFIGURATION = [
  // Do not wait for F5 or F8, which would also take a key that is meant for the program.
  "SWITCHES=/N",
  "BREAK=OFF",
  "FILES=40",
  "BUFFERS=20",
  "LASTDRIVE=Z",
  `SHELL=A:\\${FIRST_PROCESS}`,
];

export interface BootDisk {
  readonly disk: DiskImage;
  readonly drive: Drive;
}

/** A copy of a FreeDOS boot diskette that starts our first process instead of its own shell. */
export function prepareBootDisk(bytes: Uint8Array, name: string): BootDisk {
  const medium = openImage(new Uint8Array(bytes), name);
  const { disk, drive, bootable } = medium;
  if (disk?.kind !== "diskette" || !bootable || !drive.stat(["KERNEL.SYS"]) || !drive.stat(["COMMAND.COM"])) {
    throw new RealmodeError(`${name} is not a FreeDOS boot diskette with KERNEL.SYS and COMMAND.COM in its root`);
  }
  for (const file of ["CONFIG.SYS", "FDCONFIG.SYS", "AUTOEXEC.BAT", "FDAUTO.BAT"]) removeEntry(drive, [file]);
  writeFile(drive, ["CONFIG.SYS"], encodeCp437(CONFIGURATION.map((line) => `${line}\r\n`).join("")));
  writeFile(drive, [FIRST_PROCESS], imageBytes(image).subarray(0, image.labels.start - image.labels.program));
  return { disk, drive };
}
