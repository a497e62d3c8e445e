// macOS keeps a file's attributes in a second file, "._NAME", wherever the disk or archive has no room for them.
import { hasSignature } from "../base/binary.js";

/** The magic number and version of the AppleDouble format (RFC 1740). */
const APPLE_DOUBLE = "\x00\x05\x16\x07\x00\x02\x00\x00";
export const APPLE_DOUBLE_BYTES = APPLE_DOUBLE.length;

export function isAppleDouble(start: Uint8Array): boolean {
  return hasSignature(start, APPLE_DOUBLE);
}

/** Whether macOS has added this to an archive, unseen by the person who made it. */
export function isFinderLitter(path: string, bytes: Uint8Array): boolean {
  return /(^|\/)(__MACOSX(\/|$)|\.DS_Store$)/.test(path) || (/(^|\/)\._[^/]*$/.test(path) && isAppleDouble(bytes));
}
