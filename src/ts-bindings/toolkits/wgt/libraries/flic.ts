// WGTFLIC.LIB
import { boundsOf, SCREEN_HEIGHT, SCREEN_WIDTH, VIDEO_PAGE } from "realmode/engines";
import { applyFrame, createBitmap, decodeFlic, FormatError } from "realmode/formats";
import { declarations, int, long, record, shape, text, variable, word, type FarPointer } from "realmode/host-calls";
import type { GlobalsOf, Wgt } from "../context.js";
import { statePart, type StateOf } from "../state.js";
import { block } from "../types.js";

const flicheader = record("flicheader", {
  size: long,
  type: word,
  frames: word,
  width: word,
  height: word,
  depth: word,
  speed: word,
});

export const flicVariables = {
  flicscreen: variable("The virtual screen that frames are drawn on, or null for the visual one.", block),
  flic_mode: variable("`FLIC_DISK` or `FLIC_EMS`, which play alike.", int),
  flichdr: variable("After `openflic`: the animation's header, with `speed` in milliseconds.", flicheader),
};

const animationShape = shape.record({
  name: shape.text,
  file: shape.bytes(),
  magic: shape.word,
  width: shape.integer(1, SCREEN_WIDTH),
  height: shape.integer(1, SCREEN_HEIGHT),
  millisecondsPerFrame: shape.dword,
  /** Where each frame starts in the file. */
  frames: shape.list(shape.count),
  next: shape.count,
});

export const flicState = statePart({ flic: shape.nullable(animationShape) }, () => ({ flic: null }));
type FlicWgt = Wgt<GlobalsOf<typeof flicVariables>, StateOf<typeof flicState>>;

const { routine, procedure, task } = declarations<FlicWgt>();

export const FLIC_CONSTANTS = {
  FLIC_OK: 0,
  FLIC_NOTFOUND: 1,
  FLIC_INVALID: 2,
  FLIC_BAD_RES: 3,
  FLIC_DONE: 4,
  FLIC_DISK: 0,
  FLIC_EMS: 1,
} as const;

const { FLIC_OK, FLIC_NOTFOUND, FLIC_INVALID, FLIC_BAD_RES, FLIC_DONE } = FLIC_CONSTANTS;

/** Programs name the visual screen by null or by `abuf`. */
function targetOf({ globals }: FlicWgt): FarPointer {
  return globals.flicscreen === VIDEO_PAGE ? 0 : globals.flicscreen;
}

function nextFrame(wgt: FlicWgt): number {
  const { session } = wgt;
  const { flic } = wgt.state;
  if (!flic) return session.fail("no animation is open", FLIC_NOTFOUND);
  const frame = flic.next;
  flic.next = (frame + 1) % (flic.frames.length + 1);
  if (frame === flic.frames.length) return FLIC_DONE;
  const canvas = wgt.screen(targetOf(wgt));
  const picture = frame === 0 ? createBitmap(flic.width, flic.height) : canvas.capture(boundsOf(flic));
  const { palette } = session.video;
  try {
    applyFrame(flic.file, flic.frames[frame], picture, (first, levels) => palette.writeDacBlock(first, levels));
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    return session.fail(`frame ${frame + 1} of ${flic.name} ${error.message}`, FLIC_INVALID);
  }
  canvas.put(picture, 0, 0);
  return FLIC_OK;
}

export const flicRoutines = {
  openflic: task(
    "Opens an FLI or FLC file and fills `flichdr`. Gives `FLIC_OK`, `FLIC_NOTFOUND`, `FLIC_INVALID` or `FLIC_BAD_RES`.",
    [text("filename")],
    int,
    function* (wgt, { filename: name }) {
      wgt.state.flic = null;
      let found = false;
      const flic = yield* wgt.load(name, (file) => {
        found = true;
        return { ...decodeFlic(file), file, name, next: 0 };
      });
      if (!flic) return found ? FLIC_INVALID : FLIC_NOTFOUND;
      const { width, height, file, magic, frames } = flic;
      const speed = Math.min(flic.millisecondsPerFrame, 0xffff);
      wgt.globals.flichdr = { size: file.length, type: magic, frames: frames.length, width, height, depth: 8, speed };
      if (width > SCREEN_WIDTH || height > SCREEN_HEIGHT) {
        return wgt.session.fail(`${name} is larger than the screen, at ${width} by ${height}`, FLIC_BAD_RES);
      }
      wgt.state.flic = flic;
      return FLIC_OK;
    },
  ),

  nextframe: routine(
    "Draws the next frame on `flicscreen` and sets its colours. After the last it gives `FLIC_DONE`, then starts again.",
    [],
    int,
    nextFrame,
  ),

  copyflic: procedure("Copies `flicscreen` to the visual screen.", [], (wgt) => {
    if (targetOf(wgt) !== 0) wgt.screen(0).put(wgt.screenBitmap(targetOf(wgt)), 0, 0);
  }),

  closeflic: procedure("Closes the animation.", [], ({ state }) => (state.flic = null)),
};
