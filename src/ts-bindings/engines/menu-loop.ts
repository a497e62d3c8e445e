import { cp437Character } from "../../base/cp437.js";
import { clamp } from "../../base/numbers.js";
import * as shape from "../../base/stored/shape.js";
import { contains, type Area } from "./area.js";
import { isPrintable, Key } from "./keyboard.js";
import { pointerStatusShape, type Point, type PointerStatus } from "./pointer.js";

/** A menu that is open, as plain data. Drawing it is the toolkit's business. Items count from 0. */
export const openMenuShape = shape.record({
  selected: shape.integer(),
  /** The pointer as it was last seen, so that only its changes count. */
  pointer: shape.nullable(pointerStatusShape),
});
export type OpenMenu = shape.Stored<typeof openMenuShape>;

export interface MenuRules {
  readonly count: number;
  /** What each arrow key adds to the selection; a key with 0 means nothing here. */
  readonly vertical: number;
  readonly horizontal: number;
  /** Whether the selection stops at the ends, instead of going round. */
  readonly stops?: boolean;
  /** Each item's letter. Typing it selects the next item that has it, and chooses it if `lettersChoose` is set. */
  readonly letters?: readonly string[];
  readonly lettersChoose?: boolean;
}

/** "other" is a key that means nothing to the menu, or a pointer that did nothing to it. */
export type MenuOutcome = "moved" | "chosen" | "cancelled" | "other";

const LEFT_BUTTON = 1;
const RIGHT_BUTTON = 2;

export function beginMenu(selected = 0): OpenMenu {
  return { selected, pointer: null };
}

function select(menu: OpenMenu, item: number, { count, stops }: MenuRules): MenuOutcome {
  if (count > 0) menu.selected = stops ? clamp(item, 0, count - 1) : ((item % count) + count) % count;
  return "moved";
}

function selectByLetter(menu: OpenMenu, letter: string, { letters = [], lettersChoose }: MenuRules): MenuOutcome {
  const matches = letters.flatMap((own, item) => (own.toUpperCase() === letter.toUpperCase() ? [item] : []));
  if (matches.length === 0) return "other";
  menu.selected = matches.find((item) => item > menu.selected) ?? matches[0];
  return lettersChoose ? "chosen" : "moved";
}

/** Applies one key, as `keyCode` gives it. */
export function menuKey(menu: OpenMenu, key: number, rules: MenuRules): MenuOutcome {
  const { vertical, horizontal, count } = rules;
  const steps: Record<number, number | undefined> = {
    [Key.Up]: -vertical,
    [Key.Down]: vertical,
    [Key.Left]: -horizontal,
    [Key.Right]: horizontal,
  };
  const step = steps[key];
  if (step) return select(menu, menu.selected + step, rules);
  if (key === Key.Home) return select(menu, 0, rules);
  if (key === Key.End) return select(menu, count - 1, rules);
  if (key === Key.Enter) return "chosen";
  if (key === Key.Escape) return "cancelled";
  return isPrintable(key) ? selectByLetter(menu, cp437Character(key), rules) : "other";
}

/** The first item that covers a point, or -1. */
export function itemAt(items: readonly Area[], { x, y }: Point): number {
  return items.findIndex((where) => contains(where, x, y));
}

/** Moving onto an item selects it, a left press there chooses it, a right press cancels. `items` are in its units. */
export function menuPointer(menu: OpenMenu, pointer: PointerStatus, items: readonly Area[]): MenuOutcome {
  const before = menu.pointer ?? pointer;
  menu.pointer = { ...pointer };
  const pressed = pointer.buttons & ~before.buttons;
  if (pressed & RIGHT_BUTTON) return "cancelled";
  const item = itemAt(items, pointer);
  const hasMoved = pointer.x !== before.x || pointer.y !== before.y;
  if (item < 0 || !(hasMoved || pressed & LEFT_BUTTON)) return "other";
  menu.selected = item;
  return pressed & LEFT_BUTTON ? "chosen" : "moved";
}
