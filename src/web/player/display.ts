import type { RgbaFrame } from "../../vga/display.js";

/** One frame in hand evens out a worker that is now early and now late. */
const MOST_FRAMES_WAITING = 2;
/** Enlarged less than this, hard-edged pixels come out visibly uneven. */
const SHARP_FROM_SCALE = 2;

/** Shows frames on a canvas with one pixel for each of the guest's. The style sheet stretches it to 4:3. */
export class Display {
  private frames: RgbaFrame[] = [];
  private readonly context: CanvasRenderingContext2D | null;
  private readonly sizeWatcher = new ResizeObserver(() => this.chooseScaling());

  constructor(private readonly canvas: HTMLCanvasElement) {
    this.context = canvas.getContext("2d", { alpha: false });
    this.sizeWatcher.observe(canvas);
  }

  add(frame: RgbaFrame): void {
    if (this.frames.push(frame) > MOST_FRAMES_WAITING) this.frames.shift();
  }

  /** To be called once for each of the browser's frames. */
  paint(): void {
    const { canvas } = this;
    const frame = this.frames.shift();
    if (!frame) return;
    const { width, height, data } = frame;
    if (canvas.width !== width || canvas.height !== height) {
      Object.assign(canvas, { width, height });
      this.chooseScaling();
    }
    this.context?.putImageData(new ImageData(data, width, height), 0, 0);
  }

  clear(): void {
    this.frames = [];
    this.context?.fillRect(0, 0, this.canvas.width, this.canvas.height);
  }

  close(): void {
    this.sizeWatcher.disconnect();
  }

  private chooseScaling(): void {
    const { clientWidth, width, style } = this.canvas;
    style.imageRendering = (clientWidth * devicePixelRatio) / width >= SHARP_FROM_SCALE ? "pixelated" : "auto";
  }
}
