import {
  area,
  Canvas,
  guestBitmap,
  Keyboard,
  MemorySurface,
  onFile,
  Pointer,
  SCREEN_HEIGHT,
  SCREEN_WIDTH,
  VIDEO_PAGE,
  type Area,
} from "realmode/engines";
import { BLOCK_HEADER_SIZE, createBitmap, encodeBlock, type Bitmap } from "realmode/formats";
import {
  advance,
  declarations,
  linearOf,
  text,
  writeText,
  type FarPointer,
  type GuestMemory,
  type GuestTask,
  type Session,
  type Variable,
} from "realmode/host-calls";
import { readMember } from "./data-library.js";
import type { StateOf } from "./state.js";
import type { coreState, coreVariables } from "./variables.js";

type CoreState = StateOf<typeof coreState>;
type CoreSession = Session<typeof coreVariables, CoreState>;

export type GlobalsOf<Declared extends Record<string, Variable>> = Session<Declared>["globals"];

/** The original moves a word at a time. */
const PIXELS_PER_TICK = 2;

export function firstPixelOf(screen: FarPointer): FarPointer {
  return screen === 0 ? VIDEO_PAGE : advance(screen, BLOCK_HEADER_SIZE);
}

/** What routines are given. A part that has globals or state of its own names their types. */
export class Wgt<Globals = unknown, State = unknown> {
  readonly memory: GuestMemory;
  readonly globals: CoreSession["globals"] & Globals;
  readonly state: CoreState & State;
  readonly keyboard: Keyboard;
  readonly pointer: Pointer;
  readonly onWork = (pixels: number): void => this.session.charge(Math.ceil(pixels / PIXELS_PER_TICK));

  constructor(readonly session: CoreSession & { readonly globals: Globals; readonly state: State }) {
    this.memory = session.memory;
    this.globals = session.globals;
    this.state = session.state;
    this.keyboard = new Keyboard(session);
    this.pointer = new Pointer(session);
  }

  get colour(): number {
    return this.globals.currentcolor;
  }

  get clip(): Area {
    const { tx, ty, bx, by } = this.globals;
    return area(tx, ty, bx, by);
  }

  /** Empty if loaders read DOS files. */
  get libraryName(): string {
    return text.at?.(this.session.guest, this.globals.wgtlibrary) ?? "";
  }

  /** The active page with the current clip. Programs change both directly, so it is not to be kept between calls. */
  get page(): Canvas {
    return new Canvas(new MemorySurface(this.memory, this.globals.abuf), { clip: this.clip, onWork: this.onWork });
  }

  /** A block as a whole page, or for null the visual page. */
  screen(screen: FarPointer): Canvas {
    return new Canvas(new MemorySurface(this.memory, firstPixelOf(screen), ...this.sizeOfScreen(screen)), {
      onWork: this.onWork,
    });
  }

  /** The same page's pixels, to be read at once. */
  screenBitmap(screen: FarPointer): Bitmap {
    return guestBitmap(this.memory, firstPixelOf(screen), ...this.sizeOfScreen(screen));
  }

  /** A block's pixels, to be read at once. Null is empty. */
  bitmap(block: FarPointer): Bitmap {
    if (block === 0) return createBitmap(0, 0);
    const { memory } = this;
    const header = linearOf(block);
    return guestBitmap(memory, firstPixelOf(block), memory.read16(header), memory.read16(header + 2));
  }

  /** Puts bytes where the program may free them. Gives null if memory is short. `near` is for a plain `void *`. */
  *store(bytes: Uint8Array, near = false): GuestTask<FarPointer> {
    const { heap } = this.session;
    const pointer = yield* near ? heap.allocate(bytes.length) : heap.allocateFar(bytes.length);
    if (pointer !== 0) this.memory.writeBytes(linearOf(pointer), bytes);
    return pointer;
  }

  /** The same for what a file held, where a lack of memory is a failure. */
  *storeFile(name: string, bytes: Uint8Array, near = false): GuestTask<FarPointer> {
    const pointer = yield* this.store(bytes, near);
    return pointer || this.session.fail(`${name} needs ${bytes.length} bytes of memory, more than is free`, 0);
  }

  *newBlock(bitmap: Bitmap): GuestTask<FarPointer> {
    return bitmap.pixels.length === 0 ? 0 : yield* this.store(encodeBlock(bitmap));
  }

  /** Frees what we allocated, or what the program's own far heap did. */
  *free(pointer: FarPointer): GuestTask {
    const { heap, guest } = this.session;
    // Pascal's heap needs to be told a size, which only a block of ours has.
    yield* heap.release(pointer, guest.dialect.farData && !guest.dialect.pascalData ? 0 : undefined);
  }

  /** Keeps a copy of the name. An empty one means no library. */
  *useLibrary(name: string): GuestTask {
    const { heap, guest } = this.session;
    yield* heap.release(this.globals.wgtlibrary);
    const copy = name === "" ? 0 : yield* heap.allocate(name.length + 1);
    if (copy !== 0) writeText(guest, copy, name);
    this.globals.wgtlibrary = copy;
  }

  /** Decodes a file, from the data library if one is set. On any fault the routine fails, and this gives undefined. */
  *load<Result>(name: string, decode: (file: Uint8Array) => Result): GuestTask<Result | undefined> {
    const { session, libraryName } = this;
    const file = yield* libraryName === ""
      ? onFile(session, name, session.dos.readFile(name))
      : onFile(session, libraryName, readMember(session.dos, libraryName, name, this.globals.password));
    if (!file) return undefined;
    this.globals.lsize = file.length;
    function* decoding(bytes: Uint8Array): GuestTask<Result> {
      return decode(bytes);
    }
    return yield* onFile(session, name, decoding(file));
  }

  /** A page need have no header, as in the EMS page frame, so only that of a block of ours is believed. */
  private sizeOfScreen(screen: FarPointer): [width: number, height: number] {
    const { width, height } = this.bitmap(screen);
    const isBlock = this.session.heap.sizeOf(screen) === BLOCK_HEADER_SIZE + width * height;
    return isBlock ? [width, height] : [SCREEN_WIDTH, SCREEN_HEIGHT];
  }
}

export const { routine, procedure, calling, task, waiting } = declarations<Wgt>();
