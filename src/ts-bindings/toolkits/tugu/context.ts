import { Canvas, MemorySurface, VIDEO_PAGE } from "realmode/engines";
import { encodeBlock, PALETTE_COLOURS, type Bitmap } from "realmode/formats";
import {
  address,
  array,
  byte,
  declarations,
  farPointer,
  linearOf,
  long,
  named,
  shape,
  variable,
  type FarPointer,
  type GuestTask,
  type Session,
  type Stored,
} from "realmode/host-calls";

/** Pascal's `pointer`, which is far in every C model too. */
export const block = address().far;
export const palarray = named("palarray", array(array(byte, 3, 1), PALETTE_COLOURS));

const WHITE = 15;
const PIXELS_PER_TICK = 2;

export const variables = {
  color: variable("The drawing colour.", byte, WHITE),
  CurBuf: variable("The buffer that is drawn on.", block, VIDEO_PAGE),
  VidPtr: variable("The screen, as a buffer.", block, VIDEO_PAGE),
  pal: variable("A spare palette. The fades leave their last colours here.", palarray),
  time: { ...variable("The BIOS's ticks since midnight.", long), absolute: farPointer(0x46, 0xc), cName: "tugu_time" },
};

/** `heapWatched` is set if the program reports its calls of `GetMem`. */
export const stateShape = shape.record({ heapWatched: shape.boolean });
export type TuguSession = Session<typeof variables, Stored<typeof stateShape>>;

export class Tugu {
  constructor(readonly session: TuguSession) {}

  /** The current buffer. */
  get page(): Canvas {
    return this.canvasOf(this.session.globals.CurBuf);
  }

  get colour(): number {
    return this.session.globals.color;
  }

  /** Nothing is drawn through nil, where the interrupt vectors lie. */
  canvasOf(buffer: FarPointer): Canvas {
    const { session } = this;
    const surface = new MemorySurface(session.memory, buffer, buffer === 0 ? 0 : undefined);
    return new Canvas(surface, { onWork: (pixels) => session.charge(Math.ceil(pixels / PIXELS_PER_TICK)) });
  }

  /** Gives nil if the heap has no room. */
  *allocate(size: number, purpose: string): GuestTask<FarPointer> {
    const pointer = yield* this.session.heap.allocateFar(size);
    return pointer || this.session.fail(`there is no room for ${purpose}, of ${size} bytes`, 0);
  }

  *store(contents: Uint8Array, purpose: string): GuestTask<FarPointer> {
    const pointer = yield* this.allocate(contents.length, purpose);
    if (pointer !== 0) this.session.memory.writeBytes(linearOf(pointer), contents);
    return pointer;
  }

  newImage(bitmap: Bitmap): GuestTask<FarPointer> {
    return this.store(encodeBlock(bitmap), "an image");
  }
}

export const { routine, procedure, calling, task } = declarations<Tugu>();
