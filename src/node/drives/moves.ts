// To DOS a move between drives is a copy and a deletion. The deletion must not be kept unless the copy is.
import { RealmodeError } from "../../base/errors.js";
import type { StoredEntry } from "../../drives/files.js";
import { HostDrive } from "../host/folder/host-drive.js";
import { removeOwnFolder } from "../host/writing.js";
import { digestOf, filesByDigest } from "./contents.js";
import { keepFilesAside } from "./files-aside.js";
import type { Mount } from "./mount.js";
import { listOfPaths } from "./notices.js";

/** The files that have left one drive and are new on an archive or image. */
interface Move {
  readonly from: Mount;
  readonly to: Mount;
  readonly files: readonly StoredEntry[];
}

const digestsOn = (mount: Mount): Set<string> => new Set(filesByDigest(mount).flatMap((files) => [...files.keys()]));

/** Ends a run with several drives so that no file is lost between two of them. Files are known by their content. */
export class Moves {
  /** What each archive and image held when the run began. */
  private readonly initial = new Map<Mount, Set<string>>();
  /** What the guest has deleted from each folder. */
  private readonly deleted = new Map<Mount, Set<string>>();
  private readonly stored = new Set<Mount>();

  /** `isSnapshotTaken` tells that even the changes that are not stored live on. */
  constructor(
    private readonly mounts: readonly Mount[],
    private readonly isSnapshotTaken: boolean,
  ) {
    for (const mount of mounts) {
      if (mount.kind !== "folder") this.initial.set(mount, digestsOn(mount));
      else if (mount.drive instanceof HostDrive) this.watchFolder(mount, mount.drive);
    }
  }

  /** The steps that `finish` every mount. One is taken after another, even if that has failed. */
  *steps(finish: (mount: Mount) => void): Generator<() => void> {
    const moves = this.find();
    const copies = new Map<Move, string>();
    const hasLost = (mount: Mount): number => Number(moves.some(({ from }) => from === mount));
    for (const mount of [...this.mounts].sort((a, b) => hasLost(a) - hasLost(b))) {
      yield () => {
        for (const move of moves.filter(({ from, to }) => from === mount && !this.stored.has(to))) {
          copies.set(move, this.keepCopy(move));
        }
        finish(mount);
        if (mount.keptBy) this.stored.add(mount);
      };
    }
    for (const [move, folder] of copies) yield () => this.settle(move, folder);
  }

  private watchFolder(mount: Mount, drive: HostDrive): void {
    const digests = new Set<string>();
    this.deleted.set(mount, digests);
    drive.oldFileRemoved.listen((bytes) => digests.add(digestOf(bytes)));
  }

  private find(): Move[] {
    const departures = this.mounts.map((from) => ({ from, gone: this.goneFrom(from) }));
    if (departures.every(({ gone }) => gone.size === 0)) return [];
    const destinations = [...this.initial].filter(([to]) => to.keptBy || !this.isSnapshotTaken);
    return destinations.flatMap(([to, initial]) =>
      filesByDigest(to).flatMap((present) => {
        const arrivals = [...present].filter(([digest]) => !initial.has(digest));
        return departures.flatMap(({ from, gone }) => {
          const files = arrivals.filter(([digest]) => gone.has(digest)).map(([, file]) => file);
          return files.length > 0 ? { from, to, files } : [];
        });
      }),
    );
  }

  /** What the host would no longer have once the mount is stored. */
  private goneFrom(mount: Mount): Set<string> {
    if (!mount.keptBy) return this.deleted.get(mount) ?? new Set();
    const present = digestsOn(mount);
    return new Set([...(this.initial.get(mount) ?? [])].filter((digest) => !present.has(digest)));
  }

  private keepCopy({ from, files }: Move): string {
    try {
      return keepFilesAside(`${from.asidePrefix}unsaved`, files);
    } catch (error) {
      if (!from.keptBy || !(error instanceof RealmodeError)) throw error;
      throw new RealmodeError(`the changes to ${from.name} are dropped, since a file has left it: ${error.message}`);
    }
  }

  private settle({ from, to, files }: Move, folder: string): void {
    if (this.stored.has(to)) return removeOwnFolder(folder);
    const names = listOfPaths(files.map(({ path }) => path));
    throw new RealmodeError(`${names} went from ${from.name} to ${to.name}, which is not stored; see ${folder}`);
  }
}
