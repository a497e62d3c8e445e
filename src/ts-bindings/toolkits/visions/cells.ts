import { heightOf, herculesSurface, TextScreen, widthOf, type Area } from "realmode/engines";
import type { Devices, PixelSurface } from "realmode/host-calls";

const GLYPH_HEIGHT = 14;
const CELL_WIDTH = 9;
const FIRST_LINE_DRAWING = 0xc0;
const LAST_LINE_DRAWING = 0xdf;
const TICKS_PER_SCROLLED_CELL = 2;

/** What text is drawn on, in any mode. In graphics, an attribute is a colour. */
export interface Cells {
  readonly isText: boolean;
  readonly colours: number;
  put(column: number, row: number, character: number, attribute: number): void;
  /** Up if `lines` is positive, down if negative; 0 clears. The area must lie on the screen. */
  scroll(where: Area, lines: number, attribute: number): void;
}

function biosCells(session: Devices): Cells {
  const screen = new TextScreen(session);
  const { model, colours } = screen.bios.mode;
  return {
    isText: model === "text",
    colours,
    put: (column, row, character, attribute) => screen.put(column, row, character, attribute),
    scroll(where, lines, attribute) {
      session.charge(TICKS_PER_SCROLLED_CELL * widthOf(where) * heightOf(where));
      session.mouse.withCursorLifted(() => screen.bios.scroll(where, lines, attribute));
    },
  };
}

/** The card's 80 by 25 cells, drawn as it would show them in text. The last row lacks two lines. */
function herculesCells({ video }: Devices, surface: PixelSurface): Cells {
  return {
    isText: false,
    colours: surface.colours,
    put(column, row, character, colour) {
      const glyph = video.fonts.rom(GLYPH_HEIGHT).subarray(character * GLYPH_HEIGHT);
      const joins = character >= FIRST_LINE_DRAWING && character <= LAST_LINE_DRAWING;
      for (let line = 0; line < GLYPH_HEIGHT; line++) {
        const dots = (glyph[line] << 1) | (joins ? glyph[line] & 1 : 0);
        const pixels = Uint8Array.from({ length: CELL_WIDTH }, (_, x) => (dots >> (CELL_WIDTH - 1 - x)) & colour);
        surface.writeSpan(column * CELL_WIDTH, row * GLYPH_HEIGHT + line, pixels);
      }
    },
    scroll(where, lines) {
      const [left, top, height] = [where.left * CELL_WIDTH, where.top * GLYPH_HEIGHT, heightOf(where) * GLYPH_HEIGHT];
      const scanLines = Array.from({ length: height }, (_, y) => {
        const pixels = new Uint8Array(widthOf(where) * CELL_WIDTH);
        const source = y + lines * GLYPH_HEIGHT;
        if (lines !== 0 && source >= 0 && source < height) surface.readSpan(left, top + source, pixels);
        return pixels;
      });
      scanLines.forEach((pixels, y) => surface.writeSpan(left, top + y, pixels));
    },
  };
}

export function cellsOf(session: Devices): Cells {
  const surface = herculesSurface(session);
  return surface ? herculesCells(session, surface) : biosCells(session);
}
