import type { Inflate } from "pako";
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

/** Implode's longest match is 321 bytes, and takes more than two. */
const MOST_IMPLODED_RATIO = 161;
const INFLATE_CHUNK_BYTES = 0x1_0000;

/** Works in chunks, so that a member which lies about its size is stopped at once. A damaged one comes back short. */
function inflate(Inflater: typeof Inflate, { packed, size, path }: Member): Uint8Array {
  const output = new Uint8Array(size);
  let length = 0;
  const inflater = new Inflater({ raw: true, chunkSize: Math.min(size + 1, INFLATE_CHUNK_BYTES) });
  inflater.onData = (data) => {
    const chunk = data as Uint8Array;
    if (length + chunk.length > size) throw damaged(`${path} unpacks past its stated size`);
    output.set(chunk, length);
    length += chunk.length;
  };
  inflater.push(packed, true);
  return output.subarray(0, length);
}

async function inflateAll(members: readonly ZipMember[]): Promise<Uint8Array[]> {
  const pako = (await import("pako")).default;
  return members.map((member) => inflate(pako.Inflate, member));
}

const DECODERS: readonly Decoder[] = [
  { methods: [Method.Stored], decode: (members) => members.map(({ packed }) => new Uint8Array(packed)) },
  { methods: [Method.Deflated], decode: inflateAll },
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
  // 7-Zip would go on past the end of such a member's data, for seconds.
  const overstated = filled.find(
    ({ method, size, packed }) => method === Method.Imploded && size > MOST_IMPLODED_RATIO * packed.length,
  );
  if (overstated) throw damaged(`${overstated.path} is too short for its stated size`);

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
