// The VGA and the Hercules card.
import { storedFormat, type StoredFormat } from "../../base/stored/format.js";
import * as shape from "../../base/stored/shape.js";
import { anyDword } from "./units.js";

const { boolean, byte, bytes, integer, record, where, word } = shape;

const VGA_MEMORY_BYTES = 0x20_0000;
const VGA_BANKS = 32;

function registerFile(count: number): StoredFormat<{ index: number; values: Uint8Array }> {
  return storedFormat(record({ index: byte, values: bytes(count) }));
}

export const VIDEO_PARTS = {
  "vga.planes": storedFormat(
    record({
      latches: anyDword,
      /** Without the blank memory at the end. */
      bytes: where(bytes(), "it fits in 2 MB", ({ length }) => length <= VGA_MEMORY_BYTES),
    }),
  ),
  "vga.sequencer": registerFile(5),
  "vga.graphics": registerFile(9),
  "vga.crtc": registerFile(25),
  "vga.attribute": registerFile(21),
  "vga.flipFlop": storedFormat(record({ expectsData: boolean })),
  "vga.dac": storedFormat(
    record({
      components: bytes(3 * 256),
      pending: bytes(3),
      mask: byte,
      readIndex: byte,
      writeIndex: byte,
      phase: integer(0, 2),
      reading: boolean,
    }),
  ),
  "vga.superVga": storedFormat(
    where(
      record({
        mode: word,
        bank: integer(0, VGA_BANKS - 1),
        lineLength: integer(0, 0x1_0000),
        start: integer(0, 2 * VGA_MEMORY_BYTES),
      }),
      "a VESA mode has lines",
      ({ mode, lineLength }) => mode === 0 || lineLength > 0,
    ),
  ),
  "vga.general": storedFormat(record({ miscellaneous: byte, feature: byte, enable: byte })),
  "hercules.crtc": registerFile(16),
  "hercules.switches": storedFormat(record({ control: byte, configuration: byte })),
  "hercules.memory": storedFormat(bytes(0x1_0000)),
};
