// Microsoft's library format: modules on page boundaries, then a hashed dictionary of their public names.
import { encodeModule, RecordType, type ObjectModule } from "./omf.js";
import { counted, u16 } from "../../base/binary.js";

const PAGE_SIZE = 16;
const RECORD_HEAD_SIZE = 3;
/** A length and a checksum go with it. */
const LONGEST_MODULE_NAME = PAGE_SIZE - RECORD_HEAD_SIZE - 2;
const BLOCK_SIZE = 512;
const BUCKETS = 37;
const FIRST_ENTRY = 38;
const LOWER_CASE = 0x20;

interface Hash {
  readonly block: number;
  readonly bucket: number;
  readonly bucketStep: number;
}

const rotateLeft = (word: number): number => ((word << 2) | (word >>> 14)) & 0xffff;
const rotateRight = (word: number): number => ((word >>> 2) | (word << 14)) & 0xffff;

function hashOf(name: string, blocks: number): Hash {
  const bytes = counted(name).map((byte) => byte | LOWER_CASE);
  let [block, bucket, bucketStep] = [0, 0, 0];
  for (let index = 0; index < name.length; index++) {
    block = rotateLeft(block) ^ bytes[index];
    bucketStep = rotateRight(bucketStep) ^ bytes[index];
    bucket = rotateRight(bucket) ^ bytes[name.length - index];
  }
  return { block: block % blocks, bucket: bucket % BUCKETS, bucketStep: bucketStep % BUCKETS || 1 };
}

/** Gives undefined if a block overflows, since linkers disagree on where to look next. */
function encodeDictionary(pages: ReadonlyMap<string, number>, blocks: number): Uint8Array | undefined {
  const dictionary = new Uint8Array(blocks * BLOCK_SIZE);
  for (let block = 0; block < blocks; block++) dictionary[block * BLOCK_SIZE + BUCKETS] = FIRST_ENTRY / 2;
  for (const [name, page] of pages) {
    const hash = hashOf(name, blocks);
    const block = dictionary.subarray(hash.block * BLOCK_SIZE, (hash.block + 1) * BLOCK_SIZE);
    const entry = [...counted(name), ...u16(page)];
    const start = block[BUCKETS] * 2;
    const probes = Array.from({ length: BUCKETS - 1 }, (_, index) => (hash.bucket + index * hash.bucketStep) % BUCKETS);
    const bucket = probes.find((probe) => block[probe] === 0);
    if (bucket === undefined || start + entry.length > BLOCK_SIZE - 4) return undefined;
    block.set(entry, start);
    block[bucket] = start / 2;
    block[BUCKETS] = Math.ceil((start + entry.length) / 2);
  }
  return dictionary;
}

function isPrime(value: number): boolean {
  for (let divisor = 2; divisor * divisor <= value; divisor++) if (value % divisor === 0) return false;
  return true;
}

function padded(bytes: readonly number[], unit: number): number[] {
  return [...bytes, ...new Array<number>(-bytes.length & (unit - 1)).fill(0)];
}

/** TLINK 2.0 calls a library bad if a module's name lies across a multiple of 16 KB, so each is made to fit its page. */
function shortName(name: string, index: number): string {
  const number = `~${index.toString(36)}`;
  return name.length <= LONGEST_MODULE_NAME ? name : name.slice(0, LONGEST_MODULE_NAME - number.length) + number;
}

export function encodeLibrary(modules: readonly ObjectModule[]): Uint8Array {
  const pages = new Map<string, number>();
  let body: number[] = [];
  for (const [index, module] of modules.entries()) {
    const page = 1 + body.length / PAGE_SIZE;
    for (const name of [...module.code.publics.keys(), ...(module.data?.publics.keys() ?? [])]) pages.set(name, page);
    body = body.concat(padded(encodeModule({ ...module, name: shortName(module.name, index) }), PAGE_SIZE));
  }
  let dictionary: Uint8Array | undefined;
  for (let blocks = 2; !dictionary; blocks++)
    dictionary = isPrime(blocks) ? encodeDictionary(pages, blocks) : undefined;

  const endOffset = PAGE_SIZE + body.length;
  const dictionaryOffset = Math.ceil((endOffset + RECORD_HEAD_SIZE + 1) / BLOCK_SIZE) * BLOCK_SIZE;
  const library = new Uint8Array(dictionaryOffset + dictionary.length);
  const header = [
    PAGE_SIZE - RECORD_HEAD_SIZE,
    dictionaryOffset,
    dictionaryOffset >>> 16,
    dictionary.length / BLOCK_SIZE,
  ];
  library.set([RecordType.LibraryStart, ...u16(...header)]);
  library.set(body, PAGE_SIZE);
  library.set([RecordType.LibraryEnd, ...u16(dictionaryOffset - endOffset - RECORD_HEAD_SIZE)], endOffset);
  library.set(dictionary, dictionaryOffset);
  return library;
}
