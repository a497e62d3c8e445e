import { RealmodeError } from "../base/errors.js";

export const MEGABYTE = 1024 * 1024;

/** The largest archive or program that is read. */
export const MAX_ARCHIVE_BYTES = 256 * MEGABYTE;
/** The most that one archive may unpack to. */
export const MAX_UNPACKED_BYTES = 256 * MEGABYTE;
/** The largest disk image: a little above the 504 MB that a BIOS reaches without translation. */
export const MAX_IMAGE_BYTES = 512 * MEGABYTE;
/** How much a guest may add to a folder, archive or in-memory drive before the disk is full. */
export const MAX_GROWTH_BYTES = 512 * MEGABYTE;
/** The most files and directories in one archive, and the most that a guest may add to one drive. */
export const MAX_ENTRIES = 65_535;
/** DOS itself reaches 32 levels at most, with its 64 characters of directory path. */
export const MAX_DEPTH = 64;

/** Refuses a size above a limit. `subject` leads up to the size, as in "GAME.ZIP would unpack to". */
export function checkSize(subject: string, size: number, limit: number): void {
  if (size <= limit) return;
  throw new RealmodeError(`${subject} ${Math.ceil(size / MEGABYTE)} MB, above the limit of ${limit / MEGABYTE} MB`);
}
