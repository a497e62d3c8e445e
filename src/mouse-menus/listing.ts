// The names of the three languages, from the tables that run them.
import { BDF } from "./cmmouse/files/bdf.js";
import { MMM } from "./cmmouse/files/mmm.js";
import { environmentName, PARAMETER_NAMES } from "./cmmouse/files/parameters.js";
import { COMMON_STATEMENTS } from "./cmmouse/files/statements.js";
import { REXX_FUNCTIONS } from "./cmmouse/rexx/functions.js";
import { RETURN_CODE, SCREEN_STEM } from "./cmmouse/rexx/wire.js";
import { HOST_WORDS } from "./cmmouse/script/host-keys.js";
import { SYSTEM_VARIABLES } from "./cmmouse/script/run.js";
import { CONTROL_WORDS } from "./cmmouse/words/control.js";
import { SUBSTITUTION_WORDS } from "./cmmouse/words/substitution.js";
import { OPTIONS } from "./mousekb/options.js";
import { KEYWORDS } from "./rat/parser.js";
import { SNOW_VARIABLE } from "./rat/resident.js";

export interface Listing {
  readonly name: string;
  readonly title: string;
  readonly names: readonly string[];
}

export const MENU_LISTINGS: readonly Listing[] = [
  { name: "mousekb", title: "MOUSEKB: the mouse as keys", names: Object.keys(OPTIONS) },
  { name: "rat", title: "RAT: pop-up menus for programs without a mouse", names: [...KEYWORDS, SNOW_VARIABLE] },
  {
    name: "cmmouse",
    title: "CM Mouse: hot spots, menus and scripts for text screens",
    names: [
      ...PARAMETER_NAMES,
      ...PARAMETER_NAMES.map(environmentName),
      ...Object.keys(BDF.statements),
      ...COMMON_STATEMENTS,
      ...Object.keys(MMM.statements),
      ...Object.keys(CONTROL_WORDS).map((name) => `{${name}}`),
      ...Object.keys(SUBSTITUTION_WORDS).map((name) => `&{${name}}`),
      ...Object.keys(HOST_WORDS).map((name) => `[${name}]`),
      ...Object.keys(REXX_FUNCTIONS),
      RETURN_CODE,
      `${SCREEN_STEM}n`,
      ...Object.keys(SYSTEM_VARIABLES),
    ],
  },
];
