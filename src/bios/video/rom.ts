import { image } from "../../../firmware/video/image.js";
import { linear, linearOf, type FarPointer } from "../../bus/address.js";
import type { Memory } from "../../bus/memory.js";
import { imageBytes, labelPointer, noteFirmware } from "../../services/firmware.js";
import type { RomFontHeight } from "./api.js";

type Label = keyof typeof image.labels;

const ROM_START = linear(image.segment, 0);
const ROM_SIZE = 0x8000;
/** Everything before the checksum: the signature and the card's name. */
const HEADER_SIZE = image.labels.checksum;
/** Where the system BIOS of every PC has the first half of the 8 by 8 font. */
const SYSTEM_FONT_ADDRESS = 0xffa6e;
export const HALF_FONT_SIZE = 128 * 8;

export function romPointer(memory: Memory, label: Label): FarPointer {
  return labelPointer(memory, image, label);
}

export function romAddress(memory: Memory, label: Label): number {
  return linearOf(romPointer(memory, label));
}

export function romFont(memory: Memory, height: RomFontHeight): Uint8Array {
  const start = romAddress(memory, `font${height}`);
  return memory.ram.subarray(start, start + 256 * height);
}

/** Right in its low byte. Four bytes a step, since this runs at every start. */
function byteSum(words: Int32Array): number {
  let sum = 0;
  for (let index = 0; index < words.length; index++) {
    const word = words[index];
    sum += (word & 0xff) + ((word >> 8) & 0xff) + ((word >> 16) & 0xff) + (word >> 24);
  }
  return sum;
}

/** A Hercules card has no ROM of its own, so without a VGA the header that announces one is left out. */
export function loadVideoRom(memory: Memory, announced: boolean): void {
  noteFirmware(memory, image);
  const contents = imageBytes(image);
  const rom = new Uint8Array(ROM_SIZE);
  rom.set(contents);
  if (announced) {
    rom[image.labels.checksum] = -byteSum(new Int32Array(rom.buffer, 0, Math.ceil(contents.length / 4)));
  } else {
    rom.fill(0, 0, HEADER_SIZE);
  }
  memory.loadRom(ROM_START, rom);
}

export function loadSystemFont(memory: Memory): void {
  memory.loadRom(SYSTEM_FONT_ADDRESS, romFont(memory, 8).subarray(0, HALF_FONT_SIZE));
}
