import { declarations, defineToolkit, WAIT, word } from "../../src/ts-bindings/declare.js";
import { Keyboard } from "../../src/ts-bindings/engines/keyboard.js";

const ENTER = 0x1c0d;

export const toolkit = defineToolkit({
  name: "counter",
  title: "A wait with progress",
  context: (session) => new Keyboard(session),
  routines: {
    count_keys: declarations<Keyboard>().waiting("Counts the keys before Enter.", [], word, {
      begin: () => ({ count: 0 }),
      *step(keyboard, _, progress) {
        for (; keyboard.peek() !== undefined; progress.count++) if (keyboard.take() === ENTER) return progress.count;
        return WAIT;
      },
    }),
  },
});
