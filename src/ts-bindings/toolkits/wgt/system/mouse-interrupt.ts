// The handler by which WGT 4 keeps `mx`, `my` and `but` up to date.
import { address, declarations, defineType, int, shape, signed16, variable } from "realmode/host-calls";
import type { GlobalsOf, Wgt } from "../context.js";
import { statePart, type StateOf } from "../state.js";
import { publishMouse, readMouse } from "./mouse.js";

const EVERY_EVENT = 0x7f;

/** A far pointer to a function in every model, as the original header has it. */
const handlerAddress = defineType({ ...address().far, c: (declarator) => `void (REALMODE_FAR *${declarator})(void)` });

export const mouseInterruptVariables = {
  mouseintr: variable("After `minit`: the address of the handler that the mouse driver calls.", handlerAddress),
};

export const mouseInterruptState = statePart({ mouseInstalled: shape.boolean }, () => ({ mouseInstalled: false }));
type MouseWgt = Wgt<GlobalsOf<typeof mouseInterruptVariables>, StateOf<typeof mouseInterruptState>>;

const { routine, procedure } = declarations<MouseWgt>();

/** The driver's event handler. */
export function onMouseEvent(wgt: Wgt): void {
  const { bx, cx, dx } = wgt.session.registers;
  publishMouse(wgt, { buttons: bx, x: signed16(cx), y: signed16(dx) });
}

export function removeMouseHandler({ pointer, state }: MouseWgt): void {
  if (state.mouseInstalled) pointer.setHandler(0, 0);
  state.mouseInstalled = false;
}

export const mouseInterruptRoutines = {
  minit: routine(
    "Resets the mouse and keeps `mx`, `my` and `but` up to date. Gives its buttons, or 0.",
    [],
    int,
    (wgt) => {
      const buttons = wgt.pointer.reset();
      if (buttons === 0) return 0;
      wgt.globals.mouseintr = wgt.session.farEntry("mouse");
      wgt.pointer.setHandler(EVERY_EVENT, wgt.globals.mouseintr);
      wgt.state.mouseInstalled = true;
      readMouse(wgt);
      return buttons;
    },
  ),

  mdeinit: procedure("Stops keeping `mx`, `my` and `but` up to date.", [], removeMouseHandler),
};
