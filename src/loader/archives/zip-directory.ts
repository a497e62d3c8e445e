import { decodeCp437 } from "../../base/cp437.js";
import { dwordAt, hasSignature, viewOf, wordAt } from "../../base/binary.js";
import { decodeUtf8OrCp437 } from "../../base/text-file.js";
import { Attribute } from "../../drives/drive.js";
import {
  ArchiveFault,
  checkMemberCount,
  cutOff,
  damaged,
  encrypted,
  type Member,
  memberAttributes,
  multiPart,
  take,
} from "./member.js";

export interface ZipMember extends Member {
  readonly method: number;
  readonly flags: number;
}

const enum Signature {
  Local = 0x04034b50,
  Central = 0x02014b50,
  End = 0x06054b50,
  End64 = 0x06064b50,
  Locator64 = 0x07064b50,
  Spanned = 0x08074b50,
}

/** What local and central headers share, from its start in each. */
const enum Shared {
  Flags = 2,
  Method = 4,
  Modified = 6,
  Crc = 10,
  PackedSize = 14,
  Size = 18,
  NameLength = 22,
  ExtraLength = 24,
}

const enum Local {
  Shared = 4,
  Size = 30,
}

const enum Central {
  System = 5,
  Shared = 6,
  CommentLength = 32,
  DosAttributes = 38,
  UnixMode = 40,
  LocalOffset = 42,
  Size = 46,
}

const enum End {
  Disk = 4,
  CountOnDisk = 8,
  Count = 10,
  DirectorySize = 12,
  DirectoryOffset = 16,
  Size = 22,
}

const enum End64 {
  Disk = 16,
  Count = 32,
  DirectorySize = 40,
  DirectoryOffset = 48,
  Size = 56,
  LocatorSize = 20,
}

const enum Flag {
  Encrypted = 0x0001,
  MethodOptions = 0x0006,
  Utf8 = 0x0800,
}

const MAX_COMMENT = 0xffff;
const ZIP64_FIELD = 0x0001;
const SEE_ZIP64 = 0xffffffff;
const SYSTEM_UNIX = 3;
const UNIX_TYPE_MASK = 0xf000;
const UNIX_LINK = 0xa000;

function qwordAt(bytes: Uint8Array, offset: number): number {
  return dwordAt(bytes, offset) + dwordAt(bytes, offset + 4) * 2 ** 32;
}

function findEnd(bytes: Uint8Array): number {
  const last = bytes.length - End.Size;
  for (let at = last; at >= Math.max(0, last - MAX_COMMENT); at--) if (dwordAt(bytes, at) === Signature.End) return at;
  if (dwordAt(bytes, 0) === Signature.Spanned) throw multiPart();
  throw hasSignature(bytes, "PK")
    ? cutOff()
    : new ArchiveFault("is not a ZIP archive, or is cut off; get another copy");
}

/** Where the central directory really starts, how far that is from where it claims to, and how many entries it has. */
function locateDirectory(bytes: Uint8Array): { start: number; shift: number; count: number } {
  const end = findEnd(bytes);
  const end64 = end - End64.LocatorSize - End64.Size;
  const is64 = dwordAt(bytes, end - End64.LocatorSize) === Signature.Locator64;
  if (is64 ? dwordAt(bytes, end64 + End64.Disk) : wordAt(bytes, end + End.Disk)) throw multiPart();
  if (wordAt(bytes, end + End.CountOnDisk) !== wordAt(bytes, end + End.Count)) throw multiPart();
  if (is64 && dwordAt(bytes, end64) !== Signature.End64) throw damaged("its ZIP64 record is missing");

  const count = is64 ? qwordAt(bytes, end64 + End64.Count) : wordAt(bytes, end + End.Count);
  const claimed = is64 ? qwordAt(bytes, end64 + End64.DirectoryOffset) : dwordAt(bytes, end + End.DirectoryOffset);
  const start = is64
    ? end64 - qwordAt(bytes, end64 + End64.DirectorySize)
    : end - dwordAt(bytes, end + End.DirectorySize);
  return { start, shift: start - claimed, count };
}

/** Replaces each value that was too large for its field by the next one in the ZIP64 extra field. */
function widen(values: readonly number[], extra: Uint8Array): number[] {
  let at = 0;
  while (at < extra.length && wordAt(extra, at) !== ZIP64_FIELD) at += 4 + wordAt(extra, at + 2);
  let next = 0;
  return values.map((value) =>
    value === SEE_ZIP64 && at < extra.length ? qwordAt(extra, at + 4 + 8 * next++) : value,
  );
}

/** The usual libraries refuse a whole archive for one old method, or hide sizes until they unpack. */
export function readZipDirectory(bytes: Uint8Array): ZipMember[] {
  const { start, shift, count } = locateDirectory(bytes);
  checkMemberCount(count);
  let at = start;
  return Array.from({ length: count }, (): ZipMember => {
    const header = take(bytes, at, Central.Size);
    if (dwordAt(header, 0) !== Signature.Central) throw damaged("its directory is garbled");
    const shared = header.subarray(Central.Shared);
    const flags = wordAt(shared, Shared.Flags);
    if (flags & Flag.Encrypted) throw encrypted();
    const name = take(bytes, at + Central.Size, wordAt(shared, Shared.NameLength));
    const extra = take(bytes, at + Central.Size + name.length, wordAt(shared, Shared.ExtraLength));
    at += Central.Size + name.length + extra.length + wordAt(header, Central.CommentLength);

    const [size, packedSize, localOffset] = widen(
      [dwordAt(shared, Shared.Size), dwordAt(shared, Shared.PackedSize), dwordAt(header, Central.LocalOffset)],
      extra,
    );
    const local = take(bytes, localOffset + shift, Local.Size);
    if (dwordAt(local, 0) !== Signature.Local) throw damaged("its directory points at no entry");
    const skipped = wordAt(local, Local.Shared + Shared.NameLength) + wordAt(local, Local.Shared + Shared.ExtraLength);

    const isFromUnix = header[Central.System] === SYSTEM_UNIX;
    // The Finder writes names in UTF-8 without saying so.
    const path = flags & Flag.Utf8 || isFromUnix ? decodeUtf8OrCp437(name) : decodeCp437(name);
    const attributes = isFromUnix ? 0 : header[Central.DosAttributes];
    const isLink = isFromUnix && (wordAt(header, Central.UnixMode) & UNIX_TYPE_MASK) === UNIX_LINK;
    return {
      path,
      attributes: memberAttributes(/[/\\]$/.test(path) || (attributes & Attribute.Directory) !== 0, attributes),
      modified: dwordAt(shared, Shared.Modified),
      isFileOrDirectory: !isLink && !(attributes & Attribute.VolumeLabel),
      size,
      crc: dwordAt(shared, Shared.Crc),
      packed: take(bytes, localOffset + shift + Local.Size + skipped, packedSize),
      method: wordAt(shared, Shared.Method),
      flags,
    };
  });
}

/** For 7-Zip, which takes only whole archives: a ZIP of just these members, still packed, each named by its index. */
export function repackZip(members: readonly ZipMember[]): Uint8Array {
  const names = members.map((_, index) => new TextEncoder().encode(String(index)));
  const nameBytes = names.reduce((sum, name) => sum + name.length, 0);
  const directoryOffset = members.reduce((sum, { packed }) => sum + Local.Size + packed.length, nameBytes);
  const directorySize = members.length * Central.Size + nameBytes;
  const bytes = new Uint8Array(directoryOffset + directorySize + End.Size);
  const view = viewOf(bytes);

  let [local, central] = [0, directoryOffset];
  members.forEach(({ flags, method, crc, packed, size }, index) => {
    const name = names[index];
    for (const shared of [local + Local.Shared, central + Central.Shared]) {
      view.setUint16(shared + Shared.Flags, flags & Flag.MethodOptions, true);
      view.setUint16(shared + Shared.Method, method, true);
      view.setUint32(shared + Shared.Crc, crc, true);
      view.setUint32(shared + Shared.PackedSize, packed.length, true);
      view.setUint32(shared + Shared.Size, size, true);
      view.setUint16(shared + Shared.NameLength, name.length, true);
    }
    view.setUint32(local, Signature.Local, true);
    bytes.set(name, local + Local.Size);
    bytes.set(packed, local + Local.Size + name.length);
    view.setUint32(central, Signature.Central, true);
    view.setUint32(central + Central.LocalOffset, local, true);
    bytes.set(name, central + Central.Size);
    local += Local.Size + name.length + packed.length;
    central += Central.Size + name.length;
  });

  view.setUint32(central, Signature.End, true);
  view.setUint16(central + End.CountOnDisk, members.length, true);
  view.setUint16(central + End.Count, members.length, true);
  view.setUint32(central + End.DirectorySize, directorySize, true);
  view.setUint32(central + End.DirectoryOffset, directoryOffset, true);
  return bytes;
}
