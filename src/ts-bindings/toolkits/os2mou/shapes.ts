import { pointerShape } from "realmode/engines";
import { byte, bytes, pointer, type Bytes, type ValueOf } from "realmode/host-calls";
import { ERRORS, routine, type Os2Mouse, type PointerImage } from "./context.js";
import { APIRET, HMOU, PTRSHAPE } from "./layouts.js";

const { NO_ERROR, ERROR_MOUSE_INV_PARMS } = ERRORS;
const TEXT_SHAPE_SIZE = 4;
const DRIVER_SHAPE_SIDE = 16;
/** The driver's own: it inverts a cell's colours. */
const USUAL_TEXT_SHAPE: PointerImage = {
  columns: 1,
  rows: 1,
  hotColumn: 0,
  hotRow: 0,
  bytes: Uint8Array.of(0xff, 0xff, 0, 0x77),
};

function usualGraphicsShape(): PointerImage {
  const { hotX, hotY, masks } = pointerShape("arrow");
  const image = Uint8Array.from(masks.flatMap((row) => [row >> 8, row & 0xff]));
  return { columns: DRIVER_SHAPE_SIDE, rows: DRIVER_SHAPE_SIDE, hotColumn: hotX, hotRow: hotY, bytes: image };
}

function currentShape({ state, inText }: Os2Mouse): PointerImage {
  return inText ? (state.textShape ?? USUAL_TEXT_SHAPE) : (state.graphicsShape ?? usualGraphicsShape());
}

/** The top left 16 by 16 of the AND mask and of the XOR mask, with any pixel that is not 0 as a set bit. */
function driverMasks({ columns, rows, bytes: image }: PointerImage, bitsPerPixel: number): number[] {
  const isSet = (mask: number, x: number, y: number): boolean => {
    if (x >= columns || y >= rows) return mask === 0;
    const bit = ((mask * rows + y) * columns + x) * bitsPerPixel;
    return ((image[bit >> 3] << (bit & 7)) & 0xff) >> (8 - bitsPerPixel) !== 0;
  };
  const side = Array.from({ length: DRIVER_SHAPE_SIDE }, (_, index) => index);
  return [0, 1].flatMap((mask) => side.map((y) => side.reduce((row, x) => row * 2 + Number(isSet(mask, x, y)), 0)));
}

function setShape(os2: Os2Mouse, buffer: Bytes, { cb, col, row, colHot, rowHot }: ValueOf<typeof PTRSHAPE>): number {
  const bitsPerPixel = (cb * 8) / (2 * col * row);
  const fits = os2.inText
    ? cb === TEXT_SHAPE_SIZE && col === 1 && row === 1
    : col % 8 === 0 && [1, 2, 4, 8].includes(bitsPerPixel);
  if (!fits) return ERROR_MOUSE_INV_PARMS;
  const shape = { columns: col, rows: row, hotColumn: colHot, hotRow: rowHot, bytes: buffer.read(0, cb) };
  if (os2.inText) {
    const [andCharacter, andAttribute, xorCharacter, xorAttribute] = shape.bytes;
    os2.state.textShape = shape;
    os2.mouse.setTextCursor(0, andCharacter | (andAttribute << 8), xorCharacter | (xorAttribute << 8));
  } else {
    os2.state.graphicsShape = shape;
    os2.mouse.setGraphicsCursor(colHot, rowHot, driverMasks(shape, bitsPerPixel));
  }
  return NO_ERROR;
}

const parameters = [bytes(byte)("PtrBuffer"), pointer(PTRSHAPE)("PtrDefRec"), HMOU("DeviceHandle")] as const;

export const shapeRoutines = {
  MouGetPtrShape: routine(
    "Reads the pointer's masks; `cb` gives the room and gets the size.",
    parameters,
    APIRET,
    (os2, { PtrBuffer, PtrDefRec }) => {
      const { columns, rows, hotColumn, hotRow, bytes: image } = currentShape(os2);
      const room = PtrDefRec.cb;
      Object.assign(PtrDefRec, { cb: image.length, col: columns, row: rows, colHot: hotColumn, rowHot: hotRow });
      if (room < image.length) return ERROR_MOUSE_INV_PARMS;
      PtrBuffer.write(0, image);
      return NO_ERROR;
    },
  ),
  MouSetPtrShape: routine(
    "Sets the pointer's AND and XOR masks.",
    parameters,
    APIRET,
    (os2, { PtrBuffer, PtrDefRec }) => setShape(os2, PtrBuffer, PtrDefRec),
  ),
};
