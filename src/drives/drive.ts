import { RealmodeError } from "../base/errors.js";
import type { Persistent } from "../base/state.js";

/** Upper-case 8.3 names from the root down, as Unicode that code page 437 can hold. The root is the empty path. */
export type DrivePath = readonly string[];

/** A local time as FAT stores it: the date word above the time word. */
export type DosTimestamp = number;

export const enum Attribute {
  ReadOnly = 0x01,
  Hidden = 0x02,
  System = 0x04,
  VolumeLabel = 0x08,
  Directory = 0x10,
  Archive = 0x20,
}

export interface DriveEntry {
  /** Such as "README.TXT". */
  readonly name: string;
  readonly attributes: number;
  readonly size: number;
  readonly modified: DosTimestamp;
}

export interface DriveSpace {
  readonly bytesPerSector: number;
  readonly sectorsPerCluster: number;
  readonly totalClusters: number;
  readonly freeClusters: number;
}

/** An open file. It has no position: DOS keeps that in guest memory. Two opens of one file see each other's writes. */
export interface DriveFile {
  readonly size: number;
  /** Returns the number of bytes read, which is short only at the end of the file. */
  read(position: number, into: Uint8Array): number;
  /** Returns the number of bytes written, which is short only when the drive is full. A gap is filled with zeros. */
  write(position: number, bytes: Uint8Array): number;
  /** Cuts or extends the file. */
  resize(size: number): void;
  /** Drives have no clock, so writing leaves the time alone and DOS sets it here. */
  setModified(modified: DosTimestamp): void;
  close(): void;
}

/** The sectors of a FAT volume, for programs that read a disk directly. */
export interface Volume {
  readonly sectorCount: number;
  readSectors(first: number, count: number): Uint8Array;
  writeSectors(first: number, bytes: Uint8Array): void;
}

/** What a guest sees of a host folder, beyond what the host itself keeps. */
export interface FolderNotes {
  readonly spareBytes: number;
  readonly spareEntries: number;
  /** The entries that have an alias or attributes of their own. A directory comes before its contents. */
  readonly entries: readonly { path: DrivePath; hostName: string; attributes: number | null }[];
}

/** A tree of files under one drive letter. A call that a guest could cause to fail throws `DriveError`. */
export interface Drive {
  /** Up to 11 characters; empty if there is none. */
  readonly label: string;
  /** Present if real sectors stand behind the files. */
  readonly volume?: Volume;
  /** Present for a folder of the host. */
  readonly notes?: Persistent<FolderNotes>;

  /** Undefined if there is no such entry or no such parent. The root is a directory with an empty name. */
  stat(path: DrivePath): DriveEntry | undefined;
  /** In a stable order, without ".", ".." and the label. */
  list(directory: DrivePath): readonly DriveEntry[];
  /** Refuses to open a directory, or a read-only file for writing. */
  open(path: DrivePath, writable: boolean): DriveFile;
  /** Creates or empties a file and opens it for writing. */
  create(path: DrivePath, attributes: number, modified: DosTimestamp): DriveFile;
  /** Creates or replaces a file in one step that a kill cannot cut short. False if this file must be written in place. */
  replaceFile?(path: DrivePath, bytes: Uint8Array, modified: DosTimestamp): boolean;
  remove(path: DrivePath): void;
  /** Moves a file or directory; refuses if the target exists. */
  rename(from: DrivePath, to: DrivePath): void;
  /** As `rename`, to a name that is meant to last a moment. Present where a kill could make it last. */
  setAside?(from: DrivePath, to: DrivePath): void;
  makeDirectory(path: DrivePath, modified: DosTimestamp): void;
  /** Refuses unless the directory is empty. */
  removeDirectory(path: DrivePath): void;
  setAttributes(path: DrivePath, attributes: number): void;
  space(): DriveSpace;
  /**
   * Present if an entry can have several names, as through the links of a host folder. It is equal for all names of
   * one entry, on whichever drive, and means nothing else. Undefined if there is no such entry.
   */
  identityOf?(path: DrivePath): string | undefined;
}

/** The values are DOS error codes. */
export const enum DriveFault {
  FileNotFound = 0x02,
  PathNotFound = 0x03,
  TooManyOpenFiles = 0x04,
  AccessDenied = 0x05,
  WriteProtected = 0x13,
  GeneralFailure = 0x1f,
}

export class DriveError extends Error {
  override name = "DriveError";

  constructor(
    readonly fault: DriveFault,
    message: string,
  ) {
    super(message);
  }
}

/** Runs work on a drive, and gives the reason if it fails. */
export function failureOf(work: () => void): string | undefined {
  try {
    return void work();
  } catch (error) {
    if (error instanceof DriveError || error instanceof RealmodeError) return error.message;
    throw error;
  }
}
