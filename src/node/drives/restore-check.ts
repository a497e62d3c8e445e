// A snapshot replaces all that an archive or image holds. With --write or --save that would reach the host.
import { sameBytes } from "../../base/binary.js";
import { RealmodeError } from "../../base/errors.js";
import { type Drive, DriveError } from "../../drives/drive.js";
import { readFile, readSoundTree, type StoredEntry } from "../../drives/files.js";
import { OverlayDrive } from "../../drives/overlay-drive.js";
import { isDirectory } from "../../drives/tree-drive.js";
import type { Pc } from "../../pc/pc.js";
import { drivesOf, outsideOfFiles } from "./contents.js";
import type { Mount } from "./mount.js";
import { listOfPaths } from "./notices.js";

function holds(drive: Drive | undefined, entry: StoredEntry): boolean {
  const twin = drive?.stat(entry.path);
  if (!drive || twin?.size !== entry.bytes.length || isDirectory(twin)) return false;
  try {
    return sameBytes(readFile(drive, entry.path), entry.bytes);
  } catch (error) {
    if (error instanceof DriveError) return false;
    throw error;
  }
}

/** Notes what a medium holds before a snapshot is restored onto it, to tell afterwards whether any of that is lost. */
export class RestoreCheck {
  private readonly files: StoredEntry[][];
  private readonly outside: Uint8Array;
  private readonly origin: Mount["origin"];

  constructor(private readonly mount: Mount) {
    this.files = drivesOf(mount).map((drive) => readSoundTree(drive).filter((entry) => !isDirectory(entry)));
    this.outside = outsideOfFiles(mount);
    this.origin = mount.origin;
  }

  /** Refuses the restored machine if keeping its drive would destroy what the snapshot never knew. */
  finish(snapshot: string, { setup, system }: Pc): void {
    const { mount, origin } = this;
    const letter = Object.entries(setup?.sources ?? {}).find(([, source]) => source === mount)?.[0];
    const loss = this.loss(letter && setup?.system === "freedos" ? system.drive(letter) : undefined);
    // The snapshot has brought the origin of its own run. A medium that is still just that has nothing newer.
    if (!loss || (mount.origin?.() ?? "none") === origin?.()) {
      mount.origin = origin;
    } else if (mount.keptBy) {
      throw new RealmodeError(
        `${mount.name} is newer than ${snapshot} or is another ${mount.kind}, and ${mount.keptBy} would lose ${loss}; ` +
          `leave ${mount.keptBy} out, or give a copy from the time of the snapshot`,
      );
    }
  }

  /** FreeDOS works on a copy, which may be ahead of the medium. */
  private loss(copy: Drive | undefined): string | undefined {
    const drives = drivesOf(this.mount);
    const lost = this.files.flatMap((files, index) => {
      const drive = drives.at(index);
      const known = [
        drive,
        index === 0 ? copy : undefined,
        drive instanceof OverlayDrive ? drive.original() : undefined,
      ];
      return files.filter((file) => !known.some((one) => holds(one, file)));
    });
    if (lost.length > 0) return listOfPaths(lost.map(({ path }) => path));
    return sameBytes(this.outside, outsideOfFiles(this.mount)) ? undefined : "its boot sector or other sectors";
  }
}
