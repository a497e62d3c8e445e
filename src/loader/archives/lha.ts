import { cp437Character } from "../../base/cp437.js";
import { byteString, dwordAt, joinBytes, wordAt } from "../../base/binary.js";
import { pathNames } from "../../drives/names.js";
import { timestampFromDate } from "../../drives/timestamp.js";
import { crc16 } from "./crc.js";
import { expandLh1 } from "./lh1.js";
import {
  type Archive,
  checkMemberCount,
  damaged,
  type Member,
  memberAttributes,
  take,
  unknownMethod,
} from "./member.js";
import { unpackWithSevenZip } from "./seven-zip.js";

interface LhaMember extends Member {
  readonly method: string;
  /** The header and the packed data. */
  readonly record: Uint8Array;
}

const enum Field {
  Method = 2,
  PackedSize = 7,
  Size = 11,
  Modified = 15,
  Attributes = 19,
  Level = 20,
  /** At level 2 the CRC stands here, and the name is in an extended header. */
  NameLength = 21,
  Name = 22,
  Level2Extensions = 26,
}

const enum Extension {
  Name = 0x01,
  Directory = 0x02,
  DosAttributes = 0x40,
}

const DIRECTORY = "-lhd-";
const SEVEN_ZIP_METHODS = ["-lh4-", "-lh5-", "-lh6-", "-lh7-"];
const OWN_METHODS: Readonly<Record<string, (packed: Uint8Array, size: number) => Uint8Array>> = {
  [DIRECTORY]: (packed) => packed,
  "-lh0-": (packed) => packed,
  "-lz4-": (packed) => packed,
  "-lh1-": expandLh1,
};
const PATH_SEPARATOR = 0xff;
const END_OF_TEXT = 0x1a;

/** The chain of extended headers at an offset, by type. The two bytes before each give its size. */
function readExtensions(bytes: Uint8Array, offset: number): [Map<number, Uint8Array>, end: number] {
  const extensions = new Map<number, Uint8Array>();
  let at = offset;
  for (let size; (size = wordAt(take(bytes, at - 2, 2), 0)) > 0; at += size) {
    if (size < 3) throw damaged("an LHA header is garbled");
    extensions.set(bytes[at], take(bytes, at + 1, size - 3));
  }
  return [extensions, at];
}

function decodeNames(bytes: Uint8Array | undefined): string[] {
  const text = Array.from(bytes ?? [], (byte) => (byte === PATH_SEPARATOR ? "/" : cp437Character(byte))).join("");
  // Amiga archivers put a comment behind the name.
  return pathNames(text.split("\0")[0]);
}

/** `bytes` starts at the member's header. */
function readMember(bytes: Uint8Array): LhaMember {
  const level = take(bytes, 0, Field.Name)[Field.Level];
  const method = byteString(bytes.subarray(Field.Method, Field.PackedSize));
  if (!/^-[a-z0-9]{3}-$/.test(method) || level > 2) throw damaged("an LHA header is garbled");
  if (!(method in OWN_METHODS) && !SEVEN_ZIP_METHODS.includes(method)) throw unknownMethod(method);

  const headerSize = level === 2 ? wordAt(bytes, 0) : bytes[0] + 2;
  const name = level === 2 ? undefined : take(bytes, Field.Name, bytes[Field.NameLength]);
  const [extensions, extensionsEnd] =
    level === 0
      ? [new Map<number, Uint8Array>(), headerSize]
      : readExtensions(bytes, level === 1 ? headerSize : Field.Level2Extensions);
  // At level 1 the packed size includes the extended headers.
  const record = take(bytes, 0, headerSize + dwordAt(bytes, Field.PackedSize));
  const time = dwordAt(bytes, Field.Modified);
  const attributes = extensions.get(Extension.DosAttributes)?.[0] ?? bytes[Field.Attributes];
  return {
    path: [extensions.get(Extension.Directory), extensions.get(Extension.Name) ?? name].flatMap(decodeNames).join("/"),
    attributes: memberAttributes(method === DIRECTORY, attributes),
    modified: level === 2 ? timestampFromDate(new Date(time * 1000)) : time,
    isFileOrDirectory: true,
    size: dwordAt(bytes, Field.Size),
    crc: wordAt(bytes, name ? Field.Name + name.length : Field.NameLength),
    packed: record.subarray(Math.max(headerSize, extensionsEnd)),
    method,
    record,
  };
}

async function unpack(members: readonly LhaMember[]): Promise<Uint8Array[]> {
  const theirs = members.filter(({ method }) => SEVEN_ZIP_METHODS.includes(method));
  const archive = joinBytes([...theirs.map(({ record }) => record), Uint8Array.of(0)]);
  const sizes = theirs.map(({ size }) => size);
  const unpacked = theirs.length > 0 ? await unpackWithSevenZip(archive, "lha", sizes) : [];
  let next = 0;
  return members.map(({ method, packed, size }) => OWN_METHODS[method]?.(packed, size) ?? unpacked[next++]);
}

export function readLha(bytes: Uint8Array): Archive {
  const members: LhaMember[] = [];
  // A zero ends the archive. Some archivers leave it out, and XMODEM pads a file with Ctrl-Z.
  const isEnd = (rest: Uint8Array): boolean => !rest[0] || rest.every((byte) => byte === END_OF_TEXT);
  for (let rest = bytes; members.length === 0 || !isEnd(rest);) {
    const member = readMember(rest);
    checkMemberCount(members.push(member));
    rest = rest.subarray(member.record.length);
  }
  return { members, checksum: crc16, unpack: () => unpack(members) };
}
