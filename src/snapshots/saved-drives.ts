// Drives in a snapshot. Whatever lives in memory is carried; a folder of the host is only named.
import { RealmodeError } from "../base/errors.js";
import type { Stored } from "../base/stored/shape.js";
import type { Drive, FolderNotes } from "../drives/drive.js";
import { FatDrive } from "../drives/fat/fat-drive.js";
import { MAX_ENTRIES, MAX_GROWTH_BYTES, MAX_UNPACKED_BYTES } from "../drives/limits.js";
import { MemoryDrive, type SavedMemoryDrive } from "../drives/memory-drive.js";
import { OverlayDrive, type SavedOverlayDrive } from "../drives/overlay-drive.js";
import { DiskImage, type SavedDisk } from "../loader/disk-image.js";
import { mediumOf, mediumOfDisk } from "../loader/medium.js";
import type { Source } from "../pc/setup.js";
import type { savedSource } from "./parts/media.js";

type SavedSource = Stored<typeof savedSource>;

const DESCRIPTIONS = { folder: "a folder", memory: "files in memory", archive: "an archive", image: "a disk image" };

export function kindOf(source: Source): SavedSource["kind"] {
  if (source.disk) return "image";
  if (source.drive instanceof OverlayDrive) return "archive";
  return source.drive instanceof MemoryDrive ? "memory" : "folder";
}

function volumesOf(source: Source): FatDrive[] {
  try {
    return [source.drive, ...source.moreDrives].filter((drive) => drive instanceof FatDrive);
  } catch (error) {
    // A disk that can only be booted has none.
    if (error instanceof RealmodeError) return [];
    throw error;
  }
}

export function saveSource(source: Source): SavedSource {
  const { name, disk } = source;
  const origin = source.origin?.();
  if (disk) {
    const nextClusters = volumesOf(source).map((volume) => volume.save().nextCluster);
    return { kind: "image", name, origin, disk: disk.save(), nextClusters };
  }
  const { drive } = source;
  if (drive instanceof OverlayDrive) return { kind: "archive", name, origin, files: drive.save() };
  if (drive instanceof MemoryDrive) return { kind: "memory", name, files: drive.save() };
  if (drive.notes) return { kind: "folder", name, notes: drive.notes.save() };
  throw new RealmodeError(`cannot save ${name}, which is no folder, archive, image or drive in memory`);
}

/** Deleting what a drive came with gives room, so there may be more than it started with. */
function limitRoom<Saved extends Pick<FolderNotes, "spareBytes" | "spareEntries">>(saved: Saved): Saved {
  const spareBytes = Math.min(saved.spareBytes, MAX_GROWTH_BYTES + MAX_UNPACKED_BYTES);
  const spareEntries = Math.min(saved.spareEntries, 2 * MAX_ENTRIES);
  return { ...saved, spareBytes, spareEntries };
}

export function restoreFiles(drive: Drive | undefined, files: SavedMemoryDrive | SavedOverlayDrive): void {
  if (drive instanceof MemoryDrive) drive.restore(limitRoom(files));
}

/** It takes over the saved bytes. */
export function diskOf({ bytes, kind, geometry }: SavedDisk): DiskImage {
  return new DiskImage(bytes, kind, geometry);
}

function emptySource(letter: string, saved: SavedSource): Source {
  switch (saved.kind) {
    case "memory":
      return mediumOf("folder", saved.name, new MemoryDrive());
    case "archive":
      return mediumOf("archive", saved.name, new OverlayDrive([]));
    case "image":
      return mediumOfDisk(diskOf(saved.disk), saved.name);
    default:
      throw new RealmodeError(
        `its ${letter}: was the folder ${saved.name}, which a snapshot does not carry; give it with --drive ${letter}=PATH`,
      );
  }
}

/** `given` is what the restorer mounted under that letter. An archive or image then takes on the saved content. */
export function restoreSource(letter: string, saved: SavedSource, given: Source | undefined): Source {
  const source = given ?? emptySource(letter, saved);
  if (kindOf(source) !== saved.kind) {
    const [was, is] = [DESCRIPTIONS[saved.kind], DESCRIPTIONS[kindOf(source)]];
    throw new RealmodeError(`its ${letter}: was ${was}, but ${source.name} is ${is}`);
  }
  if (saved.kind === "image" || saved.kind === "archive") source.origin = () => saved.origin;
  if (saved.kind === "image") {
    source.disk?.restore(saved.disk);
    for (const [index, volume] of volumesOf(source).entries()) {
      volume.restore({ ...volume.save(), nextCluster: saved.nextClusters[index] });
    }
  } else if (saved.kind === "folder") {
    source.drive.notes?.restore(limitRoom(saved.notes));
  } else {
    restoreFiles(source.drive, saved.files);
  }
  return source;
}
