// What an archive or image holds, in forms that can be compared.
import { createHash } from "node:crypto";
import { bytesOfString, joinBytes } from "../../base/binary.js";
import { type Drive, failureOf } from "../../drives/drive.js";
import { FatDrive } from "../../drives/fat/fat-drive.js";
import { NO_BYTES, readSoundTree, readTree, type StoredEntry } from "../../drives/files.js";
import { formatPath } from "../../drives/names.js";
import type { Medium } from "../../loader/medium.js";
import { openVolumes } from "../../loader/volumes.js";

export function digestOf(bytes: Uint8Array): string {
  return createHash("sha256").update(bytes).digest("hex");
}

/** Of the names and the bytes. */
export function digestOfTree(tree: readonly StoredEntry[]): string {
  const lines = tree.map(({ path, bytes }) => `${formatPath(path)} ${digestOf(bytes)}`);
  return digestOf(Buffer.from(lines.sort().join("\n")));
}

/** None for a disk that can only be booted. */
export function drivesOf(medium: Medium): Drive[] {
  return medium.disk ? openVolumes(medium.disk) : [medium.drive];
}

function checkChains(drive: Drive): void {
  if (drive instanceof FatDrive) drive.check("the disk", "no file is saved");
}

/** For each of a medium's drives, one file for each content. Empty files and damaged volumes are left out. */
export function filesByDigest(medium: Medium): Map<string, StoredEntry>[] {
  return drivesOf(medium)
    .filter((drive) => !failureOf(() => checkChains(drive)))
    .map((drive) => readSoundTree(drive).filter(({ bytes }) => bytes.length > 0))
    .map((files) => new Map(files.map((file) => [digestOf(file.bytes), file])));
}

/** A copy of what an image holds apart from files: boot code, labels, other partitions, and bad or lost clusters. */
export function outsideOfFiles({ disk }: Medium): Uint8Array {
  if (!disk) return NO_BYTES;
  const pieces: Uint8Array[] = [];
  let next = 0;
  for (const volume of openVolumes(disk).sort((a, b) => a.fileSectors.first - b.fileSectors.first)) {
    const { first, end } = volume.fileSectors;
    pieces.push(disk.readSectors(next, Math.max(0, first - next)), bytesOfString(volume.label));
    pieces.push(volume.readOwnerlessClusters());
    next = end;
  }
  return joinBytes([...pieces, disk.readSectors(next, disk.sectorCount)]);
}

/** Why the files of an image cannot all be read, if that is so. */
export function damageTo({ drive }: Medium): string | undefined {
  return failureOf(() => checkChains(drive)) ?? failureOf(() => readTree(drive));
}
