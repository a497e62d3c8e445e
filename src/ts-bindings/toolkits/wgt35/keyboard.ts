// The keyboard interrupt of the scrolling library, which follows only the keys that the program lists.
import { array, declarations, int, variable } from "realmode/host-calls";
import type { GlobalsOf, Wgt } from "../wgt/context.js";
import { KEYBOARD_VECTOR, takeKeyChange, type KeyboardState } from "../wgt/system/keyboard.js";

const keyList = array(int, 100);

export const keyboard35Variables = {
  kbdscanlist: variable("The scan codes to follow, up to a 0. A C program defines it.", keyList),
  kbdon: variable("After `installkbd`: 1 for each key of `kbdscanlist` that is down. A C program defines it.", keyList),
};

type Keyboard35 = Wgt<GlobalsOf<typeof keyboard35Variables>, KeyboardState>;

const { procedure } = declarations<Keyboard35>();

export function onListedKey(wgt: Keyboard35): void {
  const { kbdscanlist, kbdon } = wgt.globals;
  const change = takeKeyChange(wgt);
  for (let index = 0; change && kbdscanlist[index] !== 0; index++) {
    if (kbdscanlist[index] === change.code) kbdon[index] = Number(change.down);
  }
}

export const keyboard35Routines = {
  installkbd: procedure("Takes the keyboard from the BIOS, and keeps `kbdon` up to date.", [], ({ session }) =>
    session.hookInterrupt(KEYBOARD_VECTOR, "keyboard"),
  ),
  uninstallkbd: procedure("Gives the keyboard back.", [], ({ session }) => session.unhookInterrupt(KEYBOARD_VECTOR)),
};
