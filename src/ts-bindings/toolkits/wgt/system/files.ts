// The files of pictures, palettes, fonts and sprites.
import { saveFile } from "realmode/engines";
import {
  check,
  decodeBlock,
  decodeBmp,
  decodeCel,
  decodePcx256,
  decodeWgtFont,
  decodeWgtPak,
  decodeWgtSprites,
  encodeBlock,
  encodeBmp,
  encodeCel,
  encodePcx,
  encodeWgtPak,
  PALETTE_SIZE,
  toEightBits,
  toIndexed,
  toSixBits,
  type Bitmap,
  type Picture,
} from "realmode/formats";
import { int, nothing, text, type FarPointer, type GuestTask } from "realmode/host-calls";
import { readColors, writeColors, type Colors } from "../colors.js";
import { calling, task, type Wgt } from "../context.js";
import { block, blocks, colors, wgtfont } from "../types.js";

const FILE = text("filename");
export const SLOTS = [int("start"), int("end")] as const;
/** As many far pointers as a segment holds. */
const LAST_SLOT = 0x3fff;

interface Slots {
  readonly start: number;
  readonly end: number;
}

export function slotNumbers({ start, end }: Slots): number[] {
  const first = Math.max(start, 0);
  return Array.from({ length: Math.min(end, LAST_SLOT) - first + 1 }, (_, index) => first + index);
}

/** `place` gives a block's pointer, or null if it has no room. The slots are then all empty, and this gives false. */
export function* loadSprites(
  wgt: Wgt,
  request: Slots & { readonly filename: string; readonly palette: Colors; readonly sprites: FarPointer[] },
  place: (block: Uint8Array) => GuestTask<FarPointer>,
  release?: (pointer: FarPointer) => GuestTask,
): GuestTask<boolean> {
  const file = yield* wgt.load(request.filename, decodeWgtSprites);
  if (!file) return false;
  const pointers = new Map<number, FarPointer>();
  for (const slot of slotNumbers(request)) {
    const sprite = file.sprites[slot];
    pointers.set(slot, sprite ? yield* place(encodeBlock(sprite)) : 0);
    if (!sprite || pointers.get(slot) !== 0) continue;
    if (release) for (const pointer of pointers.values()) yield* release(pointer);
    return wgt.session.fail(`there is no memory for sprite ${slot} of ${request.filename}`, false);
  }
  for (const [slot, pointer] of pointers) request.sprites[slot] = pointer;
  writeColors(wgt, request.palette, file.palette);
  return true;
}

function* loadBlock(wgt: Wgt, name: string, decode: (file: Uint8Array) => Bitmap): GuestTask<FarPointer> {
  const bitmap = yield* wgt.load(name, decode);
  return bitmap ? yield* wgt.storeFile(name, encodeBlock(bitmap)) : 0;
}

function* loadPicture(
  wgt: Wgt,
  name: string,
  palette: Colors,
  decode: (file: Uint8Array) => Picture,
): GuestTask<FarPointer> {
  const picture = yield* wgt.load(name, decode);
  const pointer = picture ? yield* wgt.storeFile(name, encodeBlock(picture)) : 0;
  if (picture && pointer !== 0) writeColors(wgt, palette, toSixBits(picture.palette));
  return pointer;
}

/** Gives 0 for success, and 1 for failure. */
function* save(wgt: Wgt, name: string, source: FarPointer, encode: (bitmap: Bitmap) => Uint8Array): GuestTask<number> {
  const bitmap = wgt.bitmap(source);
  if (bitmap.width === 0) return wgt.session.fail(`there is no block to save as ${name}`, 1);
  return Number(!(yield* saveFile(wgt.session, name, () => encode(bitmap))));
}

function withPalette(
  wgt: Wgt,
  palette: Colors,
  encode: (picture: Picture) => Uint8Array,
): (bitmap: Bitmap) => Uint8Array {
  return (bitmap) => encode({ ...bitmap, palette: toEightBits(readColors(wgt, palette)) });
}

export const fileRoutines = {
  wloadblock: task(
    "Loads a block file. Like the other loaders, it gives null on failure.",
    [FILE],
    block,
    (wgt, { filename }) => loadBlock(wgt, filename, decodeBlock),
  ),

  wloadpak: task("Loads a file that `wsavepak` wrote.", [FILE], block, (wgt, { filename }) =>
    loadBlock(wgt, filename, decodeWgtPak),
  ),

  wloadpcx256: task(
    "Loads a PCX file of 256 colours.",
    [FILE, colors("palette")],
    block,
    (wgt, { filename, palette }) => loadPicture(wgt, filename, palette, decodePcx256),
  ),

  wloadbmp: task(
    "Loads a BMP file. One of 24 bits gets a palette of 256 colours chosen for it.",
    [text("fname"), colors("pal")],
    block,
    (wgt, { fname, pal }) => loadPicture(wgt, fname, pal, (file) => toIndexed(decodeBmp(file))),
  ),

  wloadcel: task("Loads an Autodesk Animator cel.", [FILE, colors("palette")], block, (wgt, { filename, palette }) =>
    loadPicture(wgt, filename, palette, decodeCel),
  ),

  wsaveblock: task("Saves a block file. Gives 0, or 1 on failure.", [FILE, block("blockname")], int, (wgt, values) =>
    save(wgt, values.filename, values.blockname, encodeBlock),
  ),

  wsavepak: task("Saves a packed block. Gives 0, or 1 on failure.", [FILE, block("blockname")], int, (wgt, values) =>
    save(wgt, values.filename, values.blockname, encodeWgtPak),
  ),

  wsavecel: task(
    "Saves a cel. Gives 0, or 1 on failure.",
    [FILE, block("saveblock"), colors("palette")],
    int,
    (wgt, { filename, saveblock, palette }) => save(wgt, filename, saveblock, withPalette(wgt, palette, encodeCel)),
  ),

  wsavepcx256: task(
    "Saves a PCX file.",
    [FILE, block("blockname"), colors("pal")],
    nothing,
    function* (wgt, { filename, blockname, pal }) {
      yield* save(wgt, filename, blockname, withPalette(wgt, pal, encodePcx));
    },
  ),

  wsavebmp: task(
    "Saves a BMP file of 8 bits.",
    [text("fname"), block("saveptr"), colors("pal")],
    nothing,
    function* (wgt, { fname, saveptr, pal }) {
      yield* save(wgt, fname, saveptr, withPalette(wgt, pal, encodeBmp));
    },
  ),

  wloadpalette: task("Loads a file of 768 levels.", [FILE, colors("palette")], nothing, function* (wgt, values) {
    yield* wgt.load(values.filename, (file) => {
      check(file.length === PALETTE_SIZE, `has ${file.length} bytes, and a palette has ${PALETTE_SIZE}`);
      writeColors(wgt, values.palette, file);
    });
  }),

  wsavepalette: task(
    "Saves a palette as a file of 768 levels.",
    [FILE, colors("palette")],
    nothing,
    function* (wgt, { filename, palette }) {
      yield* saveFile(wgt.session, filename, () => readColors(wgt, palette));
    },
  ),

  wloadfont: task("Loads a .WFN font.", [text("fontfile")], wgtfont, function* (wgt, { fontfile }) {
    const font = yield* wgt.load(fontfile, (file) => decodeWgtFont(file) && file);
    return font ? yield* wgt.storeFile(fontfile, font) : 0;
  }),

  wfreefont: calling("Frees a font.", [wgtfont("yourfont")], nothing, (wgt, { yourfont }) => wgt.free(yourfont)),

  wloadsprites: task(
    "Loads slots of a .SPR file into the same elements of an array; empty ones are null. Gives 0, or -1 on failure.",
    [colors("palette"), FILE, blocks("spritearray"), ...SLOTS],
    int,
    function* (wgt, values) {
      const request = { ...values, sprites: values.spritearray };
      return (yield* loadSprites(wgt, request, wgt.store.bind(wgt), wgt.free.bind(wgt))) ? 0 : -1;
    },
  ),

  wfreesprites: calling(
    "Frees the blocks of an array, and leaves its pointers as they are.",
    [blocks("spritearray"), ...SLOTS],
    nothing,
    function* (wgt, values) {
      for (const slot of slotNumbers(values)) yield* wgt.free(values.spritearray[slot]);
    },
  ),
};
