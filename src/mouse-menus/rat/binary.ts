// The .BIN format, which is realmode's own: a signature, a version, a checksum, and the program's tokens.
import { decodeCp437, encodeCp437 } from "../../base/cp437.js";
import { RealmodeError } from "../../base/errors.js";
import { crc32 } from "../../loader/archives/crc.js";
import { sourceLines, type Source } from "../source.js";
import type { Program } from "../stored/rat.js";
import { parseMenuProgram } from "./parser.js";

const SIGNATURE = "realmode RAT\x1a";
const VERSION = 1;
const VERSION_FIELD = SIGNATURE.length;
const CHECKSUM_FIELD = VERSION_FIELD + 1;
const HEADER_SIZE = CHECKSUM_FIELD + 4;

export function isCompiled(bytes: Uint8Array): boolean {
  return decodeCp437(bytes.subarray(0, SIGNATURE.length)) === SIGNATURE;
}

export function compile(source: Source, file: string): Uint8Array {
  const { tokens } = parseMenuProgram(sourceLines(source, file), file);
  const body = new TextEncoder().encode(tokens.join(" "));
  const bytes = new Uint8Array(HEADER_SIZE + body.length);
  bytes.set([...encodeCp437(SIGNATURE), VERSION]);
  new DataView(bytes.buffer).setUint32(CHECKSUM_FIELD, crc32(body), true);
  bytes.set(body, HEADER_SIZE);
  return bytes;
}

/** The tokens pass through the parser again, so no file can get round the language's limits. */
export function readCompiled(bytes: Uint8Array, file: string): Program {
  const refusal = (problem: string): Error => new RealmodeError(`${file} ${problem}; compile its .MNU file with MKRAT`);
  if (!isCompiled(bytes)) throw refusal("was not made by realmode's MKRAT");
  if (bytes.length < HEADER_SIZE) throw refusal("is damaged");
  if (bytes[VERSION_FIELD] !== VERSION) throw refusal(`has format version ${bytes[VERSION_FIELD]}, not ${VERSION}`);
  const body = bytes.subarray(HEADER_SIZE);
  const checksum = new DataView(bytes.buffer, bytes.byteOffset).getUint32(CHECKSUM_FIELD, true);
  if (checksum !== crc32(body)) throw refusal("is damaged");
  return parseMenuProgram([new TextDecoder().decode(body)], file).program;
}
