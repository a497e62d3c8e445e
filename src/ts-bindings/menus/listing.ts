// The names of the three languages, from the tables that run them.
import type { Listing } from "../listing.js";
import { BDF } from "../toolkits/cmmouse/bdf.js";
import { HOST_WORDS } from "../toolkits/cmmouse/host-keys.js";
import { MMM } from "../toolkits/cmmouse/mmm.js";
import { environmentName, PARAMETER_NAMES } from "../toolkits/cmmouse/parameters.js";
import { SYSTEM_VARIABLES } from "../toolkits/cmmouse/run.js";
import { COMMON_STATEMENTS } from "../toolkits/cmmouse/statements.js";
import { CONTROL_WORDS } from "../toolkits/cmmouse/words/control.js";
import { RETURN_CODE, SCREEN_STEM } from "../toolkits/cmmouse/words/rexx-source.js";
import { REXX_FUNCTIONS } from "../toolkits/cmmouse/words/rexx.js";
import { SUBSTITUTION_WORDS } from "../toolkits/cmmouse/words/substitution.js";
import { OPTIONS } from "../toolkits/mousekb/options.js";
import { KEYWORDS } from "../toolkits/rat/parser.js";
import { SNOW_VARIABLE } from "../toolkits/rat/resident.js";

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
