import { readFileSync } from "node:fs";

export const BUSY = readFileSync("test/snapshots/programs/busy.com");
export const POPUP = readFileSync("test/snapshots/programs/popup.com");
export const TALLY = readFileSync("examples/testing/tally.com");

export const MENU_FILES = Object.fromEntries(
  ["pad.com", "pad.mnu", "pad.bdf", "pad.mmm"].map((name) => [name, readFileSync(`examples/menus/${name}`)]),
);

/** Shows each key, and writes it to the second sector. */
export function echoingDiskette(): Uint8Array {
  const image = new Uint8Array(360 * 1024);
  image.set([
    ...[0x31, 0xc0, 0x8e, 0xc0, 0xbf, 0x00, 0x80], // es:di = 0:8000h
    ...[0x31, 0xc0, 0xcd, 0x16, 0xaa, 0xb4, 0x0e, 0xcd, 0x10], // read, store and show a key
    ...[0xb8, 0x01, 0x03, 0xbb, 0x00, 0x80, 0xb9, 0x02, 0x00, 0x31, 0xd2, 0xcd, 0x13], // write the sector
    ...[0xeb, 0xe8],
  ]);
  image.set([0x55, 0xaa], 510);
  return image;
}
