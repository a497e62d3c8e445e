import { area, areaAt, BLANK, Border, inset, intersection, moved, type Area, type TextScreen } from "realmode/engines";
import { address, guestBytes, int, nothing, ref, textList, word } from "realmode/host-calls";
import { boxOf, calling, corners, procedure, type Corners } from "./context.js";
import { restoreCovered, saveCovered } from "./covered-cells.js";

/** By the manual's numbers. */
const FRAMES = [undefined, Border.single, Border.doubleSides, Border.doubleTop, Border.double];
const SHADOW = 0x08;
const LARGEST_SIDE = 0xff;
/** How far a frame and its shadow can reach past the caller's corner. */
const LARGEST_OVERHANG = 2;

const color = int("color");

/** The manual ends its lists with an empty string. */
function linesOf(list: readonly string[]): readonly string[] {
  return list.includes("") ? list.slice(0, list.indexOf("")) : list;
}

function longest(lines: readonly string[]): number {
  return lines.reduce((most, line) => Math.max(most, line.length), 0);
}

/** The manual finds the far corner by adding what `size` gives, and such a panel fits its text exactly. */
function panelOf({ startx, starty, endx, endy }: Corners, lines: readonly string[], margin: number): Area {
  const last = (start: number, end: number, size: number): number =>
    end - start === size ? end - 1 + 2 * margin : end;
  return area(startx, starty, last(startx, endx, longest(lines)), last(starty, endy, lines.length));
}

function drawPanel(screen: TextScreen, panel: Area, lines: readonly string[], attribute: number, frame?: string): void {
  const inside = frame ? inset(panel) : panel;
  if (frame) screen.paint(moved(panel, 1, 1), SHADOW);
  screen.fill(panel, BLANK, attribute);
  if (frame) screen.frame(panel, frame, attribute);
  lines.forEach((line, index) => screen.write(inside.left, inside.top + index, line, attribute, inside));
}

/** The part of the screen that a panel with these corners can cover. */
function reachOf(screen: TextScreen, given: Corners): Area {
  const { left, top, right, bottom } = boxOf(given);
  const reach = intersection(area(left, top, right + LARGEST_OVERHANG, bottom + LARGEST_OVERHANG), screen.whole);
  return intersection(reach, areaAt(reach.left, reach.top, LARGEST_SIDE, LARGEST_SIDE));
}

export const panelRoutines = {
  size: procedure(
    "Measures a list: its longest line, and its number of lines.",
    [textList("string"), ref(int)("x"), ref(int)("y")],
    (_, { string, x, y }) => {
      const lines = linesOf(string);
      [x.value, y.value] = [longest(lines), lines.length];
    },
  ),
  col_disp: procedure(
    "Writes the first `y1` - `y` lines of a list, from `x`, `y` down.",
    [textList("txt_buff"), int("x"), int("y"), int("x1"), int("y1"), color],
    ({ screen }, { txt_buff, x, y, y1, color }) =>
      linesOf(txt_buff)
        .slice(0, Math.max(0, y1 - y))
        .forEach((line, index) => screen.write(x, y + index, line, color & 0xff)),
  ),
  col_menu: calling(
    "Shows a list in a box. Frames 1 to 4 are `┌─┐`, `╓─╖`, `╒═╕` and `╔═╗`, with a shadow. Gives what it covered, or `NULL`.",
    [textList("menu"), ...corners, color, int("frame")],
    address(word),
    function* ({ screen, session }, given) {
      const [lines, frame] = [linesOf(given.menu), FRAMES[given.frame]];
      const margin = frame ? 1 : 0;
      const panel = panelOf(given, lines, margin);
      const covered = intersection(
        { ...panel, right: panel.right + margin, bottom: panel.bottom + margin },
        reachOf(screen, given),
      );
      const saved = saveCovered(screen, intersection(boxOf(given), reachOf(screen, given)), covered);
      const block = yield* session.heap.allocate(saved.length);
      if (block === 0) return session.fail("there is no memory for what the menu covers", 0);
      guestBytes(session.memory, block).write(0, saved);
      drawPanel(screen, panel, lines, given.color & 0xff, frame);
      return block;
    },
  ),
  col_res: calling(
    "Puts back what `col_menu` covered, given the same corners.",
    [address(word)("bc"), ...corners],
    nothing,
    function* ({ screen, session }, given) {
      const reach = reachOf(screen, given);
      const blockSize = session.heap.sizeOf(given.bc);
      // A script has no `free`, so its blocks end here.
      const isStale = session.scripted ? blockSize === undefined : given.bc === 0;
      if (isStale) return session.fail("bc is not what col_menu gave", undefined);
      restoreCovered(screen, intersection(boxOf(given), reach), reach, guestBytes(session.memory, given.bc), blockSize);
      if (session.scripted) yield* session.heap.release(given.bc);
    },
  ),
};
