// The file selector, FILESEL.H: that of version 4, in the middle of the screen.
import { SCREEN_HEIGHT, SCREEN_WIDTH } from "realmode/engines";
import { declarations, nullable, shape, text, WAIT } from "realmode/host-calls";
import { cover, coveredShape, uncover } from "../wgt/libraries/widgets/covering.js";
import { beginSelector, selectorShape, stepSelector } from "../wgt/libraries/widgets/file-selector.js";
import { SELECTOR_SIZE, selectorBox, type SelectorWgt } from "../wgt/libraries/widgets/selector-view.js";
import { underCursor } from "../wgt/libraries/widgets/widgets.js";

const CORNER = { x: (SCREEN_WIDTH - SELECTOR_SIZE.width) / 2, y: (SCREEN_HEIGHT - SELECTOR_SIZE.height) / 2 };

const { waiting } = declarations<SelectorWgt>();

export const selector35Routines = {
  wfileselector: waiting(
    "Shows the mouse cursor, and lets the user change directory and pick a file. Gives its name, or null.",
    [text("title"), text("mask")],
    nullable(text),
    {
      progress: shape.record({ selector: selectorShape, under: coveredShape }),
      begin(wgt, values) {
        wgt.pointer.show();
        const under = underCursor(wgt, (canvas) => cover(canvas, selectorBox(CORNER)));
        return { selector: beginSelector(wgt, { ...values, ...CORNER, background: 0 }), under };
      },
      *step(wgt, values, { selector, under }) {
        const name = yield* stepSelector(wgt, values, selector);
        if (name !== WAIT) underCursor(wgt, (canvas) => uncover(canvas, under));
        return name;
      },
    },
  ),
};
