// A run as an animated GIF, in emulated time.
import { GifWriter } from "omggif";
import { RealmodeError } from "../../base/errors.js";
import { joinBytes, viewOf } from "../../base/binary.js";
import { MEGABYTE } from "../../drives/limits.js";
import type { Frame } from "../../vga/display.js";
import type { Pc } from "../../pc/pc.js";

export const MAX_GIF_BYTES = 256 * MEGABYTE;

/** GIF counts time in hundredths of a second. */
const FRAME_DELAY = 5;
const LAST_FRAME_DELAY = 200;
const LONGEST_DELAY = 0xffff;
/** Modes of fewer dots or lines than these are doubled, as a monitor doubles them. */
const [NARROWEST, LOWEST] = [400, 300];
const COLOURS = 256;
const HEADER_ROOM = 64;
const TRAILER = 0x3b;

/** Offsets in an encoded frame. */
const enum Field {
  Delay = 4,
  Left = 9,
  Top = 11,
}

interface Size {
  readonly width: number;
  readonly height: number;
}

interface Area extends Size {
  readonly left: number;
  readonly top: number;
}

/** Encoded at once, but placed and timed at the end, when the largest picture is known. */
interface Patch {
  readonly bytes: Uint8Array;
  readonly area: Area;
  readonly picture: Size;
  delay: number;
}

function enlarge({ width, height, pixels, palette }: Frame): Frame {
  const [across, down] = [Number(width < NARROWEST), Number(height < LOWEST)];
  const size = { width: width << across, height: height << down };
  const enlarged = new Uint8Array(size.width * size.height);
  for (let y = 0, at = 0; y < size.height; y++) {
    for (let x = 0; x < size.width; x++) enlarged[at++] = pixels[(y >> down) * width + (x >> across)];
  }
  return { ...size, pixels: enlarged, palette: palette.slice() };
}

function changedArea(before: Frame, after: Frame): Area | undefined {
  let [left, top, right, bottom] = [after.width, after.height, -1, -1];
  for (let y = 0, at = 0; y < after.height; y++) {
    for (let x = 0; x < after.width; x++, at++) {
      if (before.palette[before.pixels[at]] === after.palette[after.pixels[at]]) continue;
      left = Math.min(left, x);
      right = Math.max(right, x);
      top = Math.min(top, y);
      bottom = y;
    }
  }
  return right < 0 ? undefined : { left, top, width: right - left + 1, height: bottom - top + 1 };
}

function encodePatch(frame: Frame, area: Area): Patch {
  const { left, top, width, height } = area;
  const pixels = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) {
    const start = (top + y) * frame.width + left;
    pixels.set(frame.pixels.subarray(start, start + width), y * width);
  }
  const highest = pixels.reduce((most, colour) => Math.max(most, colour), 1);
  const palette = Array.from({ length: 1 << (32 - Math.clz32(highest)) }, (_, colour) => frame.palette[colour] ?? 0);
  const buffer = new Uint8Array(2 * pixels.length + 3 * COLOURS + HEADER_ROOM);
  const writer = new GifWriter(buffer, frame.width, frame.height);
  const start = writer.getOutputBufferPosition();
  const end = writer.addFrame(left, top, width, height, pixels as unknown as number[], { palette, disposal: 1 });
  return { bytes: buffer.slice(start, end), area, picture: { width: frame.width, height: frame.height }, delay: 0 };
}

function wholeOf({ width, height }: Size): Area {
  return { left: 0, top: 0, width, height };
}

export class GifRecorder {
  private readonly patches: Patch[] = [];
  private shown: Frame | undefined;
  private revision = NaN;
  private size = 0;

  constructor(private readonly pc: Pc) {
    const { clock } = pc.board;
    const shoot = (): void => {
      this.look();
      const last = this.patches.at(-1);
      if (last) last.delay += FRAME_DELAY;
      if (!this.full) timer.after(clock.ticksIn(FRAME_DELAY / 100));
    };
    const timer = clock.createTimer("film", shoot);
    shoot();
  }

  /** Whether it stopped early, at the limit on its size. */
  get full(): boolean {
    return this.size > MAX_GIF_BYTES;
  }

  /** Each mode is centred on a canvas that fits them all. */
  finish(): Uint8Array {
    const { patches } = this;
    if (!this.full) this.look();
    if (patches.length === 0) throw new RealmodeError("the screen never showed a picture for the GIF");
    patches[patches.length - 1].delay += LAST_FRAME_DELAY;
    const largest = (side: keyof Size): number =>
      patches.reduce((most, { picture }) => Math.max(most, picture[side]), 0);
    const [width, height] = [largest("width"), largest("height")];
    for (const { bytes, area, picture, delay } of patches) {
      const fields = viewOf(bytes);
      fields.setUint16(Field.Delay, Math.min(delay, LONGEST_DELAY), true);
      fields.setUint16(Field.Left, area.left + ((width - picture.width) >> 1), true);
      fields.setUint16(Field.Top, area.top + ((height - picture.height) >> 1), true);
    }
    const header = new Uint8Array(HEADER_ROOM);
    const length = new GifWriter(header, width, height, { loop: 0, palette: [0, 0] }).getOutputBufferPosition();
    return joinBytes([header.subarray(0, length), ...patches.map(({ bytes }) => bytes), Uint8Array.of(TRAILER)]);
  }

  private look(): void {
    const { video } = this.pc;
    if (video.revision() === this.revision) return;
    this.revision = video.revision();
    const frame = enlarge(video.render());
    const { shown } = this;
    if (frame.pixels.length === 0) return;
    const sameSize = shown?.width === frame.width && shown.height === frame.height;
    if (shown && (shown.width > frame.width || shown.height > frame.height)) {
      this.add({ ...shown, palette: new Uint32Array(COLOURS) }, wholeOf(shown));
    }
    this.add(frame, sameSize ? changedArea(shown, frame) : wholeOf(frame));
    this.shown = frame;
  }

  private add(frame: Frame, area: Area | undefined): void {
    if (!area) return;
    const patch = encodePatch(frame, area);
    this.patches.push(patch);
    this.size += patch.bytes.length;
  }
}
