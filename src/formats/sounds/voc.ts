// Creative's voice files.
import { ByteReader, check, joinBytes, u16 } from "../../base/binary.js";

const SIGNATURE = "Creative Voice File";
const END_OF_TEXT = 0x1a;
const HEADER_SIZE = 26;
const VERSION = 0x010a;
const VERSION_CHECK = 0x1129;
const MICROSECONDS = 1e6;
/** SoX leaves these bytes out of the size of its one 16-bit block. */
const SOX_SHORTFALL = 8;

const enum BlockType {
  End = 0,
  Sound = 1,
  MoreSound = 2,
  Silence = 3,
  Repeat = 6,
  EndRepeat = 7,
  Extended = 8,
  NewSound = 9,
}

/** Those between are ADPCM of 4, 2.6 and 2 bits. */
export const enum VocCodec {
  Unsigned8 = 0,
  Signed16 = 4,
}

export const ENDLESS = 0xffff;

export interface VocFormat {
  readonly rate: number;
  readonly codec: number;
  readonly channels: number;
}

export type VocBlock =
  | (VocFormat & { readonly kind: "sound"; readonly samples: Uint8Array; readonly continues: boolean })
  | { readonly kind: "silence"; readonly rate: number; readonly length: number }
  /** `times` counts the plays after the first. */
  | { readonly kind: "repeat"; readonly times: number }
  | { readonly kind: "endRepeat" };

/** A place in a file, as plain data. */
export interface VocCursor {
  position: number;
  /** That of the last sound. */
  format: VocFormat | null;
}

function rateOf(timeConstant: number): number {
  return MICROSECONDS / (0x100 - timeConstant);
}

/** The byte that sets a Sound Blaster to a rate. */
export function timeConstantOf(rate: number): number {
  return Math.min(0xff, Math.max(0, 0x100 - Math.round(MICROSECONDS / rate)));
}

export function openVoc(file: Uint8Array): VocCursor {
  const reader = new ByteReader(file);
  check(reader.matches(SIGNATURE), "is not a VOC file");
  return { position: reader.skip(1).u16(), format: null };
}

function readExtendedFormat(body: ByteReader): VocFormat {
  const [timeConstant, codec, channels] = [body.u16(), body.u8(), body.u8() + 1];
  return { rate: rateOf(timeConstant / 0x100) / channels, codec, channels };
}

function readNewFormat(body: ByteReader): VocFormat {
  const [rate, , channels, codec] = [body.u32(), body.u8(), body.u8(), body.u16(), body.u32()];
  return { rate, codec, channels };
}

/** The next block that matters to a player, or undefined at the end. */
export function nextVocBlock(file: Uint8Array, cursor: VocCursor): VocBlock | undefined {
  const reader = new ByteReader(file, cursor.position);
  let extended: VocFormat | undefined;
  // Many files lack the end mark.
  while (reader.remaining !== 0) {
    const type = reader.u8();
    if (type === BlockType.End) break;
    const size = reader.u16() | (reader.u8() << 16);
    const isUnderstated = type === BlockType.NewSound && reader.remaining === size + SOX_SHORTFALL + 1;
    const body = new ByteReader(reader.bytes(isUnderstated ? size + SOX_SHORTFALL : size));
    cursor.position = reader.position;
    if (type === BlockType.Silence) return { kind: "silence", length: body.u16() + 1, rate: rateOf(body.u8()) };
    if (type === BlockType.Repeat) return { kind: "repeat", times: body.u16() };
    if (type === BlockType.EndRepeat) return { kind: "endRepeat" };
    if (type === BlockType.Extended) extended = readExtendedFormat(body);
    if (type === BlockType.Sound)
      cursor.format = { rate: rateOf(body.u8()), codec: body.u8(), channels: 1, ...extended };
    else if (type === BlockType.NewSound) cursor.format = readNewFormat(body);
    else if (type !== BlockType.MoreSound) continue;
    const { format } = cursor;
    check(format, "continues a sound that it has not begun");
    check(format.codec <= VocCodec.Signed16, `uses codec ${format.codec}, which a Sound Blaster lacks`);
    check(format.rate > 0 && format.channels > 0, "has a sound without a rate or without channels");
    return { kind: "sound", ...format, samples: body.bytes(body.remaining), continues: type === BlockType.MoreSound };
  }
  return undefined;
}

/** Reads every block of a VOC file that matters to a player. */
export function decodeVoc(file: Uint8Array): VocBlock[] {
  const cursor = openVoc(file);
  check(cursor.position < file.length, `is cut off after ${file.length} bytes`);
  const blocks: VocBlock[] = [];
  for (let block; (block = nextVocBlock(file, cursor));) blocks.push(block);
  return blocks;
}

/** Mixes 16-bit and stereo sound down to what the first version of the format holds. */
function toMono8(block: VocBlock): VocBlock {
  if (block.kind !== "sound" || (block.codec !== VocCodec.Unsigned8 && block.codec !== VocCodec.Signed16)) return block;
  const { samples, channels } = block;
  const size = block.codec === VocCodec.Signed16 ? 2 : 1;
  const levelAt = (index: number): number => (size === 2 ? samples[2 * index + 1] ^ 0x80 : samples[index]);
  const mixed = new Uint8Array(Math.floor(samples.length / size / channels)).map((_, frame) => {
    let sum = 0;
    for (let channel = 0; channel < channels; channel++) sum += levelAt(frame * channels + channel);
    return sum / channels;
  });
  return { ...block, codec: VocCodec.Unsigned8, channels: 1, samples: mixed };
}

function encodeBlock(block: VocBlock): Uint8Array {
  const framed = (type: BlockType, ...parts: ArrayLike<number>[]): Uint8Array => {
    const body = joinBytes(parts);
    return joinBytes([[type, ...u16(body.length), body.length >> 16], body]);
  };
  if (block.kind === "repeat") return framed(BlockType.Repeat, u16(block.times));
  if (block.kind === "endRepeat") return framed(BlockType.EndRepeat);
  if (block.kind === "silence") return framed(BlockType.Silence, u16(block.length - 1), [timeConstantOf(block.rate)]);
  if (block.continues) return framed(BlockType.MoreSound, block.samples);
  return framed(BlockType.Sound, [timeConstantOf(block.rate), block.codec], block.samples);
}

/** Writes version 1.10, whose sound has one channel of at most eight bits. */
export function encodeVoc(blocks: readonly VocBlock[]): Uint8Array {
  const header = [SIGNATURE, [END_OF_TEXT], u16(HEADER_SIZE, VERSION, VERSION_CHECK)];
  return joinBytes([...header, ...blocks.map(toMono8).map(encodeBlock), [BlockType.End]]);
}
