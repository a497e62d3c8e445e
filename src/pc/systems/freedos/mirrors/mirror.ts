import type { DriveEntry } from "../../../../drives/drive.js";
import type { FatDrive } from "../../../../drives/fat/fat-drive.js";
import type { MirroredEntry } from "./origins.js";

/**
 * The guest's changes on their way back to one drive. Every drive finishes a step before any begins the next, so that
 * a file that was moved from one drive to another has arrived before it is removed.
 */
export interface WriteBack {
  /** Renames, creates and rewrites. Gives false if something that the guest wrote could be stored nowhere. */
  store(): boolean;
  /** Carries out the guest's deletions. */
  remove(): void;
  /** Gives a phrase for each change that was not kept as the guest made it. */
  finish(): string[];
}

/** Why deletions are left undone. */
export const NOT_ALL_STORED = "what was written could not all be stored";

/** What both sides held when they last agreed. A copy of sectors needs no such record, and has null. */
export type SavedMirror = MirroredEntry[] | null;

/** A file that FreeDOS has written to and not closed, so that its directory entry is out of date. */
export type UnsavedFile = Pick<DriveEntry, "name" | "size">;

/** A drive's copy on the disk that FreeDOS sees. */
export interface Mirror {
  readonly letter: string;
  readonly volume: FatDrive;
  /** Brings the copy up to date with the drive. */
  copyIn(): void;
  /** Throws if the guest has damaged the copy. */
  beginWriteBack(): WriteBack;
  save(): SavedMirror;
}
