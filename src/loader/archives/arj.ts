import { decodeCp437 } from "../../base/cp437.js";
import { dwordAt, wordAt } from "../../base/binary.js";
import { timestampFromDate } from "../../drives/timestamp.js";
import { crc32 } from "./crc.js";
import {
  type Archive,
  checkMemberCount,
  damaged,
  encrypted,
  type Member,
  memberAttributes,
  multiPart,
  take,
  unknownMethod,
} from "./member.js";
import { unpackWithSevenZip } from "./seven-zip.js";

const enum Field {
  FixedSize = 0,
  System = 3,
  Flags = 4,
  Method = 5,
  Type = 6,
  Modified = 8,
  PackedSize = 12,
  Size = 16,
  Crc = 20,
  Attributes = 26,
}

const enum Flag {
  Garbled = 0x01,
  ContinuesInNextVolume = 0x04,
  ContinuedFromLastVolume = 0x08,
}

const HEADER_MARK = 0xea60;
const CRC_BYTES = 4;
const LAST_METHOD = 4;
const SYSTEM_UNIX = 2;
const TYPE_TEXT = 1;
const TYPE_DIRECTORY = 3;

/** The basic header at an offset, which is empty at the end of the archive, and the offset that follows it. */
function readHeader(bytes: Uint8Array, offset: number): [header: Uint8Array, next: number] {
  const lead = take(bytes, offset, 4);
  if (wordAt(lead, 0) !== HEADER_MARK) throw damaged("an ARJ header is missing");
  const header = take(bytes, offset + lead.length, wordAt(lead, 2));
  let at = offset + lead.length + header.length;
  if (header.length === 0) return [header, at];
  if (dwordAt(take(bytes, at, CRC_BYTES), 0) !== crc32(header)) throw damaged("a header fails its CRC check");
  if (header[Field.Flags] & Flag.Garbled) throw encrypted();
  for (let extended = 1; extended > 0; at += 2 + extended) {
    at += CRC_BYTES;
    extended = wordAt(take(bytes, at, 2), 0);
  }
  return [header, at];
}

function readMember(header: Uint8Array, packed: Uint8Array): Member {
  if (header[Field.Flags] & (Flag.ContinuesInNextVolume | Flag.ContinuedFromLastVolume)) throw multiPart();
  if (header[Field.Method] > LAST_METHOD) throw unknownMethod(String(header[Field.Method]));
  const name = header.subarray(header[Field.FixedSize]);
  const isDirectory = header[Field.Type] === TYPE_DIRECTORY;
  const isFromUnix = header[Field.System] === SYSTEM_UNIX;
  const time = dwordAt(header, Field.Modified);
  return {
    path: decodeCp437(name.subarray(0, name.indexOf(0))),
    attributes: memberAttributes(isDirectory, isFromUnix ? undefined : header[Field.Attributes]),
    modified: isFromUnix ? timestampFromDate(new Date(time * 1000)) : time,
    isFileOrDirectory: isDirectory || header[Field.Type] <= TYPE_TEXT,
    size: dwordAt(header, Field.Size),
    crc: dwordAt(header, Field.Crc),
    packed,
  };
}

export function readArj(bytes: Uint8Array): Archive {
  const [main, first] = readHeader(bytes, 0);
  if (main[Field.Flags] & Flag.ContinuesInNextVolume) throw multiPart();
  const members: Member[] = [];
  for (let [header, at] = readHeader(bytes, first); header.length > 0;) {
    const packed = take(bytes, at, dwordAt(header, Field.PackedSize));
    checkMemberCount(members.push(readMember(header, packed)));
    [header, at] = readHeader(bytes, at + packed.length);
  }
  const sizes = members.map(({ size }) => size);
  return { members, checksum: crc32, unpack: () => unpackWithSevenZip(bytes, "arj", sizes) };
}
