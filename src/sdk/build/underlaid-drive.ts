import { DriveError, DriveFault } from "../../drives/drive.js";
import type { DosTimestamp, Drive, DriveEntry, DriveFile, DrivePath, DriveSpace } from "../../drives/drive.js";
import { isDirectory } from "../../drives/tree-drive.js";

/** A drive, and a path on it. */
type Place = [Drive, DrivePath];

/**
 * One drive laid over a directory of another. The lower has the paths that the upper lacks, but of its entries there
 * only the directories are listed, so that no wildcard takes in its files.
 */
export class UnderlaidDrive implements Drive {
  readonly label = "";

  constructor(
    private readonly upper: Drive,
    private readonly lower: Drive,
    private readonly home: DrivePath,
  ) {}

  stat(path: DrivePath): DriveEntry | undefined {
    if (path.length <= this.home.length) return this.lower.stat(path);
    const [drive, own] = this.placeOf(path);
    return drive.stat(own);
  }

  list(directory: DrivePath): readonly DriveEntry[] {
    const [drive, path] = this.placeOf(directory);
    const own = drive.list(path);
    if (drive === this.lower || !this.lower.stat(directory)) return own;
    const beneath = this.lower.list(directory).filter(isDirectory);
    return [...own, ...beneath.filter(({ name }) => !own.some((entry) => entry.name === name))];
  }

  open(path: DrivePath, writable: boolean): DriveFile {
    const [drive, own] = this.placeOf(path);
    return drive.open(own, writable);
  }

  create(path: DrivePath, attributes: number, modified: DosTimestamp): DriveFile {
    const [drive, own] = this.placeForNew(path);
    return drive.create(own, attributes, modified);
  }

  remove(path: DrivePath): void {
    const [drive, own] = this.placeOf(path);
    drive.remove(own);
  }

  rename(from: DrivePath, to: DrivePath): void {
    const [[drive, source], [other, target]] = [this.placeOf(from), this.placeForNew(to)];
    if (drive !== other) throw new DriveError(DriveFault.AccessDenied, "a file cannot move between the two drives");
    drive.rename(source, target);
  }

  makeDirectory(path: DrivePath, modified: DosTimestamp): void {
    const [drive, own] = this.placeForNew(path);
    drive.makeDirectory(own, modified);
  }

  removeDirectory(path: DrivePath): void {
    const [drive, own] = this.placeOf(path);
    drive.removeDirectory(own);
  }

  setAttributes(path: DrivePath, attributes: number): void {
    const [drive, own] = this.placeOf(path);
    drive.setAttributes(own, attributes);
  }

  space(): DriveSpace {
    return this.upper.space();
  }

  identityOf(path: DrivePath): string | undefined {
    const [drive, own] = this.placeOf(path);
    return drive.identityOf?.(own);
  }

  private placeOf(path: DrivePath): Place {
    const own = path.slice(this.home.length);
    const isInside = this.home.every((name, depth) => path[depth] === name);
    return isInside && (this.upper.stat(own) || !this.lower.stat(path)) ? [this.upper, own] : [this.lower, path];
  }

  private placeForNew(path: DrivePath): Place {
    const [drive, parent] = this.placeOf(path.slice(0, -1));
    return [drive, [...parent, ...path.slice(-1)]];
  }
}
