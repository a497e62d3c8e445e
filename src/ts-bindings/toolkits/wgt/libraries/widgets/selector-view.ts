// How the file selector looks.
import { areaAt, inset, moved, pointShape, widthOf, type Area, type Canvas, type Point } from "realmode/engines";
import { nearestEntry, PALETTE_COLOURS } from "realmode/formats";
import { shape, variable, type Stored } from "realmode/host-calls";
import type { GlobalsOf, Wgt } from "../../context.js";
import { textHeight, textWidth } from "../../graphics/fonts.js";
import { wgtfont } from "../../types.js";
import type { PressState } from "./presses.js";
import { drawLabel } from "./widgets.js";

export const SELECTOR_SIZE = { width: 180, height: 134 };
export const ROWS = 10;
export const ROW_HEIGHT = 9;

/** From the selector's top left corner. */
export const PARTS = {
  title: areaAt(1, 1, 178, 11),
  path: areaAt(4, 14, 172, 9),
  list: areaAt(5, 25, 110, ROWS * ROW_HEIGHT),
  up: areaAt(117, 24, 11, 11),
  track: areaAt(117, 35, 11, 70),
  down: areaAt(117, 105, 11, 11),
  ok: areaAt(131, 24, 45, 13),
  cancel: areaAt(131, 41, 45, 13),
  line: areaAt(5, 120, 170, 9),
};

export const selectorVariables = { filefont: variable("The file selector's font, or null.", wgtfont) };
export type SelectorWgt = Wgt<GlobalsOf<typeof selectorVariables>, PressState>;

const entryShape = shape.record({ kind: shape.oneOf("drive", "directory", "file"), name: shape.text });
export type SelectorEntry = Stored<typeof entryShape>;

export const viewFields = {
  at: pointShape,
  title: shape.text,
  /** The directory and the mask. */
  path: shape.text,
  entries: shape.list(entryShape),
  /** The first entry on show, and the lit one or -1. */
  top: shape.count,
  selected: shape.integer(-1),
  typed: shape.text,
};
type SelectorView = { readonly [Name in keyof typeof viewFields]: Stored<(typeof viewFields)[Name]> };

export function selectorBox({ x, y }: Point): Area {
  return areaAt(x, y, SELECTOR_SIZE.width, SELECTOR_SIZE.height);
}

function captionOf({ kind, name }: SelectorEntry): string {
  return kind === "file" ? name : kind === "drive" ? `[${name}]` : `${name}\\`;
}

export function drawSelector(wgt: SelectorWgt, canvas: Canvas, view: SelectorView): void {
  // The palette is the program's, so take what it has.
  const palette = wgt.session.video.palette.readDacBlock(0, PALETTE_COLOURS);
  const [black, shadow, face, white] = [0, 21, 42, 63].map((level) => nearestEntry(palette, level, level, level));
  const blue = nearestEntry(palette, 0, 0, 42);
  const font = wgt.globals.filefont;
  const place = (part: Area): Area => moved(part, view.at.x, view.at.y);

  function panel(box: Area, fill: number, light: number, dark: number): void {
    canvas.fill(box, dark);
    canvas.fill({ ...box, right: box.right - 1, bottom: box.bottom - 1 }, light);
    canvas.fill(inset(box), fill);
  }

  /** `share` is how much of the spare width goes to the left. A text that is too wide shows its end. */
  function write(box: Area, text: string, colour: number, share = 0): void {
    const spare = widthOf(box) - 2 - textWidth(wgt, font, text);
    const x = box.left + 1 + (spare < 0 ? spare : Math.floor(spare * share));
    const y = (box.top + box.bottom + 2 - textHeight(wgt, font, "Ag")) >> 1;
    drawLabel(wgt, canvas, box, { x, y, font, text, colour });
  }

  function arrow(box: Area, direction: number): void {
    const [x, y] = [(box.left + box.right) >> 1, (box.top + box.bottom) >> 1];
    panel(box, face, white, shadow);
    for (let row = 0; row < 4; row++) canvas.span(x - row, x + row, y + direction * (2 - row), black);
  }

  panel(selectorBox(view.at), face, white, shadow);
  canvas.fill(place(PARTS.title), blue);
  write(place(PARTS.title), view.title, white, 0.5);
  write(place(PARTS.path), view.path, black);
  for (const field of [PARTS.list, PARTS.line]) panel(inset(place(field), -1), white, shadow, shadow);
  view.entries.slice(view.top, view.top + ROWS).forEach((entry, row) => {
    const box = place(areaAt(PARTS.list.left, PARTS.list.top + row * ROW_HEIGHT, widthOf(PARTS.list), ROW_HEIGHT));
    const lit = view.top + row === view.selected;
    if (lit) canvas.fill(box, blue);
    write(box, captionOf(entry), lit ? white : entry.kind === "file" ? black : blue);
  });
  write(place(PARTS.line), `${view.typed}_`, black);
  arrow(place(PARTS.up), -1);
  arrow(place(PARTS.down), 1);
  const track = place(PARTS.track);
  const side = widthOf(track);
  const travel = Math.round(
    ((track.bottom + 1 - track.top - side) * view.top) / Math.max(1, view.entries.length - ROWS),
  );
  canvas.fill(track, shadow);
  panel(areaAt(track.left, track.top + travel, side, side), face, white, black);
  for (const [part, caption] of [[PARTS.ok, "OK"] as const, [PARTS.cancel, "Quit"] as const]) {
    panel(place(part), face, white, shadow);
    write(place(part), caption, black, 0.5);
  }
}
