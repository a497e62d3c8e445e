import * as shape from "../../base/stored/shape.js";
import { EVENTS, LAST_MENU, MENU_COLUMNS, MENU_ROWS, SLOWEST } from "../rat/language.js";
import { keyWord, point, travel } from "./common.js";

const menuNumber = shape.integer(1, LAST_MENU);
const cell = { x: shape.byte, y: shape.byte };
/** Mickeys for one step. */
const speed = { x: shape.integer(1, SLOWEST), y: shape.integer(1, SLOWEST) };
const variable = shape.oneOf("menu", "state", "x", "y");

const condition = shape.either(
  shape.record({ kind: shape.oneOf("equals"), variable, value: shape.word }),
  shape.record({ kind: shape.oneOf("text"), ...cell, text: shape.text }),
  shape.record({ kind: shape.oneOf("highlighted"), text: shape.text }),
  shape.record({ kind: shape.oneOf("background"), ...cell, colour: shape.integer(0, 7) }),
);

const action = shape.either(
  shape.record({ kind: shape.oneOf("show"), menu: menuNumber }),
  shape.record({ kind: shape.oneOf("hide"), menu: shape.either(menuNumber, shape.oneOf("all")) }),
  shape.record({ kind: shape.oneOf("state"), value: shape.word }),
  shape.record({ kind: shape.oneOf("type"), keys: shape.list(keyWord) }),
  shape.record({ kind: shape.oneOf("speed"), ...speed }),
);

const block = shape.record({
  event: shape.oneOf(...EVENTS),
  conditions: shape.list(condition),
  actions: shape.list(action),
});

const menu = shape.record({
  ...cell,
  /** As they are shown, all of one length. */
  rows: shape.list(
    shape.where(shape.text, `its length is at most ${MENU_COLUMNS}`, ({ length }) => length <= MENU_COLUMNS),
    MENU_ROWS,
  ),
});

const program = shape.record({
  menus: shape.map(menuNumber, menu),
  blocks: shape.list(block),
  /** The actions outside any block, which run at load time. */
  setup: shape.list(action),
  execute: shape.nullable(shape.text),
});

const fields = shape.record({
  program,
  variables: shape.record({ menu: shape.integer(0, LAST_MENU), state: shape.word, ...cell }),
  /** The menus that show, from the bottom up. */
  shown: shape.list(menuNumber, LAST_MENU),
  /** By menu, the word that was highlighted last: the sticky cursor. */
  selected: shape.map(menuNumber, shape.count),
  speed: shape.record(speed),
  travel,
  held: shape.record({ alt: shape.boolean, rightShift: shape.boolean }),
  /** The cell whose coordinates are on display, while that is switched on. */
  locating: shape.nullable(point),
  /** Set by the press that ends the display, whose release is not the program's either. */
  skipRelease: shape.boolean,
  avoidSnow: shape.boolean,
});

export const ratState = shape.where(fields, "it shows only menus that it defines", ({ program, shown, variables }) => {
  const actions = [...program.setup, ...program.blocks.flatMap(({ actions }) => actions)];
  const named = [...shown, variables.menu, ...actions.map((action) => (action.kind === "show" ? action.menu : 0))];
  return named.every((number) => number === 0 || program.menus.has(number));
});

export type Variable = shape.Stored<typeof variable>;
export type Condition = shape.Stored<typeof condition>;
export type Action = shape.Stored<typeof action>;
export type Block = shape.Stored<typeof block>;
export type Menu = shape.Stored<typeof menu>;
export type Program = shape.Stored<typeof program>;
export type RatState = shape.Stored<typeof ratState>;
