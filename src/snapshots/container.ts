// The file around a snapshot or a recording: a line with its kind, its version and two lengths, then a gzip stream.
import { messageOf, RealmodeError } from "../base/errors.js";
import { bytesOfString, byteString, joinBytes } from "../base/binary.js";
import { openStored, versionOf, type StoredFormat } from "../base/stored/format.js";
import { checkSize } from "../drives/limits.js";
import { decodePlainData, MAX_JSON_BYTES, MAX_STATE_BYTES, type Encoded } from "./plain-data.js";

/** A kind of file, by the word in its first line. */
export interface FileFormat<Content> extends StoredFormat<Content> {
  readonly kind: "snapshot" | "recording";
}

/** Unpacks a gzip stream, and fails before it gives more than `length` bytes. */
export type Inflate = (packed: Uint8Array, length: number) => Uint8Array | Promise<Uint8Array>;

const HEADING = /^realmode (snapshot|recording) (\d+)(?: (\d+) (\d+)\n)?/;
export const LONGEST_HEADING = 80;
/** What gzip adds to data that it cannot shrink is far less than this share of it. */
const MOST_GROWTH = 1.01;
const GZIP_FRAME_BYTES = 1024;
const LONGEST_CAUSE = 400;

async function pump(
  parts: readonly Uint8Array[],
  { writable, readable }: CompressionStream | DecompressionStream,
  take: (chunk: Uint8Array) => void,
): Promise<void> {
  const writer = writable.getWriter();
  // A fault shows on the reading side as well.
  Promise.all([...parts.map((part) => writer.write(part as Uint8Array<ArrayBuffer>)), writer.close()]).catch(() => {});
  const reader = readable.getReader();
  for (let next = await reader.read(); !next.done; next = await reader.read()) take(next.value);
}

export async function pack(format: FileFormat<unknown>, { json, heap }: Encoded): Promise<Uint8Array> {
  const chunks = [bytesOfString(`realmode ${format.kind} ${versionOf(format)} ${json.length} ${heap.length}\n`)];
  await pump([json, heap], new CompressionStream("gzip"), (chunk) => chunks.push(chunk));
  return joinBytes(chunks);
}

async function inflateByStream(packed: Uint8Array, length: number): Promise<Uint8Array> {
  const bytes = new Uint8Array(length);
  let filled = 0;
  await pump([packed], new DecompressionStream("gzip"), (chunk) => {
    if (filled + chunk.length > length) throw new Error("it is longer than its first line says");
    bytes.set(chunk, filled);
    filled += chunk.length;
  });
  return bytes.subarray(0, filled);
}

/** Runs code that takes a file's content on trust, and blames the file for whatever goes wrong. */
export async function blaming<Result>(name: string, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    // The message may quote the file, whose text must not act on a terminal.
    const message = messageOf(error);
    const cause = message.slice(0, LONGEST_CAUSE).replace(/\p{C}/gu, "?");
    if (error instanceof RealmodeError) throw new RealmodeError(`cannot use ${name}: ${cause}`);
    throw new RealmodeError(`${name} is damaged (${cause}); get a complete copy`);
  }
}

type Heading = Record<"length" | "version" | "jsonBytes" | "heapBytes", number>;

function readHeading(format: FileFormat<unknown>, file: Uint8Array, name: string): Heading {
  const { kind } = format;
  const [heading = "", found, ...numbers] = HEADING.exec(byteString(file.subarray(0, LONGEST_HEADING))) ?? [];
  const [version, jsonBytes, heapBytes] = numbers.map(Number);
  if (!found) throw new RealmodeError(`${name} is not a realmode ${kind}; check the path`);
  if (found !== kind) {
    throw new RealmodeError(`${name} is a ${found}; use ${found === "snapshot" ? "--restore" : "--replay"}`);
  }
  if (version > versionOf(format)) {
    throw new RealmodeError(
      `${name} is in format ${version} and this release reads up to ${versionOf(format)}; upgrade realmode`,
    );
  }
  if (version >= 1 && jsonBytes > 0) return { length: heading.length, version, jsonBytes, heapBytes };
  throw new RealmodeError(`${name} is damaged (its first line is incomplete); get a complete copy`);
}

/** The size that a file with this start can have. Refuses the start of any other kind of file. */
export function largestFileWith(format: FileFormat<unknown>, start: Uint8Array, name: string): number {
  const { length, jsonBytes, heapBytes } = readHeading(format, start, name);
  return length + (jsonBytes + heapBytes) * MOST_GROWTH + GZIP_FRAME_BYTES;
}

/** Gives the content in the form of this release, checked. A platform may bring a faster `inflate`. */
export async function unpack<Content>(
  format: FileFormat<Content>,
  file: Uint8Array,
  name: string,
  inflate: Inflate = inflateByStream,
): Promise<Content> {
  const { length, version, jsonBytes, heapBytes } = readHeading(format, file, name);
  return blaming(name, async () => {
    checkSize("its fields would unpack to", jsonBytes, MAX_JSON_BYTES);
    checkSize("it would unpack to", jsonBytes + heapBytes, MAX_STATE_BYTES);
    const bytes = await inflate(file.subarray(length), jsonBytes + heapBytes);
    if (bytes.length < jsonBytes + heapBytes) throw new Error("it is cut off");
    const content = decodePlainData({ json: bytes.subarray(0, jsonBytes), heap: bytes.subarray(jsonBytes) });
    return openStored(format, content, version, format.kind);
  });
}
