// Targets that give the product a mangled file.
import { readdirSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import JSZip from "jszip";
import { ByteReader } from "../../src/base/binary.js";
import { RealmodeError } from "../../src/base/errors.js";
import { DriveError } from "../../src/drives/drive.js";
import { readSoundTree, readTree, writeFile } from "../../src/drives/files.js";
import { toDrivePath } from "../../src/drives/names.js";
import { checkProgram, parseExecutable } from "../../src/loader/executable.js";
import { openImage, openMedium } from "../../src/loader/medium.js";
import { decodeDbfFields, readDbfHeader } from "../../src/formats/dbase/dbf.js";
import { decodeNdx, encodeNdx } from "../../src/formats/dbase/ndx.js";
import { decodeTuguFont } from "../../src/formats/tugu-font.js";
import { decodeLibrary } from "../../src/formats/wgt/library.js";
import { decodeWgtMap } from "../../src/formats/wgt/map.js";
import { decodeWgtPak, encodeWgtPak } from "../../src/formats/wgt/pak.js";
import { decodeBmp } from "../../src/formats/pictures/bmp.js";
import { decodeCel } from "../../src/formats/pictures/cel.js";
import { decodeCmf } from "../../src/formats/sounds/cmf.js";
import { applyFrame, decodeFlic } from "../../src/formats/pictures/flic.js";
import { decodePcx } from "../../src/formats/pictures/pcx.js";
import { decodeVoc } from "../../src/formats/sounds/voc.js";
import { decodeBlock } from "../../src/formats/wgt/block.js";
import { decodeWgtFont } from "../../src/formats/wgt/font.js";
import { decodeWgtSprites } from "../../src/formats/wgt/sprites.js";
import { blankDiskette } from "../support/diskette.js";
import { shared } from "../support/prerequisites.js";
import type { Dice } from "./dice.js";
import { wordBytes } from "./program.js";
import type { Sandbox } from "./sandbox.js";

export const ARCHIVES = shared("archives");
export const MEDIA = shared("formats/samples");

/** Every case of a parser is read whole. One in this many is also given to a running machine, which costs far more. */
export const RUN_ODDS = 20;

const TEXT = Buffer.from("It was a dark and stormy night.\r\n".repeat(60));
const USE_THE_DRIVE = ["dir /s", "type a.txt", "copy a.txt dir\\new.txt", "copy *.* nul", "md x", "del dir\\c.txt"];
/** Of a 160K diskette: the parameter block, the table, the root and the first subdirectory. */
const DISKETTE_TABLES: [number, number][] = [
  [11, 40],
  [512, 540],
  [1536, 1664],
  [3584, 6400],
];

export function once<Given extends unknown[], Value>(make: (...given: Given) => Value) {
  let value: Value | undefined;
  return (...given: Given) => (value ??= make(...given));
}

function samplesIn(folder: string) {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).sort();
  return names
    .filter((name) => /\.(?!md|json)\w+$/.test(name))
    .map((name) => ({
      name,
      extension: extname(name).slice(1).toUpperCase(),
      bytes: readFileSync(join(folder, name)),
    }));
}

export const mediaSamples = once(() => samplesIn(MEDIA.path));

export const stockImage = once(() => {
  const bytes = blankDiskette(160);
  for (const path of ["A.TXT", "DIR/C.TXT", "DIR/SUB/D"])
    writeFile(openImage(bytes, "").drive, toDrivePath(path), TEXT);
  return bytes;
});

const archives = once(async () => {
  const zip = new JSZip();
  for (const name of ["a.txt", "dir/c.txt", "../SECRET.TXT"]) zip.file(name, TEXT, { date: new Date(1994, 5) });
  const bytes = await zip.generateAsync({ type: "uint8array", compression: "DEFLATE" });
  return [{ extension: "ZIP", bytes }, ...samplesIn(ARCHIVES.path)];
});

export async function mangledProgram(dice: Dice, sandbox: Sandbox): Promise<void> {
  const body = readFileSync("examples/hello/hello.com");
  const size = 0x80 + body.length;
  const header = Buffer.alloc(0x80);
  const fields = [0x5a4d, size % 512, Math.ceil(size / 512), 2, 8, 0x100, 0xffff, 0, 0x800, 0, 0x100, 0xfff0, 0x40];
  header.set(fields.flatMap(wordBytes));
  header.set([0, 7, 0, 0, 2, 7, 0, 0], 0x40);
  if (dice.oneIn(3)) header.writeUInt32LE(0x50, 0x3c);
  header.write(dice.pick(["NE", "PE\0\0", "LE", "LX"]), 0x50);
  const mangled = dice.mangle(Buffer.concat([header, body]), [[2, 0x58]]);
  if (!dice.oneIn(RUN_ODDS)) return (checkProgram(mangled, "FUZZ.EXE"), void parseExecutable(mangled, "FUZZ.EXE"));
  const target = sandbox.write("FUZZ.EXE", mangled);
  // A program that the user names is looked over first. One that the shell finds goes straight to DOS.
  return sandbox.run(dice, dice.oneIn(2) ? { target } : { target: sandbox.drive, exec: ["FUZZ"] }, 30);
}

export async function mangledArchive(dice: Dice, sandbox: Sandbox): Promise<void> {
  const { extension, bytes } = dice.pick(await archives());
  const ends: [number, number][] = [
    [0, 100],
    [Math.max(0, bytes.length - 200), bytes.length],
  ];
  const [name, mangled] = [`FUZZ.${extension}`, dice.mangle(bytes, ends)];
  if (!dice.oneIn(RUN_ODDS)) return void readTree((await openMedium(mangled, name)).drive);
  const target = sandbox.write(name, mangled);
  await sandbox.run(dice, { target, exec: USE_THE_DRIVE, save: join(sandbox.drive, "saved") }, 100);
}

export async function mangledImage(dice: Dice, sandbox: Sandbox): Promise<void> {
  const partitioned = dice.oneIn(3);
  const bytes = partitioned ? Buffer.concat([Buffer.alloc(512), stockImage()]) : stockImage();
  if (partitioned) bytes.set([0x80, 0, 2, 0, 1, 0, 8, 39, 1, 0, 0, 0, 0x40, 1, 0, 0], 446);
  if (partitioned) bytes.set([0x55, 0xaa], 510);
  const mangled = dice.mangle(bytes, partitioned ? [[446, 560]] : DISKETTE_TABLES);
  if (!dice.oneIn(RUN_ODDS)) {
    const { drive } = openImage(mangled, "FUZZ.IMG");
    readSoundTree(drive);
    try {
      return writeFile(drive, ["DIR", "NEW.TXT"], TEXT);
    } catch (error) {
      // That is how a drive refuses, and a guest gets it as a DOS error.
      throw error instanceof DriveError ? new RealmodeError(error.message) : error;
    }
  }
  const target = sandbox.write("FUZZ.IMG", mangled);
  return sandbox.run(dice, { target, exec: dice.oneIn(6) ? [] : USE_THE_DRIVE, write: dice.oneIn(2) }, 100);
}

/** By the folder of the samples. */
type Decoders = Record<string, (file: Uint8Array) => unknown>;

function mangledFor(decoders: Decoders) {
  return async (dice: Dice): Promise<void> => {
    const [folder, decode] = dice.pick(Object.entries(decoders));
    decode(dice.mangle(dice.pick(mediaSamples().filter(({ name }) => name.startsWith(folder))).bytes));
  };
}

export const mangledPicture = mangledFor({
  bmp: decodeBmp,
  cel: decodeCel,
  fl(file) {
    const { width, height, frames } = decodeFlic(file);
    const picture = { width, height, pixels: new Uint8Array(width * height) };
    for (const frame of frames) applyFrame(file, frame, picture, () => {});
  },
  pcx: decodePcx,
  "wgt-blk": decodeBlock,
  "wgt-spr": decodeWgtSprites,
  "wgt-wfn": decodeWgtFont,
});

export const mangledSound = mangledFor({ cmf: decodeCmf, voc: decodeVoc });

const DBF_BLOCK_SIZE = 32;

function decodeDbf(file: Uint8Array) {
  const { headerLength } = readDbfHeader(new ByteReader(file));
  return decodeDbfFields(file.subarray(DBF_BLOCK_SIZE, headerLength));
}

const toolkitFormats = once((): [Uint8Array, (file: Uint8Array) => unknown][] => {
  const entries = Array.from({ length: 200 }, (_, record) => ({ key: `${1e7 + record}`, record }));
  return [
    [readFileSync(join(MEDIA.path, "dbf/dbase_03.dbf")), decodeDbf],
    [encodeNdx({ expression: "NAME", keyLength: 8, numeric: false, unique: false, entries }), decodeNdx],
    [encodeWgtPak({ width: 33, height: 60, pixels: TEXT }), decodeWgtPak],
    [readFileSync("test/toolkits/wgt/samples/library-1.bin"), decodeLibrary],
    [readFileSync("test/toolkits/wgt/samples/map-4.wmp"), decodeWgtMap],
    [readFileSync("test/toolkits/tugu/sample-1.tf"), decodeTuguFont],
  ];
});

export async function mangledTable(dice: Dice): Promise<void> {
  const [bytes, decode] = dice.pick(toolkitFormats());
  decode(dice.mangle(bytes));
}
