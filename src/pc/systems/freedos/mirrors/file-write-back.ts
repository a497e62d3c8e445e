import { sameBytes } from "../../../../base/binary.js";
import { RealmodeError } from "../../../../base/errors.js";
import { type Drive, type DrivePath, failureOf } from "../../../../drives/drive.js";
import { setAside, type StoredEntry } from "../../../../drives/files.js";
import { formatPath, splitName } from "../../../../drives/names.js";
import { isDirectory } from "../../../../drives/tree-drive.js";
import * as careful from "./careful-writes.js";
import { NOT_ALL_STORED, type WriteBack } from "./mirror.js";
import { findOrigins, type MirroredEntry } from "./origins.js";
import { Place } from "./place.js";

const STEM_LENGTH = 8;

const nameOf = ({ path }: StoredEntry): string => path[path.length - 1];

/**
 * Does to a drive what the guest did to its copy. A rename stays a rename, so it takes along what the guest could not
 * see. Nothing is replaced or removed unless it is still what the guest was shown, and what cannot have its own name
 * is stored under a spare one.
 */
export class FileWriteBack implements WriteBack {
  private readonly origins: Map<MirroredEntry, MirroredEntry>;
  /** Of the entries that the drive had. */
  private readonly places = new Map<MirroredEntry, Place>();
  /** Of the guest's directories, by the path that it knows them by. */
  private readonly directories = new Map<string, Place>();
  /** The entries that the guest deleted and that are still there, each directory before its contents. */
  private readonly deleted = new Map<Place, MirroredEntry>();
  /** The files that the guest put somewhere. */
  private readonly delivered = new Map<MirroredEntry, Place>();
  private readonly guestNames: Set<string>;
  /** Worded last, when every entry has its final place. */
  private readonly problems: (() => string)[] = [];
  private isAllStored = true;

  constructor(
    private readonly letter: string,
    private readonly drive: Drive,
    before: readonly MirroredEntry[],
    private readonly after: readonly MirroredEntry[],
  ) {
    this.origins = findOrigins(before, after);
    this.guestNames = new Set(after.map(nameOf));
    const survivors = new Set(this.origins.values());

    const root = new Place();
    const known = new Map([["", root]]);
    this.directories.set("", root);
    for (const entry of before) {
      const place = new Place(known.get(formatPath(entry.path.slice(0, -1))), nameOf(entry));
      known.set(formatPath(entry.path), place);
      this.places.set(entry, place);
      if (!survivors.has(entry)) this.deleted.set(place, entry);
    }
  }

  store(): boolean {
    for (const entry of this.after) {
      const origin = this.origins.get(entry);
      const place = origin ? this.update(origin, entry) : this.add(entry);
      if (!place) continue;
      place.isFinal = true;
      if (isDirectory(entry)) this.directories.set(formatPath(entry.path), place);
    }
    return this.isAllStored;
  }

  remove(): void {
    for (const [place, old] of [...this.deleted].reverse()) {
      const failure = failureOf(() => careful.remove(this.drive, place.path, old));
      if (failure) this.report(old, "was not deleted", failure, place);
    }
    this.deleted.clear();
  }

  finish(): string[] {
    // Through a link or a second drive letter, moving or deleting one name can take another away.
    for (const [entry, place] of [...this.delivered])
      if (careful.isMissing(this.drive, place.path)) this.add(entry, place);
    for (const [place, old] of this.deleted) {
      this.report(old, "was not deleted", NOT_ALL_STORED, place);
    }
    return this.problems.map((describe) => describe());
  }

  private update(old: MirroredEntry, entry: MirroredEntry): Place | undefined {
    const place = this.places.get(old) as Place;
    const isMoved = this.directoryOf(entry)?.child(nameOf(entry)) !== place;
    const isRewritten = !sameBytes(old.bytes, entry.bytes);
    const isPut = isMoved || isRewritten || (old.cluster !== entry.cluster && old.cluster !== 0);
    const isRedated = !isDirectory(entry) && old.modified !== entry.modified;
    if (!isPut && !isRedated && old.attributes === entry.attributes) return place;
    if (careful.isMissing(this.drive, place.path)) return isPut ? this.add(entry, place) : place;

    const refusal = isMoved ? failureOf(() => this.move(place, entry)) : undefined;
    if (refusal) this.report(old, `was not renamed to ${formatPath(entry.path)}`, refusal, place);
    const failure = failureOf(() => {
      if (isRewritten) careful.rewrite(this.drive, place.path, old, entry);
      else if (isRedated) careful.redate(this.drive, place.path, old, entry);
      if (isRewritten || isRedated || old.attributes !== entry.attributes)
        careful.setAttributes(this.drive, place.path, entry);
    });
    if (failure && isRewritten) this.storeUnderSpareName(place.parent, entry, failure);
    else if (failure) this.report(entry, "did not get its time or attributes", failure);
    else if (isPut && !isDirectory(entry)) this.delivered.set(entry, place);
    return place;
  }

  /** `former` is where the entry has gone missing from. */
  private add(entry: MirroredEntry, former?: Place): Place | undefined {
    const directory = this.directoryOf(entry);
    if (!directory) return this.giveUp(entry, "its directory could not be made");
    const name = nameOf(entry);
    const failure = failureOf(() => {
      if (directory.child(name) !== former) this.makeWay(directory, name);
      careful.create(this.drive, directory.pathOf(name), entry);
    });
    if (failure) return this.storeUnderSpareName(directory, entry, failure);
    const place = former ?? new Place();
    place.moveTo(directory, name);
    if (!isDirectory(entry)) this.delivered.set(entry, place);
    return place;
  }

  private move(place: Place, entry: MirroredEntry): void {
    const directory = this.directoryOf(entry);
    if (!directory) throw new RealmodeError("its directory could not be made");
    this.makeWay(directory, nameOf(entry));
    this.drive.rename(place.path, directory.pathOf(nameOf(entry)));
    place.moveTo(directory, nameOf(entry));
  }

  /** Frees a name whose entry is yet to be moved or removed, as when two files swap names. */
  private makeWay(directory: Place, name: string): void {
    const occupant = directory.child(name);
    if (!occupant || careful.isMissing(this.drive, occupant.path)) return;
    if (occupant.isFinal) throw new RealmodeError("the name is still in use");
    const old = this.deleted.get(occupant);
    if (old) careful.checkUnchanged(this.drive, occupant.path, old);
    const spare = this.spareName(directory, name);
    setAside(this.drive, occupant.path, directory.pathOf(spare));
    occupant.moveTo(directory, spare);
  }

  private storeUnderSpareName(directory: Place, entry: MirroredEntry, reason: string): Place | undefined {
    const place = new Place();
    const failure = failureOf(() => {
      const name = this.spareName(directory, nameOf(entry));
      careful.create(this.drive, directory.pathOf(name), entry);
      place.moveTo(directory, name);
    });
    if (failure) return this.giveUp(entry, reason);
    this.report(entry, "was not written", reason, place);
    return place;
  }

  /** Such as NOTES_1.TXT for NOTES.TXT. */
  private spareName(directory: Place, name: string): string {
    const [stem, extension] = splitName(name);
    for (let number = 1; ; number++) {
      const mark = `_${number}`;
      const spare = stem.slice(0, STEM_LENGTH - mark.length) + mark + (extension && `.${extension}`);
      if (!this.guestNames.has(spare) && !directory.child(spare) && !this.drive.stat(directory.pathOf(spare)))
        return spare;
    }
  }

  private giveUp(entry: MirroredEntry, reason: string): undefined {
    this.isAllStored = false;
    this.report(entry, "was not written", reason);
  }

  private report({ path }: StoredEntry, outcome: string, reason: string, keptAt?: Place): void {
    const full = (names: DrivePath): string => `${this.letter}:\\${formatPath(names)}`;
    this.problems.push(() => {
      const isElsewhere = keptAt && full(keptAt.path) !== full(path);
      return `${full(path)} ${outcome} (${reason})${isElsewhere ? ` and is kept as ${full(keptAt.path)}` : ""}`;
    });
  }

  private directoryOf({ path }: MirroredEntry): Place | undefined {
    return this.directories.get(formatPath(path.slice(0, -1)));
  }
}
