import type { MemoryModel, VideoMode } from "./api.js";

export interface ModeDefinition extends VideoMode {
  /** What the BIOS data area holds. VESA modes get a number of one byte, as on real cards. */
  readonly biosNumber: number;
  /** Its record in the parameter table; for text modes, one each for 200, 350 and 400 lines. */
  readonly records: readonly number[];
}

export const FIRST_VESA_MODE = 0x100;
export const COLOUR_TEXT_MODE = 3;
export const MONOCHROME_TEXT_MODE = 7;
const MONOCHROME_GRAPHICS_MODE = 0x0f;
const MODE_12_RECORD = 0x1b;
const MODE_13_RECORD = 0x1c;

function text(number: number, columns: number, records: readonly number[]): ModeDefinition {
  const segment = number === MONOCHROME_TEXT_MODE ? 0xb000 : 0xb800;
  const cells = { columns, rows: 25, cellHeight: 16, width: columns * 9, height: 400 };
  return { number, biosNumber: number, model: "text", ...cells, colours: 16, segment, pages: 8, records };
}

function graphics(
  number: number,
  model: MemoryModel,
  [width, height, colours]: readonly number[],
  pages: number,
  record: number = number,
): ModeDefinition {
  const cellHeight = height === 200 ? 8 : height === 350 ? 14 : 16;
  const cells = { columns: width / 8, rows: Math.floor(height / cellHeight), cellHeight };
  const segment = model === "cga2" || model === "cga4" ? 0xb800 : 0xa000;
  return { number, biosNumber: number, model, width, height, colours, ...cells, segment, pages, records: [record] };
}

function vesa(number: number, biosNumber: number, size: readonly number[], pages: number): ModeDefinition {
  const planar = size[2] === 16;
  const mode = graphics(number, planar ? "planar" : "packed", size, pages, planar ? MODE_12_RECORD : MODE_13_RECORD);
  return { ...mode, biosNumber };
}

const MODES: readonly ModeDefinition[] = [
  text(0x03, 80, [0x03, 0x16, 0x18]),
  text(0x00, 40, [0x00, 0x13, 0x17]),
  text(0x01, 40, [0x01, 0x14, 0x17]),
  text(0x02, 80, [0x02, 0x15, 0x18]),
  text(0x07, 80, [0x07, 0x07, 0x19]),
  graphics(0x04, "cga4", [320, 200, 4], 1),
  graphics(0x05, "cga4", [320, 200, 4], 1),
  graphics(0x06, "cga2", [640, 200, 2], 1),
  graphics(0x0d, "planar", [320, 200, 16], 8),
  graphics(0x0e, "planar", [640, 200, 16], 4),
  graphics(0x0f, "planar", [640, 350, 4], 2, 0x11),
  graphics(0x10, "planar", [640, 350, 16], 2, 0x12),
  graphics(0x11, "planar", [640, 480, 2], 1, 0x1a),
  graphics(0x12, "planar", [640, 480, 16], 1, MODE_12_RECORD),
  graphics(0x13, "packed", [320, 200, 256], 1, MODE_13_RECORD),
  vesa(0x100, 0x5c, [640, 400, 256], 8),
  vesa(0x101, 0x5d, [640, 480, 256], 6),
  vesa(0x102, 0x6a, [800, 600, 16], 8),
  vesa(0x103, 0x5e, [800, 600, 256], 4),
  vesa(0x104, 0x5f, [1024, 768, 16], 4),
  vesa(0x105, 0x62, [1024, 768, 256], 2),
  vesa(0x106, 0x63, [1280, 1024, 16], 2),
  vesa(0x107, 0x64, [1280, 1024, 256], 1),
];

export const HERCULES_TEXT: ModeDefinition = { ...text(0x07, 80, []), height: 350, cellHeight: 14 };

/** By either of its numbers. */
export function findMode(number: number): ModeDefinition | undefined {
  return MODES.find((mode) => mode.biosNumber === number || mode.number === number);
}

export function isMonochrome({ number }: VideoMode): boolean {
  return number === MONOCHROME_TEXT_MODE || number === MONOCHROME_GRAPHICS_MODE;
}

export function isVesa({ number }: VideoMode): boolean {
  return number >= FIRST_VESA_MODE;
}

const PIXELS_PER_BYTE = { cga2: 8, cga4: 4, hercules: 8, planar: 8, packed: 1, unchained: 4 };

/** In each plane, where the model has planes. */
export function pixelsPerByte(model: MemoryModel): number {
  return model === "text" ? 1 : PIXELS_PER_BYTE[model];
}
