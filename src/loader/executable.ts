import { decodeCp437 } from "../base/cp437.js";
import { RealmodeError } from "../base/errors.js";
import { dwordAt, hasSignature, wordAt } from "../base/binary.js";
import { PARAGRAPH_SIZE } from "../bus/address.js";

export interface ComProgram {
  readonly kind: "com";
  readonly image: Uint8Array;
}

export interface MzProgram {
  readonly kind: "mz";
  /** The bytes to load. They may be fewer than `imageParagraphs` holds. */
  readonly image: Uint8Array;
  /** The memory that DOS gives the image: whole pages less the header, whatever the last page's count says. */
  readonly imageParagraphs: number;
  /** Paragraphs beyond the image. If both are 0 the program loads high. */
  readonly minimumExtra: number;
  readonly maximumExtra: number;
  /** The segments here are relative to the one that the image is loaded at. */
  readonly cs: number;
  readonly ip: number;
  readonly ss: number;
  readonly sp: number;
  readonly relocations: readonly { readonly segment: number; readonly offset: number }[];
}

export type Executable = ComProgram | MzProgram;

/** A file that cannot be loaded. To a guest's EXEC this is error 0Bh, invalid format. */
export class ExecutableError extends RealmodeError {}

const enum Header {
  LastPageBytes = 0x02,
  Pages = 0x04,
  RelocationCount = 0x06,
  Paragraphs = 0x08,
  MinimumExtra = 0x0a,
  MaximumExtra = 0x0c,
  Ss = 0x0e,
  Sp = 0x10,
  Ip = 0x14,
  Cs = 0x16,
  RelocationTable = 0x18,
  Size = 0x1a,
  NewHeader = 0x3c,
  ExtendedSize = 0x40,
}

const PAGE = 512;
/** A segment less the PSP. */
const MAX_COM_BYTES = 0x10000 - 0x100;
/** Early linkers wrote this as the last page's count, whatever the page held. */
const OLD_LINKER_LAST_PAGE = 4;
const NE_TARGET_SYSTEM = 0x36;
const LE_TARGET_SYSTEM = 0x0a;
const TARGET_OS2 = 1;
const MAX_STUB_BYTES = 4096;

const FOREIGN_SIGNATURES: readonly (readonly [signature: string, description: string])[] = [
  ["\x7fELF", "a Linux (ELF) program"],
  ["\xcf\xfa\xed\xfe", "a macOS program"],
  ["\xce\xfa\xed\xfe", "a macOS program"],
  ["\xca\xfe\xba\xbe", "a macOS or Java program"],
  ["#!/", "a Unix script"],
];

export function hasMzSignature(bytes: Uint8Array): boolean {
  return hasSignature(bytes, "MZ") || hasSignature(bytes, "ZM");
}

/** Reads a program as leniently as DOS does: the signature decides the type, and a short image loads as it is. */
export function parseExecutable(bytes: Uint8Array, name: string): Executable {
  if (bytes.length === 0) throw new ExecutableError(`${name} is empty; get a complete copy`);
  if (!hasMzSignature(bytes)) return { kind: "com", image: bytes };

  const field = (offset: Header): number => wordAt(bytes, offset);
  const start = field(Header.Paragraphs) * PARAGRAPH_SIZE;
  const end = field(Header.Pages) * PAGE;
  const table = field(Header.RelocationTable);
  const count = field(Header.RelocationCount);
  const needed = Math.max(Header.Size, start + 1, count && table + count * 4);
  if (bytes.length < needed) throw cutOff(name, bytes, Math.max(needed, declaredSize(bytes)));
  if (end <= start) throw new ExecutableError(`${name} is damaged: its EXE header leaves no room for code`);
  return {
    kind: "mz",
    image: bytes.subarray(start, end),
    imageParagraphs: (end - start) / PARAGRAPH_SIZE,
    minimumExtra: field(Header.MinimumExtra),
    maximumExtra: field(Header.MaximumExtra),
    cs: field(Header.Cs),
    ip: field(Header.Ip),
    ss: field(Header.Ss),
    sp: field(Header.Sp),
    relocations: Array.from({ length: count }, (_, index) => ({
      offset: wordAt(bytes, table + index * 4),
      segment: wordAt(bytes, table + index * 4 + 2),
    })),
  };
}

/** For a program that the user named: also refuses what DOS would start, only to crash or to print an excuse. */
export function checkProgram(bytes: Uint8Array, name: string): void {
  const foreign = describeForeignProgram(bytes);
  if (foreign) throw foreignProgram(name, foreign);
  if (parseExecutable(bytes, name).kind === "mz") {
    if (isCutOff(bytes)) throw cutOff(name, bytes, declaredSize(bytes));
  } else if (bytes.length > MAX_COM_BYTES) {
    throw new ExecutableError(`${name} is not a DOS program: it has no EXE header and is too large for a COM file`);
  }
}

export function foreignProgram(name: string, description: string): ExecutableError {
  return new ExecutableError(`${name} is ${description}, not a DOS program; look for a DOS version`);
}

/** Such as "a Windows program". A program for another system that also holds a real DOS version is not foreign. */
export function describeForeignProgram(bytes: Uint8Array): string | undefined {
  if (!hasMzSignature(bytes)) return FOREIGN_SIGNATURES.find(([signature]) => hasSignature(bytes, signature))?.[1];
  const header = dwordAt(bytes, Header.NewHeader);
  const description = describeNewHeader(bytes, header);
  const stub = bytes.subarray(wordAt(bytes, Header.Paragraphs) * PARAGRAPH_SIZE, header);
  return description && isMereStub(stub.subarray(0, wordAt(bytes, Header.Pages) * PAGE)) ? description : undefined;
}

function describeNewHeader(bytes: Uint8Array, header: number): string | undefined {
  const system = (offset: number): string =>
    bytes[header + offset] === TARGET_OS2 ? "an OS/2 program" : "a Windows program";
  if (hasSignature(bytes, "PE\0\0", header)) return "a Windows program";
  if (header < Header.ExtendedSize) return undefined;
  if (hasSignature(bytes, "NE", header)) return system(NE_TARGET_SYSTEM);
  if (hasSignature(bytes, "LX", header)) return "an OS/2 program";
  return hasSignature(bytes, "LE\0\0", header) ? system(LE_TARGET_SYSTEM) : undefined;
}

/** A stub is small, and either names the system that it wants or calls DOS only to print and to exit. */
function isMereStub(code: Uint8Array): boolean {
  if (code.length > MAX_STUB_BYTES) return false;
  const dosCalls = code.filter((_, at) => hasSignature(code, "\xcd\x21", at)).length;
  return dosCalls <= 2 || /windows|win32|os\/2|dos mode|dos session/i.test(decodeCp437(code));
}

/** The fewest bytes that a whole file with this header has. */
function declaredSize(bytes: Uint8Array): number {
  const lastPage = wordAt(bytes, Header.LastPageBytes);
  const isTrusted = lastPage > 0 && lastPage < PAGE && lastPage !== OLD_LINKER_LAST_PAGE;
  return (wordAt(bytes, Header.Pages) - 1) * PAGE + (isTrusted ? lastPage : 1);
}

/**
 * DOS ignores the last page's count, so some linkers left it too high by whole paragraphs, and SORT of DOS 2 lacks a
 * few bytes. Such programs run, and are told from broken downloads by how little they lack.
 */
function isCutOff(bytes: Uint8Array): boolean {
  const missing = declaredSize(bytes) - bytes.length;
  const isLinkerSlip =
    missing < PAGE && bytes.length > 2 * PAGE && (missing < PARAGRAPH_SIZE || missing % PARAGRAPH_SIZE === 0);
  return missing > 0 && !isLinkerSlip;
}

function cutOff(name: string, bytes: Uint8Array, needed: number): ExecutableError {
  return new ExecutableError(
    `${name} is cut off: it has ${bytes.length} bytes and its EXE header needs ${needed}; get a complete copy`,
  );
}
