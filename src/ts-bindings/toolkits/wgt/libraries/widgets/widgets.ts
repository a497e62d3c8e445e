// What the menus and the file selector share. Both draw on the visual screen, whatever the active page and the clip.
import type { Area, Canvas, PointerStatus } from "realmode/engines";
import type { Wgt } from "../../context.js";
import { drawText, type TextPlace } from "../../graphics/fonts.js";
import { readMouse } from "../../system/mouse.js";
import { TEXT_MODES } from "../../types.js";

/** In pixels. */
export function mouseOf(wgt: Wgt): PointerStatus {
  readMouse(wgt);
  const { mx, my, but } = wgt.globals;
  return { x: mx, y: my, buttons: but };
}

export function underCursor<Result>(wgt: Wgt, paint: (canvas: Canvas) => Result): Result {
  return wgt.session.mouse.withCursorLifted(() => paint(wgt.screen(0)));
}

export interface Label extends TextPlace {
  readonly text: string;
  readonly colour: number;
}

export function drawLabel(wgt: Wgt, canvas: Canvas, clip: Area, label: Label): void {
  const style = { colour: label.colour, background: 0, mode: TEXT_MODES.TEXTFG };
  drawText(wgt, canvas.with({ clip }), label, label.text, style);
}
