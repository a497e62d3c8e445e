import type { DosTimestamp, Drive, DriveEntry, DriveFile, DrivePath, DriveSpace } from "../../drives/drive.js";
import { isDirectory } from "../../drives/tree-drive.js";

/** A drive with another beneath it, which has the paths that the upper lacks. Its files are not listed beside the upper's. */
export class UnderlaidDrive implements Drive {
  readonly label = "";

  constructor(
    private readonly upper: Drive,
    private readonly lower: Drive,
  ) {}

  stat(path: DrivePath): DriveEntry | undefined {
    return this.holderOf(path).stat(path);
  }

  list(directory: DrivePath): readonly DriveEntry[] {
    const holder = this.holderOf(directory);
    const own = holder.list(directory);
    if (holder === this.lower || !this.lower.stat(directory)) return own;
    const beneath = this.lower.list(directory).filter(isDirectory);
    return [...own, ...beneath.filter(({ name }) => !own.some((entry) => entry.name === name))];
  }

  open(path: DrivePath, writable: boolean): DriveFile {
    return this.holderOf(path).open(path, writable);
  }

  create(path: DrivePath, attributes: number, modified: DosTimestamp): DriveFile {
    return this.holderOf(path.slice(0, -1)).create(path, attributes, modified);
  }

  remove(path: DrivePath): void {
    this.holderOf(path).remove(path);
  }

  rename(from: DrivePath, to: DrivePath): void {
    this.holderOf(from).rename(from, to);
  }

  makeDirectory(path: DrivePath, modified: DosTimestamp): void {
    this.holderOf(path.slice(0, -1)).makeDirectory(path, modified);
  }

  removeDirectory(path: DrivePath): void {
    this.holderOf(path).removeDirectory(path);
  }

  setAttributes(path: DrivePath, attributes: number): void {
    this.holderOf(path).setAttributes(path, attributes);
  }

  space(): DriveSpace {
    return this.upper.space();
  }

  identityOf(path: DrivePath): string | undefined {
    return this.holderOf(path).identityOf?.(path);
  }

  private holderOf(path: DrivePath): Drive {
    return !this.upper.stat(path) && this.lower.stat(path) ? this.lower : this.upper;
  }
}
