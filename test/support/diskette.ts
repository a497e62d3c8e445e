import { formatVolume } from "../../src/drives/fat/format.js";
import { DISKETTE_FORMATS } from "../../src/drives/fat/layout.js";

export function blankDiskette(kilobytes = 1440): Uint8Array {
  const bytes = new Uint8Array(kilobytes * 1024);
  formatVolume(
    bytes,
    DISKETTE_FORMATS.find(({ totalSectors }) => totalSectors === kilobytes * 2),
  );
  return bytes;
}
