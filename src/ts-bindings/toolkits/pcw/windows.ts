import { areaAt, BLANK, cell, contains, heightOf, inset, widthOf, type Area } from "realmode/engines";
import { clamp, format, int, text, textList } from "realmode/host-calls";
import { PLACES } from "./constants.js";
import { calling, colours, columnIn, corners, handle, PLAIN, procedure, routine } from "./context.js";
import type { Pcw, PcwWindow } from "./context.js";

/** As many as 64 KB of near heap could never exceed. */
const MOST_WINDOWS = 1000;
const LAST_ID = 0xffff;
const EXPLOSION_STEPS = 8;
const EXPLOSION_STEP_SECONDS = 0.01;

const [wnd, row, col] = [handle("wnd"), int("row"), int("col")];
const place = [int("ur"), int("uc"), int("lr"), int("lc")] as const;
const painted = [...place, int("fcolor"), int("bcolor")] as const;

export function openWindow(pcw: Pcw, where: Area, attribute: number): PcwWindow | undefined {
  const { state } = pcw;
  if (!pcw.fits(where) || state.windows.length >= MOST_WINDOWS) return undefined;
  do state.lastId = (state.lastId % LAST_ID) + 1;
  while (pcw.window(state.lastId));
  return pcw.stack.open(where, { id: state.lastId, page: state.page, attribute, column: 0, row: 0 });
}

export function drawWindow(pcw: Pcw, where: Area, attribute: number): void {
  pcw.screen.fill(where, BLANK, attribute);
  pcw.screen.frame(where, pcw.frame, pcw.state.borderAttribute);
}

/** False if the text would start outside the border. */
export function writeIn({ screen }: Pcw, window: PcwWindow, row: number, column: number, line: string): boolean {
  const inside = inset(window.area);
  const [x, y] = [columnIn(inside, column, line.length), inside.top + row - 1];
  if (contains(inside, x, y)) screen.write(x, y, line, window.attribute, inside);
  return contains(inside, x, y);
}

function part({ area }: PcwWindow, insideOnly: number): Area {
  return insideOnly ? inset(area) : area;
}

export const windowRoutines = {
  wframe: routine("Opens a blank window with a border; `NULL` if it does not fit.", painted, handle, (pcw, given) => {
    const window = openWindow(
      pcw,
      corners(given.ur, given.uc, given.lr, given.lc),
      colours(given.fcolor, given.bcolor),
    );
    if (window) drawWindow(pcw, window.area, window.attribute);
    return window?.id ?? 0;
  }),
  wexplode: calling(
    "Opens a window as `wframe` does, growing from its middle.",
    painted,
    handle,
    function* (pcw, given) {
      const window = openWindow(
        pcw,
        corners(given.ur, given.uc, given.lr, given.lc),
        colours(given.fcolor, given.bcolor),
      );
      if (!window) return 0;
      const [width, height] = [widthOf(window.area), heightOf(window.area)];
      for (let left = pcw.session.scripted ? 0 : EXPLOSION_STEPS - 1; left >= 0; left--) {
        const [across, down] = [width, height].map((size) => Math.floor((size * left) / (2 * EXPLOSION_STEPS)));
        const stage = areaAt(window.area.left + across, window.area.top + down, width - 2 * across, height - 2 * down);
        drawWindow(pcw, stage, window.attribute);
        if (left > 0) yield* pcw.session.sleep(EXPLOSION_STEP_SECONDS);
      }
      return window.id;
    },
  ),
  wpush: routine("Makes a window of a piece of the screen as it is.", place, handle, (pcw, { ur, uc, lr, lc }) => {
    return openWindow(pcw, corners(ur, uc, lr, lc), PLAIN)?.id ?? 0;
  }),
  wpop: routine("Removes a window, shows what it covered, and gives `NULL`.", [wnd], handle, (pcw, { wnd }) => {
    const window = pcw.window(wnd);
    if (window) pcw.stack.close(window);
    return 0;
  }),
  wputs: routine(
    "Writes a string, cut at the border.",
    [wnd, row, col, text("str")],
    int,
    (pcw, { wnd, row, col, str }) => pcw.inWindow(wnd, (window) => writeIn(pcw, window, row, col, str)),
  ),
  wprintf: routine(
    "Writes formatted text in a window.",
    [wnd, row, col, format("format")],
    int,
    (pcw, { wnd, row, col, format }) => pcw.inWindow(wnd, (window) => writeIn(pcw, window, row, col, format)),
  ),
  w_block_write: routine(
    "Writes strings below each other; 0 unless all fit.",
    [wnd, row, col, textList("block")],
    int,
    (pcw, { wnd, row, col, block }) =>
      pcw.inWindow(wnd, (window) => block.every((line, index) => writeIn(pcw, window, row + index, col, line))),
  ),
  wtitle: routine(
    "Writes a title on the `TOP` or `BOTTOM` border: `LEFT`, `MIDDLE` or `RITE`.",
    [wnd, int("top_bottom"), int("mid_left_right"), text("title")],
    int,
    (pcw, { wnd, top_bottom, mid_left_right, title }) =>
      pcw.inWindow(wnd, ({ area }) => {
        const edge = areaAt(area.left + 1, top_bottom === PLACES.TOP ? area.top : area.bottom, widthOf(area) - 2, 1);
        const spare = Math.max(0, widthOf(edge) - title.length);
        const indent = mid_left_right === PLACES.LEFT ? 0 : mid_left_right === PLACES.RITE ? spare : spare >> 1;
        pcw.screen.write(edge.left + indent, edge.top, title, pcw.state.titleAttribute, edge);
      }),
  ),
  whide: routine("Takes a window off the screen. Output to it is then ignored.", [wnd], int, (pcw, { wnd }) =>
    pcw.inWindow(wnd, (window) => pcw.stack.setHidden(window, true)),
  ),
  wshow: routine("Shows a hidden window again, on top.", [wnd], int, (pcw, { wnd }) => {
    const window = pcw.window(wnd);
    if (window && pcw.ready()) pcw.stack.setHidden(window, false);
    return pcw.inWindow(wnd, () => true);
  }),
  wndmove: routine(
    "Moves a window's top left corner, as far as the screen allows.",
    [wnd, row, col],
    int,
    (pcw, { wnd, row, col }) => {
      const window = pcw.window(wnd);
      if (!window || !pcw.ready()) return 0;
      const { columns, rows } = pcw.screen;
      pcw.stack.raise(window);
      pcw.stack.moveTo(
        window,
        clamp(col - 1, 0, columns - widthOf(window.area)),
        clamp(row - 1, 0, rows - heightOf(window.area)),
      );
      return 1;
    },
  ),
  w_chg_attr: routine(
    "Recolours cells of a row, unless some would lie outside.",
    [wnd, row, col, int("fclr"), int("bclr"), int("count")],
    int,
    (pcw, { wnd, row, col, fclr, bclr, count }) =>
      pcw.inWindow(wnd, ({ area }) => {
        const inside = inset(area);
        const bar = areaAt(columnIn(inside, col, count), inside.top + row - 1, count, 1);
        if (!contains(inside, bar.left, bar.top) || bar.right > inside.right) return false;
        return pcw.screen.paint(bar, colours(fclr, bclr));
      }),
  ),
  wscroll: routine(
    "Scrolls down by `count` rows, or up if it is negative. With `action` 0 the border moves too.",
    [wnd, int("action"), int("count")],
    int,
    (pcw, { wnd, action, count }) =>
      pcw.inWindow(wnd, (window) => pcw.screen.shift(part(window, action), 0, count, cell(BLANK, window.attribute))),
  ),
  clr_wnd: routine(
    "Blanks a window. With `action` 0 the border goes too.",
    [wnd, int("action")],
    int,
    (pcw, { wnd, action }) =>
      pcw.inWindow(wnd, (window) => pcw.screen.fill(part(window, action), BLANK, window.attribute)),
  ),
  set_wnd_attr: procedure(
    "Sets the colours of later output.",
    [wnd, int("fcolor"), int("bcolor")],
    (pcw, { wnd, fcolor, bcolor }) => {
      const window = pcw.window(wnd);
      if (window) window.attribute = colours(fcolor, bcolor);
    },
  ),
  titlecolor: procedure(
    "Sets the colours of later titles.",
    [int("fcolor"), int("bcolor")],
    ({ state }, { fcolor, bcolor }) => {
      state.titleAttribute = colours(fcolor, bcolor);
    },
  ),
  bordercolor: procedure(
    "Sets the colours of later borders.",
    [int("fcolor"), int("bcolor")],
    ({ state }, { fcolor, bcolor }) => {
      state.borderAttribute = colours(fcolor, bcolor);
    },
  ),
  setborder: procedure("Sets the lines of later borders.", [int("border_type")], ({ state }, { border_type }) => {
    state.border = border_type;
  }),
};
