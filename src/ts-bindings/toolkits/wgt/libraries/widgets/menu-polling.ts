// The `checkmenu` that C programs link to. The manual has it wait for a click, but World Design, a program of 1994 for
// the original library, reads the keyboard and follows the mouse in a loop around it. So it must return for those too.
import { pointShape } from "realmode/engines";
import { declarations, int, shape, WAIT } from "realmode/host-calls";
import { statePart, type StateOf } from "../../state.js";
import type { MenuWgt } from "./menu-data.js";
import { beginTracking, NONE, trackingShape, trackMenus } from "./menus.js";
import { mouseOf } from "./widgets.js";

/** Where the mouse was when the program last had its turn. */
export const pollingState = statePart({ polledAt: shape.nullable(pointShape) }, () => ({ polledAt: null }));

const { waiting } = declarations<MenuWgt & { readonly state: StateOf<typeof pollingState> }>();

export const pollingRoutines = {
  wgt_pollmenu: {
    ...waiting("", [], int, {
      progress: trackingShape,
      begin: beginTracking,
      *step(wgt, _, tracking) {
        const { x, y } = mouseOf(wgt);
        const before = (wgt.state.polledAt ??= { x, y });
        const result = trackMenus(wgt, tracking);
        const isProgramsTurn = tracking.menu === NONE && (x !== before.x || y !== before.y || wgt.keyboard.ready);
        if (result === WAIT && !isProgramsTurn) return WAIT;
        wgt.state.polledAt = { x, y };
        return result === WAIT ? NONE : result;
      },
    }),
    hidden: true,
    cName: "checkmenu",
  },
};
