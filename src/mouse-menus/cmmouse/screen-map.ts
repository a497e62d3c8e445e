import { areaAt, heightOf, inset, widthOf } from "../../ts-bindings/engines/area.js";
import type { Point } from "../../ts-bindings/engines/pointer.js";
import type { TextScreen } from "../../ts-bindings/engines/text-screen.js";
import { paintPanel } from "./dialogs.js";
import { areaOf, explanation, type Match } from "./files/rules.js";

const ELSEWHERE = 0x07;
const HOT_SPOTS = [0x1f, 0x2f, 0x4f, 0x5f, 0x3f, 0x6f];
const PANEL = 0x70;

/** Colours the hot spots, and says what the buttons do at one place, in a panel that keeps out of its way. */
export function paintMap(screen: TextScreen, lines: readonly string[], match: Match, at: Point): void {
  screen.paint(screen.whole, ELSEWHERE);
  // The first area that holds a click wins it, so it is painted last.
  for (const [index, { corners }] of [...(match.screen?.hotSpots ?? []).entries()].reverse()) {
    screen.paint(areaOf(lines, corners), HOT_SPOTS[index % HOT_SPOTS.length]);
  }
  const [columns, rows] = [widthOf(screen.whole), heightOf(screen.whole)];
  const text = explanation(match);
  const height = Math.min(text.length + 2, Math.max(at.y, rows - at.y - 1));
  const panel = areaAt(0, at.y < rows - height ? rows - height : 0, columns, height);
  const position = `row ${at.y + 1} (${at.y + 1 - rows}), column ${at.x + 1} (${at.x + 1 - columns})`;
  paintPanel(screen, panel, PANEL, `Screen map: ${position}; Esc closes`);
  text.forEach((line, row) => screen.write(2, panel.top + 1 + row, line, PANEL, inset(panel)));
}
