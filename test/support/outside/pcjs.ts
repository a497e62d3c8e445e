// Diskettes in PCjs's JSON format.
import { readFileSync } from "node:fs";
import { external } from "../prerequisites.js";

interface Diskette {
  fileTable?: { path: string }[];
  diskData: ({ l: number; d: number[] } | null)[][][];
}

/** A diskette of the PC-SIG library from number 1000 on, such as "DISK1872". */
export function laterPcSigDiskette(name: string) {
  return external(`pcjs-pcsig8b-disks/pcx86/shareware/pcsig08/${name}.json`);
}

function readDiskette(path: string): Diskette {
  return JSON.parse(readFileSync(path, "utf8"));
}

/** The paths of the diskette's files, such as "/GAMES/CHESS.EXE". */
export function pcjsPaths(path: string): string[] {
  return (readDiskette(path).fileTable ?? []).map((file) => file.path);
}

/** The raw sectors. A short list of words repeats its last one. */
export function pcjsImage(path: string): Buffer {
  const { diskData } = readDiskette(path);
  const sectors = diskData.flat(2).flatMap((sector) => {
    if (!sector) return [];
    const words = Int32Array.from({ length: sector.l / 4 }, (_, index) => sector.d[index] ?? sector.d.at(-1) ?? 0);
    return [Buffer.from(words.buffer)];
  });
  return Buffer.concat(sectors);
}
