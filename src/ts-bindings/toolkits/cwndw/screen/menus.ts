import { Key, menuKey } from "realmode/engines";
import { int, nothing, shape, text, WAIT, type GuestTask, type Stored, type Wait } from "realmode/host-calls";
import { Attribute, Failure, Keys, Scheme } from "../constants.js";
import { characterOf, type Cwndw } from "../context.js";
import { fit } from "../fields/formats.js";
import { nothingShape, placeShape } from "../state.js";
import { interactive, MOST_KEYS_A_STEP, nextKey, settle } from "./keys.js";
import { openDialog, refuse } from "./messages.js";
import { drawBottomLine, drawKeys, drawTopLine } from "./status-lines.js";

const { low, high, alt_low, alt_high, alt_reverse } = Attribute;
const LONGEST_SEARCH = 8;
const LONGEST_TOP_ITEM = 27;
const HELP = ` The arrows and Tab move among the items,
 and so does typing the start of one.
 Enter chooses the item that is marked.
 Esc and F10 leave without a choice. `;

const ARROWS: Readonly<Record<number, Key | undefined>> = {
  [Keys.CRS_UP]: Key.Up,
  [Keys.CRS_DN]: Key.Down,
  [Keys.CRS_LT]: Key.Left,
  [Keys.CRS_RT]: Key.Right,
  [Keys.SFT_TAB]: Key.Left,
  [Keys.TAB]: Key.Right,
};

const itemShape = shape.record({ text: shape.text, enabled: shape.boolean });
export type Item = Stored<typeof itemShape>;

/** Null for a menu that was refused. */
export const menuShape = shape.nullable(
  shape.where(
    shape.record({
      selected: shape.integer(-1),
      pointer: shape.oneOf(null),
      items: shape.list(itemShape),
      size: shape.integer(1),
      perRow: shape.count,
      /** Where the cursor was, or null on the top line. */
      origin: shape.nullable(placeShape),
      typed: shape.text,
    }),
    "an item that can be chosen is selected, or none",
    ({ items, selected }) => selected < 0 || items[selected]?.enabled === true,
  ),
);
export type Menu = NonNullable<Stored<typeof menuShape>>;

export function itemsOf(menuText: string): Item[] {
  return menuText
    .split(/(?<=[&|])/)
    .flatMap((item) => (/[&|]$/.test(item) ? [{ text: item.slice(0, -1), enabled: item.endsWith("&") }] : []));
}

function openMenu(items: Item[], size: number, start: number, perRow: number, origin: Menu["origin"]): Menu {
  const selected = items[start - 1]?.enabled ? start - 1 : items.findIndex(({ enabled }) => enabled);
  return { selected, pointer: null, items, size, perRow, origin, typed: "" };
}

/** Null, with a message, if it is too wide. Rows that the window lacks are left out. */
export function menuAtCursor(cw: Cwndw, menuText: string, size: number, start: number, up: number): Menu | null {
  const { desk } = cw;
  const [row, column] = desk.cursor;
  const perRow = Math.max(1, up);
  if (size < 1 || perRow * (size + 1) > desk.columns - column + 2)
    return refuse(cw, " Parameter error on menu() ", 335, null);
  return openMenu(itemsOf(menuText).slice(0, perRow * (desk.rows - row + 1)), size, start, perRow, [row, column]);
}

function topRow({ desk }: Cwndw): number {
  return Math.min(desk.topRows, 2);
}

function drawItems(cw: Cwndw, { items, size, perRow, origin, selected }: Menu, isMarked: boolean): void {
  const { desk } = cw;
  const draw = (index: number, atb: number): void => {
    const [down, across] = [Math.floor(index / perRow), (index % perRow) * (size + 1)];
    const shown = items[index].text.slice(0, size);
    if (origin) {
      desk.display(shown, origin[0] + down, origin[1] + across, atb);
      desk.moveTo(origin[0] + down, origin[1] + across);
    } else {
      desk.put(topRow(cw), 1 + across, shown, desk.colour(atb, Scheme.TopLine));
      desk.screen.moveCursor(across, topRow(cw) - 1);
    }
  };
  if (!origin) desk.put(topRow(cw), 1, fit("", desk.lastColumn), desk.colour(low, Scheme.TopLine));
  items.forEach(({ enabled }, index) => draw(index, enabled ? high : low));
  if (selected >= 0) draw(selected, !isMarked ? high : origin ? alt_low : alt_reverse);
}

function drawHint(cw: Cwndw, { typed }: Menu): void {
  if (!cw.globals.MENULINE) return;
  drawBottomLine(cw, [
    ["F1 for HELP, F10 to EXIT menu ", low],
    [" Enter menu selection:   ", high],
    [fit(typed, LONGEST_SEARCH), alt_high],
  ]);
}

/** In alphabetical order, the first item that starts with what was typed, or else the one that would come before it. */
function search({ items, typed }: Menu): number {
  const names = items.map(({ text, enabled }) => (enabled ? text.toUpperCase() : undefined));
  const sorted = names.filter((name) => name !== undefined).sort();
  return names.indexOf(
    sorted.find((name) => name.startsWith(typed)) ?? sorted.findLast((name) => name < typed) ?? sorted[0],
  );
}

function move(menu: Menu, arrow: Key): void {
  const { items, selected: before } = menu;
  menu.typed = "";
  menuKey(menu, arrow, { count: items.length, vertical: menu.perRow, horizontal: 1, stops: true });
  const direction = Math.sign(menu.selected - before);
  const reached = menu.selected;
  while (items[menu.selected]?.enabled === false) menu.selected += direction;
  if (items[menu.selected]) return;
  for (menu.selected = reached; !items[menu.selected].enabled;) menu.selected -= direction;
}

function retype(menu: Menu, typed: string): void {
  menu.typed = typed;
  if (typed !== "") menu.selected = search(menu);
}

/** Gives the item, from 1, or 0 if the operator leaves. */
export function* stepMenu(cw: Cwndw, menu: Menu): GuestTask<number | Wait> {
  for (let count = 0; count < MOST_KEYS_A_STEP; count++) {
    if (cw.state.dialogs.length === 0) {
      drawItems(cw, menu, true);
      drawHint(cw, menu);
    }
    const key = menu.selected < 0 ? Keys.ESC : yield* nextKey(cw);
    if (key === undefined) break;
    const arrow = ARROWS[key];
    if (key === Keys.ENTER || key === Keys.ESC || key === Keys.QUIT) {
      if (key !== Keys.ENTER) drawItems(cw, menu, false);
      drawKeys(cw);
      if (topRow(cw) === 1 && !menu.origin) yield* drawTopLine(cw);
      cw.desk.moveTo(...(menu.origin ?? cw.desk.cursor));
      return key === Keys.ENTER ? menu.selected + 1 : 0;
    }
    if (key >= Key.Space && key < 0x7f)
      retype(menu, menu.typed.slice(0, Math.min(menu.size, LONGEST_SEARCH) - 1) + characterOf(key).toUpperCase());
    else if (key === Keys.B_SPACE) retype(menu, menu.typed.slice(0, -1));
    else if (key === Keys.HELP) {
      drawItems(cw, menu, false);
      const help = cw.globals.menu_help;
      if (help) yield* help(menu.selected + 1);
      else openDialog(cw, "notice", HELP);
    } else if (arrow) move(menu, arrow);
    else yield* cw.beep();
  }
  return WAIT;
}

function* step(cw: Cwndw, _: object, menu: Menu | null): GuestTask<number | Wait> {
  if (menu) return yield* stepMenu(cw, menu);
  return (yield* settle(cw)) ? Failure.Parameter : WAIT;
}

export const menuRoutines = {
  menu: interactive(
    "Offers items from the cursor on, `up` to a row. Each ends with `&`, or with `|` if it cannot be chosen. Gives the item from 1, or 0 for Esc and F10.",
    [text("menutext"), int("size"), int("start"), int("up")],
    int,
    {
      progress: menuShape,
      begin: (cw, { menutext, size, start, up }) => menuAtCursor(cw, menutext, size, start, up),
      step,
    },
  ),
  top_menu: interactive(
    "Offers items as `menu` does, along the top line.",
    [text("menutext"), int("size"), int("start")],
    int,
    {
      progress: menuShape,
      begin(cw, { menutext, size, start }) {
        if (size < 1 || size > LONGEST_TOP_ITEM || topRow(cw) === 0)
          return refuse(cw, " Parameter error on top_menu() ", 330, null);
        const most = Math.floor((cw.desk.lastColumn + 1) / (size + 1));
        return openMenu(itemsOf(menutext).slice(0, most), size, start, most, null);
      },
      step,
    },
  ),
  helpmenu: interactive("Explains a menu's keys, as F1 does.", [int("item")], nothing, {
    progress: nothingShape,
    begin: (cw) => openDialog(cw, "notice", HELP),
    *step(cw) {
      return (yield* settle(cw)) ? undefined : WAIT;
    },
  }),
};
