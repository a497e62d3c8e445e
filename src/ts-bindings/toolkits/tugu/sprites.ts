import { areaAt } from "realmode/engines";
import { createBitmap, encodeBlock } from "realmode/formats";
import {
  array,
  byte,
  int,
  linearOf,
  nothing,
  pointer,
  record,
  type GuestTask,
  type ValueOf,
} from "realmode/host-calls";
import { block, calling, procedure, type Tugu } from "./context.js";
import { fitsInSegment, freeImage, image, imageAt, readImage } from "./image.js";

export const MAX_FRAMES = 16;
const TRANSPARENT = 0;

export const SpriteType = record("SpriteType", {
  CurFrame: byte,
  NumFrames: byte,
  Width: int,
  Height: int,
  FramePtr: array(block, MAX_FRAMES),
  BackGround: block,
});
type Sprite = ValueOf<typeof SpriteType>;

function isFrame({ session }: Tugu, frame: number): boolean {
  return (frame >= 0 && frame < MAX_FRAMES) || session.fail(`frames go from 0 to 15, not to ${frame}`, false);
}

function reset(sprite: Sprite, Width: number, Height: number): void {
  Object.assign(sprite, { ...SpriteType.blank(), Width, Height });
}

function* killFrame(tugu: Tugu, sprite: Sprite, frame: number): GuestTask {
  yield* freeImage(tugu, sprite.FramePtr[frame]);
  sprite.FramePtr[frame] = 0;
}

function turn(sprite: Sprite, step: number): void {
  const count = sprite.NumFrames;
  if (count > 0) sprite.CurFrame = (sprite.CurFrame + step + count) % count;
}

const sprite = pointer(SpriteType)("sprite");
const PLACED = [int("x"), int("y"), sprite] as const;

export const spriteRoutines = {
  InitSprite: calling(
    "Begins a sprite without frames.",
    [pointer(SpriteType)("NewSprite"), int("xsize"), int("ysize")],
    nothing,
    function* (tugu, { NewSprite, xsize, ysize }) {
      reset(NewSprite, xsize, ysize);
      if (!fitsInSegment(xsize, ysize)) return tugu.session.fail(`no sprite can be ${xsize} by ${ysize}`, undefined);
      NewSprite.BackGround = yield* tugu.newImage(createBitmap(xsize, ysize));
    },
  ),
  InsertSpriteImage: calling(
    "Makes a copy of an image one of the frames.",
    [sprite, image("imageptr"), byte("framenum")],
    nothing,
    function* (tugu, { sprite, imageptr, framenum }) {
      const bitmap = readImage(imageptr);
      if (bitmap.width === 0) return tugu.session.fail("the pointer leads to no image", undefined);
      const copy = isFrame(tugu, framenum) ? yield* tugu.newImage(bitmap) : 0;
      if (copy === 0) return;
      yield* tugu.session.heap.release(sprite.FramePtr[framenum]);
      sprite.FramePtr[framenum] = copy;
      sprite.NumFrames = Math.max(sprite.NumFrames, framenum + 1);
    },
  ),
  DrawSprite: procedure("Saves the background, and draws the current frame.", PLACED, (tugu, { x, y, sprite }) => {
    const { page, session } = tugu;
    const { width, height } = imageAt(tugu, sprite.BackGround);
    if (width > 0) {
      session.memory.writeBytes(linearOf(sprite.BackGround), encodeBlock(page.capture(areaAt(x, y, width, height))));
    }
    page.put(imageAt(tugu, sprite.FramePtr[sprite.CurFrame] ?? 0), x, y, TRANSPARENT);
  }),
  UndrawSprite: procedure("Draws the saved background.", PLACED, (tugu, { x, y, sprite }) =>
    tugu.page.put(imageAt(tugu, sprite.BackGround), x, y),
  ),
  SetFrame: procedure("Chooses the current frame.", [sprite, int("framenum")], (tugu, { sprite, framenum }) => {
    if (isFrame(tugu, framenum)) sprite.CurFrame = framenum;
  }),
  NextFrame: procedure("Goes to the next frame, or round to the first.", [sprite], (_, { sprite }) => turn(sprite, 1)),
  PrevFrame: procedure("Goes back a frame, or round to the last.", [sprite], (_, { sprite }) => turn(sprite, -1)),
  KillSpriteFrame: calling("Frees a frame.", [sprite, int("FrameNum")], nothing, function* (tugu, values) {
    if (isFrame(tugu, values.FrameNum)) yield* killFrame(tugu, values.sprite, values.FrameNum);
  }),
  KillSprite: calling("Frees all of a sprite's memory.", [sprite], nothing, function* (tugu, { sprite }) {
    for (let frame = 0; frame < MAX_FRAMES; frame++) yield* killFrame(tugu, sprite, frame);
    yield* freeImage(tugu, sprite.BackGround);
    reset(sprite, 0, 0);
  }),
};
