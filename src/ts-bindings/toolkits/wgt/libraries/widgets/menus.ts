// WGTMENU.LIB
import {
  areaAt,
  beginMenu,
  contains,
  heightOf,
  inset,
  itemAt,
  Key,
  keyCode,
  menuKey,
  pointerStatusShape,
  SCREEN_WIDTH,
  widthOf,
  type Area,
  type Canvas,
  type MenuOutcome,
  type Point,
} from "realmode/engines";
import { declarations, int, shape, WAIT, type Stored, type ValueOf, type Wait } from "realmode/host-calls";
import { textHeight, textWidth } from "../../graphics/fonts.js";
import { cover, coveredShape, uncover } from "./covering.js";
import { CHOICES, type Menu, type MenuEntry, type menulist, type MenuWgt } from "./menu-data.js";
import { takePress } from "./presses.js";
import { drawLabel, mouseOf, underCursor } from "./widgets.js";

const { procedure, waiting } = declarations<MenuWgt>();

export const NONE = -1;
/** Around each text, in pixels. */
const MARGIN_ACROSS = 3;
const MARGIN_DOWN = 1;
const LONGEST_TEXT = 80;

type MenuList = ValueOf<typeof menulist>;

export const trackingShape = shape.record({
  menu: shape.integer(NONE),
  choice: shape.integer(NONE),
  under: shape.nullable(coveredShape),
  /** Whether the button that is down was pressed on the bar, so that letting it go on a choice picks that. */
  dragging: shape.boolean,
  /** While the keyboard works the menus: where the mouse lies. It takes over again by moving. */
  parkedAt: shape.nullable(pointerStatusShape),
});
type Tracking = Stored<typeof trackingShape>;

function textsOf(list: readonly (string | null)[]): string[] {
  const texts = Array.from(list);
  const end = texts.indexOf(null);
  return texts.slice(0, end < 0 ? undefined : end).map((text) => (text ?? "").slice(0, LONGEST_TEXT));
}

function rowHeight(wgt: MenuWgt): number {
  return textHeight(wgt, wgt.globals.menufont, "Agjy|") + 2 * MARGIN_DOWN;
}

function layOut(wgt: MenuWgt): Menu[] {
  const { menubar, dropdown, menufont } = wgt.globals;
  const height = rowHeight(wgt);
  const widthFor = (text: string): number => textWidth(wgt, menufont, text) + 2 * MARGIN_ACROSS;
  // The manual names only `dropdown`, so a menu that has no title goes by its number.
  const titles = Array.from(menubar, (title, menu) => title ?? (dropdown[menu].choice[0] === null ? null : `${menu}`));
  const count = titles.findLastIndex((title) => title !== null) + 1;
  let left = 0;
  return titles.slice(0, count).map((title, menu) => {
    const text = (title ?? "").slice(0, LONGEST_TEXT);
    const box = areaAt(left, 0, title === null ? 0 : widthFor(text), height);
    left = box.right + 1;
    const texts = textsOf(dropdown[menu].choice);
    const width = Math.max(0, ...texts.map(widthFor));
    const x = Math.max(0, Math.min(box.left, SCREEN_WIDTH - width - 2)) + 1;
    const choices = texts.map((text, row) => ({ text, box: areaAt(x, (row + 1) * height + 1, width, height) }));
    const panel = choices.length > 0 ? inset(areaAt(x, height + 1, width, choices.length * height), -1) : null;
    return { text, box, choices, panel };
  });
}

/** A title has the bar's colours, and a choice those of its menu. */
function drawEntry(wgt: MenuWgt, canvas: Canvas, { text, box }: MenuEntry, lit: boolean, list?: MenuList): void {
  const { menubarcolor, highlightcolor, menubartextcolor, menufont: font } = wgt.globals;
  const colour = list?.textcolor ?? menubartextcolor;
  canvas.fill(box, lit ? highlightcolor : (list?.color ?? menubarcolor));
  drawLabel(wgt, canvas, box, { x: box.left + MARGIN_ACROSS, y: box.top + MARGIN_DOWN, font, text, colour });
}

/** With the line below it. */
function barOf(wgt: MenuWgt): Area {
  return areaAt(0, 0, SCREEN_WIDTH, rowHeight(wgt) + 1);
}

function drawBar(wgt: MenuWgt, canvas: Canvas): void {
  const bar = barOf(wgt);
  wgt.state.underMenuBar ??= cover(canvas, bar);
  canvas.fill(bar, wgt.globals.menubarcolor);
  canvas.span(bar.left, bar.right, bar.bottom, wgt.globals.bordercolor);
  for (const menu of wgt.state.menus) drawEntry(wgt, canvas, menu, false);
}

/** Opens a menu with one choice lit, in place of whatever was open. */
function show(wgt: MenuWgt, tracking: Tracking, menu: number, choice: number): void {
  if (menu === tracking.menu && choice === tracking.choice) return;
  underCursor(wgt, (canvas) => {
    const [before, after]: (Menu | undefined)[] = [tracking.menu, menu].map((index) => wgt.state.menus[index]);
    if (tracking.under) uncover(canvas, tracking.under);
    if (before) drawEntry(wgt, canvas, before, false);
    Object.assign(tracking, { menu, choice, under: after?.panel ? cover(canvas, after.panel) : null });
    if (!after) return;
    drawEntry(wgt, canvas, after, true);
    const list = wgt.globals.dropdown[menu];
    if (after.panel) canvas.frame(after.panel, list.bordercolor);
    after.choices.forEach((entry, index) => drawEntry(wgt, canvas, entry, index === choice, list));
  });
}

function entryAt(entries: readonly MenuEntry[] | undefined, point: Point): number {
  return itemAt(entries?.map(({ box }) => box) ?? [], point);
}

function resultOf({ menu, choice }: Tracking): number {
  return choice === NONE ? NONE : menu * CHOICES + choice;
}

/** Gives the result, if the mouse has now decided one. */
function obeyMouse(wgt: MenuWgt, tracking: Tracking): number | undefined {
  const { menus, underMenuBar } = wgt.state;
  const mouse = mouseOf(wgt);
  const pressed = takePress(wgt, "mouse", mouse.buttons !== 0, mouse);
  const { parkedAt } = tracking;
  if (!pressed && parkedAt?.x === mouse.x && parkedAt.y === mouse.y) return undefined;
  tracking.parkedAt = null;
  const onBar = underMenuBar !== null && contains(underMenuBar.box, mouse.x, mouse.y);
  const title = onBar ? entryAt(menus, mouse) : NONE;
  const menu = title === NONE ? tracking.menu : title;
  show(wgt, tracking, menu, entryAt(menus[menu]?.choices, mouse));
  if (tracking.dragging) {
    tracking.dragging = mouse.buttons !== 0;
    return tracking.dragging || tracking.choice === NONE ? undefined : resultOf(tracking);
  }
  tracking.dragging = pressed && onBar;
  return pressed && !onBar ? resultOf(tracking) : undefined;
}

/** The bar and the open menu are two menus to the engine: one for the keys that go across, and one for the rest. */
function obeyKey(wgt: MenuWgt, tracking: Tracking, key: number): MenuOutcome {
  const { menus } = wgt.state;
  const bar = beginMenu(Math.max(tracking.menu, 0));
  if (key === Key.Left || key === Key.Right) menuKey(bar, key, { count: menus.length, vertical: 0, horizontal: 1 });
  const count = menus[bar.selected].choices.length;
  const list = beginMenu(bar.selected === tracking.menu ? Math.max(tracking.choice, 0) : 0);
  const outcome = menuKey(list, key, { count, vertical: 1, horizontal: 0 });
  show(wgt, tracking, bar.selected, count === 0 ? NONE : list.selected);
  return outcome;
}

/** Gives the result, if the keyboard has now decided one. Until the hot key comes, keys are the program's. */
function obeyKeys(wgt: MenuWgt, tracking: Tracking): number | undefined {
  const { keyboard, state, globals } = wgt;
  if (!state.underMenuBar || state.menus.length === 0) return undefined;
  if (!tracking.parkedAt && (keyboard.peek() ?? NONE) >> 8 !== globals.menuhotkey) return undefined;
  for (const word of keyboard.typed()) {
    const isHotKey = tracking.parkedAt === null;
    const outcome = obeyKey(wgt, tracking, keyCode(word));
    tracking.parkedAt = mouseOf(wgt);
    if (outcome === "cancelled" && !isHotKey) return NONE;
    if (outcome === "chosen" && !isHotKey) return resultOf(tracking);
  }
  return undefined;
}

export function beginTracking(wgt: MenuWgt): Tracking {
  wgt.state.menus = layOut(wgt);
  return { menu: NONE, choice: NONE, under: null, dragging: false, parkedAt: null };
}

/** Lets the user work the menus, and closes them once there is a result. */
export function trackMenus(wgt: MenuWgt, tracking: Tracking): number | Wait {
  const result = obeyMouse(wgt, tracking) ?? obeyKeys(wgt, tracking);
  if (result === undefined) return WAIT;
  show(wgt, tracking, NONE, NONE);
  return result;
}

export const menuRoutines = {
  initdropdowns: procedure("Measures the menus, and gives the bar's colours to those that are 0.", [], (wgt) => {
    const { dropdown, menubarcolor, bordercolor, menubartextcolor } = wgt.globals;
    wgt.state.menus = layOut(wgt);
    dropdown.forEach((list, menu) => {
      const panel = wgt.state.menus[menu]?.panel;
      list.menux = panel ? widthOf(panel) : 0;
      list.menuy = panel ? heightOf(panel) : 0;
      list.color ||= menubarcolor;
      list.bordercolor ||= bordercolor;
      list.textcolor ||= menubartextcolor;
    });
  }),

  showmenubar: procedure("Draws the bar at the top of the visual screen.", [], (wgt) => {
    wgt.state.menus = layOut(wgt);
    underCursor(wgt, (canvas) => drawBar(wgt, canvas));
  }),

  removemenubar: procedure("Puts back what the bar covered.", [], (wgt) => {
    const { underMenuBar } = wgt.state;
    if (underMenuBar) underCursor(wgt, (canvas) => uncover(canvas, underMenuBar));
    wgt.state.underMenuBar = null;
  }),

  checkmenu: waiting(
    "Follows the mouse until a click. Gives 10 times the menu plus the choice, or -1 for a click elsewhere.",
    [],
    int,
    {
      progress: trackingShape,
      begin: beginTracking,
      *step(wgt, _, tracking) {
        return trackMenus(wgt, tracking);
      },
    },
  ),
};
