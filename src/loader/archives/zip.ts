import type JSZip from "jszip";
import { NO_BYTES } from "../../drives/files.js";
import { crc32 } from "./crc.js";
import { type Archive, damaged, type Member, unknownMethod } from "./member.js";
import { expandReduced } from "./reduce.js";
import { unpackWithSevenZip } from "./seven-zip.js";
import { readZipDirectory, repackZip, type ZipMember } from "./zip-directory.js";

const enum Method {
  Stored = 0,
  Shrunk = 1,
  Reduced1 = 2,
  Reduced2 = 3,
  Reduced3 = 4,
  Reduced4 = 5,
  Imploded = 6,
  Deflated = 8,
  Deflated64 = 9,
  Bzip2 = 12,
}

interface Decoder {
  readonly methods: readonly Method[];
  decode(members: readonly ZipMember[]): Promise<Uint8Array[]> | Uint8Array[];
}

/** JSZip documents this method and leaves it out of its types. */
interface StreamingEntry {
  internalStream(type: "uint8array"): JSZip.JSZipStreamHelper<Uint8Array>;
}

/** Streams the entry, so that one which lies about its size is stopped at once. */
function inflate(entry: StreamingEntry, { size, path }: Member): Promise<Uint8Array> {
  return new Promise((resolve, reject) => {
    const output = new Uint8Array(size);
    let length = 0;
    const stream = entry.internalStream("uint8array");
    stream.on("data", (chunk) => {
      if ((length += chunk.length) <= size) return output.set(chunk, length - chunk.length);
      stream.pause();
      reject(damaged(`${path} unpacks past its stated size`));
    });
    stream.on("error", () => resolve(output.subarray(0, length)));
    stream.on("end", () => resolve(output.subarray(0, length)));
    stream.resume();
  });
}

async function unpackWithJsZip(members: readonly ZipMember[]): Promise<Uint8Array[]> {
  const zip = await (await import("jszip")).default.loadAsync(repackZip(members));
  const contents: Uint8Array[] = [];
  for (const [index, member] of members.entries()) {
    contents.push(await inflate(zip.files[index] as unknown as StreamingEntry, member));
  }
  return contents;
}

const DECODERS: readonly Decoder[] = [
  { methods: [Method.Stored, Method.Deflated], decode: unpackWithJsZip },
  {
    methods: [Method.Reduced1, Method.Reduced2, Method.Reduced3, Method.Reduced4],
    decode: (members) => members.map(({ packed, size, method }) => expandReduced(packed, size, method - Method.Shrunk)),
  },
  {
    methods: [Method.Shrunk, Method.Imploded, Method.Deflated64, Method.Bzip2],
    decode: (members) =>
      unpackWithSevenZip(
        repackZip(members),
        "zip",
        members.map(({ size }) => size),
      ),
  },
];

export function readZip(bytes: Uint8Array): Archive {
  const members = readZipDirectory(bytes);
  const filled = members.filter(({ size }) => size > 0);
  const unknown = filled.find(({ method }) => !DECODERS.some(({ methods }) => methods.includes(method)));
  if (unknown) throw unknownMethod(String(unknown.method));
  if (filled.reduce((sum, { packed }) => sum + packed.length, 0) > bytes.length) throw damaged("its entries overlap");

  const unpack = async (): Promise<Uint8Array[]> => {
    const contents = new Map<Member, Uint8Array>();
    for (const decoder of DECODERS) {
      const own = filled.filter(({ method }) => decoder.methods.includes(method));
      if (own.length > 0) (await decoder.decode(own)).forEach((content, index) => contents.set(own[index], content));
    }
    return members.map((member) => contents.get(member) ?? NO_BYTES);
  };
  return { members, checksum: crc32, unpack };
}
