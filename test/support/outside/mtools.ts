// Makes and reads FAT images with mtools, so that a comparison does not rest on our own FAT code.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { type Files, filesIn, inFolder } from "../dos-job.js";
import { command } from "../prerequisites.js";

export const MTOOLS = command("mcopy", "mtools");

/** Every file that is copied in has this date. */
export const FILE_DATE = new Date(Date.UTC(1990, 0, 1, 12));

const SECTOR_SIZE = 512;
const HEADS = 16;
const SECTORS_PER_TRACK = 63;
const CYLINDERS = 20;
const PARTITION_SECTORS = (CYLINDERS * HEADS - 1) * SECTORS_PER_TRACK;
const LARGEST_DISKETTE = 2880 * 1024;

/** Runs mtools commands on a copy of an image, and returns the copy. */
function withImage(image: Uint8Array, use: (run: (tool: string, ...options: string[]) => void) => void): Buffer {
  return inFolder({ image }, (folder) => {
    const path = join(folder, "image");
    const volume = image.length > LARGEST_DISKETTE ? `${path}@@${SECTORS_PER_TRACK * SECTOR_SIZE}` : path;
    const env = { ...process.env, MTOOLS_SKIP_CHECK: "1", TZ: "UTC", LC_ALL: "C.UTF-8" };
    use((tool, ...options) => void execFileSync(tool, ["-i", volume, ...options], { env, stdio: "pipe" }));
    return readFileSync(path);
  });
}

/** A copy of a diskette or hard disk image, with files added or replaced. */
export function withFiles(image: Uint8Array, files: Files): Buffer {
  return inFolder(files, (folder) => {
    for (const path of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
      utimesSync(join(folder, path), FILE_DATE, FILE_DATE);
    }
    const sources = readdirSync(folder).map((name) => join(folder, name));
    return withImage(image, (run) => sources.length > 0 && run("mcopy", "-smo", ...sources, "::"));
  });
}

/** A formatted diskette of 1.44 MB. */
export function emptyDiskette(): Buffer {
  return withImage(Buffer.alloc(1440 * 1024), (run) => run("mformat", "-f", "1440", "-N", "1", "::"));
}

/** A hard disk of 10 MB with one FAT16 partition. */
export function hardDiskWith(files: Files): Buffer {
  const blank = Buffer.alloc(CYLINDERS * HEADS * SECTORS_PER_TRACK * SECTOR_SIZE);
  const [active, fat16] = [0x80, 0x04];
  blank.set([active, 1, 1, 0, fat16, HEADS - 1, SECTORS_PER_TRACK, CYLINDERS - 1], 0x1be);
  blank.writeUInt32LE(SECTORS_PER_TRACK, 0x1c6);
  blank.writeUInt32LE(PARTITION_SECTORS, 0x1ca);
  blank.writeUInt16LE(0xaa55, 0x1fe);
  const layout = `-T ${PARTITION_SECTORS} -h ${HEADS} -s ${SECTORS_PER_TRACK} -H ${SECTORS_PER_TRACK} -c 4 -N 1`;
  return withFiles(
    withImage(blank, (run) => run("mformat", ...layout.split(" "), "::")),
    files,
  );
}

/** Every file of a diskette, or of a disk that `hardDiskWith` made. */
export function filesOnImage(image: Uint8Array): Record<string, Buffer> {
  return inFolder({}, (folder) => {
    withImage(image, (run) => run("mcopy", "-sn", "::", folder));
    return filesIn(folder);
  });
}
