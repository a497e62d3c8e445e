import { RealmodeError } from "../base/errors.js";
import { byteString, hasSignature, wordAt } from "../base/binary.js";
import { BOOT_SIGNATURE, BootField, DISKETTE_FORMATS, readParameterBlock, SECTOR_BYTES } from "../drives/fat/layout.js";
import { describeForeignProgram, hasMzSignature } from "./executable.js";
import { isAppleDouble } from "./mac-files.js";

export type FileKind = "program" | "archive" | "image";
export type ArchiveFormat = "zip" | "arj" | "lha";

/** How much of a file's start `identify` looks at. */
export const IDENTIFYING_BYTES = 1024;

const IMAGE_EXTENSIONS = ["img", "ima", "dsk", "vfd", "flp", "hdd", "raw", "360", "720", "144"];
const ARCHIVE_EXTENSIONS: Readonly<Record<string, ArchiveFormat>> = { zip: "zip", arj: "arj", lha: "lha", lzh: "lha" };
const FOREIGN_EXTENSIONS = ["rar", "7z", "gz", "tar", "tgz", "zoo", "arc", "cab", "imd", "td0", "iso", "vhd"];
const UNPACK = "unpack it into a folder first";
const CONVERT = "convert it to a raw disk image first";
const UNSUPPORTED: readonly (readonly [signature: string, advice: string])[] = [
  ["Rar!\x1a", `a RAR archive; ${UNPACK}`],
  ["7z\xbc\xaf", `a 7z archive; ${UNPACK}`],
  ["\x1f\x8b\x08", `compressed with gzip; ${UNPACK}`],
  ["ZOO ", `a ZOO archive; ${UNPACK}`],
  ["MSCF\0", `a CAB archive; ${UNPACK}`],
  ["IMD ", `an ImageDisk image; ${CONVERT}`],
  ["QFI\xfb", `a QCOW image; ${CONVERT}`],
  ["KDMV", `a VMDK image; ${CONVERT}`],
  ["conectix", `a dynamic VHD image; ${CONVERT}`],
];

export function extensionOf(name: string): string {
  return /\.([^./\\]*)$/.exec(name)?.[1].toLowerCase() ?? "";
}

/** Whether a name is that of an archive or image, even of a kind that cannot be opened. */
export function hasPackedName(name: string): boolean {
  return [...IMAGE_EXTENSIONS, ...Object.keys(ARCHIVE_EXTENSIONS), ...FOREIGN_EXTENSIONS].includes(extensionOf(name));
}

function archiveSignature(start: Uint8Array): ArchiveFormat | undefined {
  if (["PK\x03\x04", "PK\x05\x06", "PK\x07\x08", "PK00PK"].some((mark) => hasSignature(start, mark))) return "zip";
  if (hasSignature(start, "\x60\xea")) return "arj";
  return /^-l[hz][0-9a-z]-$/.test(byteString(start.subarray(2, 7))) ? "lha" : undefined;
}

export function archiveFormat(start: Uint8Array, name: string): ArchiveFormat | undefined {
  return archiveSignature(start) ?? Object.entries(ARCHIVE_EXTENSIONS).find(([own]) => own === extensionOf(name))?.[1];
}

/** What a file is, from its first bytes, its name and its size. Batch files count as programs. */
export function identify(start: Uint8Array, name: string, size: number): FileKind {
  if (size === 0) throw new RealmodeError(`${name} is empty; get a complete copy`);
  if (isAppleDouble(start)) {
    throw new RealmodeError(`${name} holds only what macOS notes about another file; name that one, without the ._`);
  }
  const extension = extensionOf(name);
  // COM files and batch files have no signature, and may start with any other.
  if (extension === "com" || extension === "bat") return "program";
  const unsupported = UNSUPPORTED.find(([signature]) => hasSignature(start, signature));
  if (unsupported) throw new RealmodeError(`${name} is ${unsupported[1]}`);
  if (archiveFormat(start, name)) return "archive";
  if (IMAGE_EXTENSIONS.includes(extension)) return "image";
  if (extension === "exe" || hasMzSignature(start) || describeForeignProgram(start)) return "program";
  const looksLikeDisk =
    wordAt(start, BootField.Signature) === BOOT_SIGNATURE ||
    readParameterBlock(start) !== undefined ||
    DISKETTE_FORMATS.some(({ totalSectors }) => totalSectors * SECTOR_BYTES === size);
  if (looksLikeDisk) return "image";
  throw new RealmodeError(
    `${name} is not a DOS program (COM, EXE, BAT), an archive (ZIP, ARJ, LHA) or a raw disk image of a known size`,
  );
}
