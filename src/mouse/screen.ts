import type { PixelSurface, VideoBios } from "../bios/video/api.js";

/** The driver's coordinates along one axis of the screen. */
export interface Extent {
  readonly size: number;
  /** Positions are reported in steps of this. */
  readonly step: number;
  /** The size of a text cell. */
  readonly cell: number;
}

export interface VirtualScreen {
  readonly x: Extent;
  readonly y: Extent;
}

const NARROWEST = 640;
const TEXT_CELL = 8;
const HERCULES: VirtualScreen = { x: { size: 720, step: 1, cell: 9 }, y: { size: 348, step: 1, cell: 14 } };

/** No BIOS mode stands for Hercules graphics, or for a VGA's imitation of them, so the card itself is asked. */
function showsHerculesGraphics({ adapter }: VideoBios): boolean {
  const { kind, width, height } = adapter.describe();
  return (
    kind === "graphics" && (adapter.kind === "hercules" || (width === HERCULES.x.size && height === HERCULES.y.size))
  );
}

/** The screen is never less than 640 wide, and a text cell is 8 by 8 whatever its font. */
export function virtualScreen(video: VideoBios): VirtualScreen {
  if (showsHerculesGraphics(video)) return HERCULES;
  const { model, width, height, cellHeight } = video.mode;
  if (model === "text") {
    const columns = Math.max(1, video.columns);
    const cell = columns * 2 * TEXT_CELL <= NARROWEST ? 2 * TEXT_CELL : TEXT_CELL;
    return {
      x: { size: columns * cell, step: cell, cell },
      y: { size: video.rows * TEXT_CELL, step: TEXT_CELL, cell: TEXT_CELL },
    };
  }
  const step = width < NARROWEST ? 2 : 1;
  return {
    x: { size: width * step, step, cell: TEXT_CELL * step },
    y: { size: height, step: 1, cell: video.cellHeight || cellHeight },
  };
}

/** Where the graphics cursor is drawn; undefined in text modes. */
export function cursorSurface(video: VideoBios, page: number): PixelSurface | undefined {
  const shown = video.displayedLayout();
  if (shown?.model === "hercules" || shown?.model === "unchained") return video.createSurface(shown);
  return video.surface(page % video.mode.pages);
}
