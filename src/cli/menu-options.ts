// The options that give a mouse to a program that has none.
import type { MenuOptions } from "../node/menus/options.js";
import { flag, repeatable, single, type ValuesOf } from "./arguments/definition.js";

export const menuOptions = {
  mousekb: single("OPTIONS: turn the mouse into keys, with MOUSEKB's options; /I for the standard ones", String),
  rat: single("FILE: pop-up menus from a RAT program, .MNU or .BIN", String),
  cmmouse: single("FILE: hot spots and menus from a CM Mouse .BDF file", String),
  "transfer-folder": single("DIR: the folder that CM Mouse's file transfers reach", String),
  "allow-rexx": flag("Let CM Mouse scripts run REXX, with Regina"),
  "allow-program": repeatable("NAME: a program that CM Mouse's {sys} may start; repeatable"),
};

export type MenuArguments = ValuesOf<typeof menuOptions>;

export function menuOptionsOf(argv: Partial<MenuArguments>): MenuOptions {
  const { mousekb, rat, cmmouse } = argv;
  return {
    ...{ mousekb, rat, cmmouse },
    transferFolder: argv["transfer-folder"],
    allowRexx: argv["allow-rexx"],
    allowPrograms: argv["allow-program"],
  };
}
