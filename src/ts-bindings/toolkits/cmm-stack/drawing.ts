import { MemorySurface, traceLine } from "realmode/engines";
import { BLOCK_HEADER_SIZE, u16 } from "realmode/formats";
import { addressOf, byte, bytes, farPointer, int, SEGMENT_SIZE, word, type Bytes } from "realmode/host-calls";
import { procedure, routine, type Cmm } from "./context.js";

type Mix = (old: number, colour: number) => number;
type Box = Readonly<Record<"x" | "y" | "xsize" | "ysize", number>>;
type Painted = Box & { readonly colour?: number };

/** Past this, a box has gone round the segment several times. */
const MOST_PIXELS = 4 * SEGMENT_SIZE;
const TICKS_PER_LINE_PIXEL = 6;

const copy: Mix = (_, colour) => colour;
const xor: Mix = (old, colour) => old ^ colour;
const not: Mix = (old) => ~old;

const POSITION = [int("x"), int("y")] as const;
const BOX = [...POSITION, word("xsize"), word("ysize")] as const;
const colour = byte("colour");

function paintRun({ screen, session }: Cmm, x: number, y: number, length: number, colour: number, mix: Mix): void {
  session.charge(length);
  if (mix === copy) return screen.fillSpan(x, y, length, colour);
  for (let at = x; at < x + length; at++) screen.set(at, y, mix(screen.get(at, y), colour) & 0xff);
}

function rowCount(width: number, height: number): number {
  return width > 0 ? Math.min(height, Math.floor(MOST_PIXELS / width)) : 0;
}

function bar(mix: Mix): (cmm: Cmm, box: Painted) => void {
  return (cmm, { x, y, xsize, ysize, colour = 0 }) => {
    for (let row = 0; row < rowCount(xsize, ysize); row++) paintRun(cmm, x, y + row, xsize, colour, mix);
  };
}

/** As in the original, a box one pixel wide has both its sides drawn. */
function box(mix: Mix): (cmm: Cmm, box: Painted) => void {
  return (cmm, { x, y, xsize, ysize, colour = 0 }) => {
    for (let row = 0; row < ysize && xsize > 0; row++) {
      if (row === 0 || row === ysize - 1) paintRun(cmm, x, y + row, xsize, colour, mix);
      else for (const side of [x, x + xsize - 1]) paintRun(cmm, side, y + row, 1, colour, mix);
    }
  };
}

function pixel(mix: Mix): (cmm: Cmm, place: Omit<Painted, "xsize" | "ysize">) => void {
  return (cmm, { x, y, colour = 0 }) => paintRun(cmm, x, y, 1, colour, mix);
}

function putImage({ screen, session }: Cmm, x: number, y: number, image: Bytes, clearColour?: number): void {
  const at = addressOf(image);
  const inGuest = at === undefined ? undefined : new MemorySurface(session.memory, at);
  const byteAt = (offset: number): number => inGuest?.get(offset, 0) ?? image.get(offset);
  const [width, height] = [0, 2].map((offset) => byteAt(offset) | (byteAt(offset + 1) << 8));
  const rows = rowCount(width, height);
  for (let row = 0, next = BLOCK_HEADER_SIZE; row < rows; row++) {
    for (let column = 0; column < width; column++) {
      const value = byteAt(next++);
      if (value !== clearColour) screen.set(x + column, y + row, value);
    }
  }
  session.charge(rows * width);
}

export const drawingRoutines = {
  putpixel19: procedure("Draws a pixel.", [...POSITION, colour], pixel(copy)),
  addpixel19: procedure(
    "Adds to a pixel.",
    [...POSITION, colour],
    pixel((old, value) => old + value),
  ),
  subpixel19: procedure(
    "Subtracts from a pixel.",
    [...POSITION, colour],
    pixel((old, value) => old - value),
  ),
  andpixel19: procedure(
    "ANDs a pixel.",
    [...POSITION, colour],
    pixel((old, value) => old & value),
  ),
  orpixel19: procedure(
    "ORs a pixel.",
    [...POSITION, colour],
    pixel((old, value) => old | value),
  ),
  xorpixel19: procedure("XORs a pixel.", [...POSITION, colour], pixel(xor)),
  notpixel19: procedure("Inverts a pixel's bits.", POSITION, pixel(not)),
  negpixel19: procedure(
    "Negates a pixel.",
    POSITION,
    pixel((old) => -old),
  ),
  getpixel19: routine("A pixel's colour.", POSITION, byte, ({ screen }, { x, y }) => screen.get(x, y)),

  bar19: procedure("Fills a rectangle.", [...BOX, colour], bar(copy)),
  xorbar19: procedure("XORs a rectangle.", [...BOX, colour], bar(xor)),
  notbar19: procedure("Inverts a rectangle.", BOX, bar(not)),
  box19: procedure("Draws an outline.", [...BOX, colour], box(copy)),
  xorbox19: procedure("XORs an outline.", [...BOX, colour], box(xor)),
  notbox19: procedure("Inverts an outline.", BOX, box(not)),
  line19: procedure(
    "Draws a line.",
    [int("x1"), int("y1"), int("x2"), int("y2"), colour],
    ({ screen, session }, { x1, y1, x2, y2, colour }) =>
      traceLine(y1 > y2 ? { x1: x2, y1: y2, x2: x1, y2: y1 } : { x1, y1, x2, y2 }, (x, y) => {
        screen.set(x, y, colour);
        session.charge(TICKS_PER_LINE_PIXEL);
      }),
  ),

  getimage19: procedure(
    "Copies a rectangle into xsize × ysize + 4 bytes.",
    [...BOX, word("imagebuf_seg"), word("imagebuf_offset")],
    ({ screen, session }, { x, y, xsize, ysize, imagebuf_seg, imagebuf_offset }) => {
      const buffer = new MemorySurface(session.memory, farPointer(imagebuf_seg, imagebuf_offset), xsize);
      const pixels = new Uint8Array(xsize);
      buffer.writeSpan(0, 0, Uint8Array.from(u16(xsize, ysize)));
      for (let row = 0; row < rowCount(xsize, ysize); row++) {
        screen.readSpan(x, y + row, pixels);
        buffer.writeSpan(BLOCK_HEADER_SIZE, row, pixels);
        session.charge(xsize);
      }
    },
  ),
  putimage19: procedure("Draws an image.", [...POSITION, bytes()("imageloc")], (cmm, { x, y, imageloc }) =>
    putImage(cmm, x, y, imageloc),
  ),
  overimage19: procedure(
    "Draws an image but for its pixels of one colour.",
    [...POSITION, bytes()("imageloc"), byte("clearcolour")],
    (cmm, { x, y, imageloc, clearcolour }) => putImage(cmm, x, y, imageloc, clearcolour),
  ),
};
