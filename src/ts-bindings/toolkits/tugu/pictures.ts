import { areaAt, between, heightOf, intersection, loadFile, saveFile, widthOf, type Area } from "realmode/engines";
import {
  BLOCK_HEADER_SIZE,
  check,
  decodePcx,
  encodeBlock,
  encodePcx,
  toEightBits,
  toIndexed,
  toSixBits,
  type Bitmap,
  type Picture,
} from "realmode/formats";
import { addressOf, byte, clamp, int, nothing, pointer, text, type Bytes, type GuestTask } from "realmode/host-calls";
import { block, calling, palarray, procedure, task, type Tugu } from "./context.js";
import { CORNERS, SCREEN } from "./drawing.js";
import { fitsInSegment, freeImage, image, isNil, readImage } from "./image.js";
import { levelsOf, setLevels, type PalArray } from "./palettes.js";

function decodeImage(file: Uint8Array): Picture {
  const picture = decodePcx(file);
  const { width, height } = picture;
  check(fitsInSegment(width, height), `is too large for an image, at ${width} by ${height}`);
  return toIndexed(picture);
}

function* save(tugu: Tugu, filename: string, palette: PalArray, bitmap: Bitmap): GuestTask {
  const picture = { ...bitmap, palette: toEightBits(levelsOf(tugu, palette)) };
  yield* saveFile(tugu.session, filename, () => encodePcx(picture));
}

/**
 * What `GetImage` can take of a box. The manual has a program reserve room for the product of the corners' differences,
 * which is a row and a column too few for both corners. So those are taken only where there is known to be room.
 */
function partThatFits({ session }: Tugu, box: Area, target: Bytes): Area {
  const at = addressOf(target);
  const size = at === undefined ? undefined : session.heap.sizeOf(at);
  if (size === undefined && !session.state.heapWatched) return box;
  const [width, height] = [widthOf(box) - 1, heightOf(box) - 1];
  const room = size === undefined ? width * height : size - BLOCK_HEADER_SIZE;
  if (room >= widthOf(box) * heightOf(box)) return box;
  return areaAt(box.left, box.top, width, clamp(Math.floor(room / Math.max(width, 1)), 0, height));
}

export const pictureRoutines = {
  PCXLoad: task(
    "Draws a PCX file, and gives its palette without setting it.",
    [text("filename"), pointer(palarray)("palette"), int("x"), int("y")],
    nothing,
    function* (tugu, { filename, palette, x, y }) {
      const picture = yield* loadFile(tugu.session, filename, (file) => toIndexed(decodePcx(file)));
      if (!picture) return;
      tugu.page.put(picture, x, y);
      setLevels(tugu, palette, toSixBits(picture.palette));
    },
  ),
  PCXLoadImage: task(
    "Loads a PCX file as a new image, or gives nil.",
    [text("filename"), pointer(palarray)("palette")],
    block,
    function* (tugu, { filename, palette }) {
      const picture = yield* loadFile(tugu.session, filename, decodeImage);
      if (!picture) return 0;
      const loaded = yield* tugu.newImage(picture);
      if (loaded !== 0) setLevels(tugu, palette, toSixBits(picture.palette));
      return loaded;
    },
  ),
  PCXSave: task(
    "Saves a rectangle of the current buffer.",
    [text("filename"), palarray("palette"), ...CORNERS],
    nothing,
    (tugu, { filename, palette, x1, y1, x2, y2 }) =>
      save(tugu, filename, palette, tugu.page.capture(intersection(between(x1, y1, x2, y2), SCREEN))),
  ),
  PCXSaveImage: task(
    "Saves an image.",
    [text("filename"), palarray("palette"), image("ImagePtr")],
    nothing,
    (tugu, { filename, palette, ImagePtr }) => save(tugu, filename, palette, readImage(ImagePtr)),
  ),

  GetImage: procedure(
    "Copies a rectangle into the caller's memory. An image takes width × height + 4 bytes.",
    [...CORNERS, image("ImagePtr")],
    (tugu, { x1, y1, x2, y2, ImagePtr }) => {
      const { page, session } = tugu;
      const box = partThatFits(tugu, between(x1, y1, x2, y2), ImagePtr);
      const [width, height] = [widthOf(box), heightOf(box)];
      if (isNil(ImagePtr)) session.fail("the pointer is nil", undefined);
      else if (!fitsInSegment(width, height)) session.fail(`no image can be ${width} by ${height}`, undefined);
      else ImagePtr.write(0, encodeBlock(page.capture(box)));
    },
  ),
  PutImage: procedure("Draws an image.", [int("x"), int("y"), image("ImagePtr")], ({ page }, { x, y, ImagePtr }) =>
    page.put(readImage(ImagePtr), x, y),
  ),
  PutTransparent: procedure(
    "Draws an image but for its pixels of one colour.",
    [int("x"), int("y"), byte("tcolor"), image("ImagePtr")],
    ({ page }, { x, y, tcolor, ImagePtr }) => page.put(readImage(ImagePtr), x, y, tcolor),
  ),
  KillImage: calling("Frees an image, whoever allocated it.", [block("ImagePtr")], nothing, (tugu, { ImagePtr }) =>
    freeImage(tugu, ImagePtr),
  ),
};
