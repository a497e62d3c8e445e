// A snapshot replaces all that an archive or image holds. With --write or --save that would reach the host.
import { sameBytes } from "../../base/binary.js";
import { RealmodeError } from "../../base/errors.js";
import { type Drive, DriveError } from "../../drives/drive.js";
import { readFile, readSoundTree, type StoredEntry } from "../../drives/files.js";
import { OverlayDrive } from "../../drives/overlay-drive.js";
import { isDirectory } from "../../drives/tree-drive.js";
import type { Pc } from "../../pc/pc.js";
import { forUser } from "../host/errors.js";
import { realPathOf } from "../host/paths.js";
import { keepReplaced } from "../host/writing.js";
import { drivesOf, outsideOfFiles } from "./contents.js";
import { keepFilesAside } from "./files-aside.js";
import { driveSeenBy, type Mount } from "./mount.js";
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

/** Whether a snapshot's run began with what a medium holds now, be it under saved files. */
function beganWith(savedOrigin: string | undefined, presentOrigin: string | undefined): boolean {
  const present = presentOrigin?.split(" ").at(-1);
  return savedOrigin?.split(" ").some((digest) => digest === present) ?? false;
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

  /** Refuses the restored machine if keeping its drive would destroy what the snapshot never knew. May give a notice. */
  finish(snapshot: string, pc: Pc): string | undefined {
    const { mount, origin } = this;
    const lost = this.lostFiles(pc.setup?.system === "freedos" ? driveSeenBy(pc, mount) : undefined);
    const isAllThere = lost.length === 0 && sameBytes(this.outside, outsideOfFiles(mount));
    // The snapshot has brought the origin of its own run. A medium that is still just that has nothing newer.
    const savedOrigin = mount.origin?.();
    const isSafe = isAllThere || beganWith(savedOrigin, origin?.());
    if (isSafe || mount.keptBy) mount.origin = origin;
    if (isSafe || !mount.keptBy) return undefined;

    const loss = lost.length > 0 ? listOfPaths(lost.map(({ path }) => path)) : "its boot sector or other sectors";
    if (savedOrigin !== undefined) {
      throw new RealmodeError(
        `${mount.name} is newer than ${snapshot} or is another ${mount.kind}, and ${mount.keptBy} would lose ${loss}; ` +
          `leave ${mount.keptBy} out, or give a copy from the time of the snapshot`,
      );
    }
    // Format 1 has no origin, so the guest's own changes cannot be told from newer work.
    const copy = this.keepCopy(lost);
    return copy && `${snapshot} replaces or removes ${loss} on ${mount.name}; what was there is kept in ${copy}`;
  }

  private keepCopy(lost: readonly StoredEntry[]): string | undefined {
    const { name, keptBy, asidePrefix } = this.mount;
    if (keptBy === "--write") return forUser(`keep a copy of ${name}`, () => keepReplaced(realPathOf(name)));
    return lost.length > 0 ? keepFilesAside(`${asidePrefix}replaced`, lost) : undefined;
  }

  /** FreeDOS works on a copy, which may be ahead of the medium. */
  private lostFiles(copy: Drive | undefined): StoredEntry[] {
    const drives = drivesOf(this.mount);
    return this.files.flatMap((files, index) => {
      const drive = drives.at(index);
      const known = [
        drive,
        index === 0 ? copy : undefined,
        drive instanceof OverlayDrive ? drive.original() : undefined,
      ];
      return files.filter((file) => !known.some((one) => holds(one, file)));
    });
  }
}
