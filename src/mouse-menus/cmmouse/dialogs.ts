// Pop-up menus, messages and prompts: plain data, with how each is drawn and how it takes input.
import { clamp } from "../../base/numbers.js";
import { areaAt, contains, heightOf, inset, widthOf, type Area } from "../../ts-bindings/engines/area.js";
import { Key } from "../../ts-bindings/engines/keyboard.js";
import { beginLine, editLine } from "../../ts-bindings/engines/line-editor.js";
import { menuKey, menuPointer, type MenuOutcome } from "../../ts-bindings/engines/menu-loop.js";
import type { Point, PointerStatus } from "../../ts-bindings/engines/pointer.js";
import { BLANK, Border, type TextScreen } from "../../ts-bindings/engines/text-screen.js";
import type { Engine } from "../engine.js";
import type { Dialog, MenuBox, MenuLooks, MessageBox } from "../stored/cmmouse.js";

export type Box = MenuBox | MessageBox;

/** Undefined while the dialog stays open, and null if it is cancelled. */
export type Answer = string | number | null | undefined;

const MESSAGE = { text: 0x70, field: 0x1f, focus: 0x0f };
const FIELD_WIDTH = 40;
const LONGEST_ANSWER = 255;
/** The frame, and a blank inside it, on both sides. */
const MARGINS = 4;
const F3 = 0x3d00;
const F12 = 0x8600;
const NO_POINTER: PointerStatus = { x: -1, y: -1, buttons: 0 };

export function menuBox(engine: Engine, corner: Point, looks: MenuLooks, firstItem: number): Dialog {
  const selectable = selectableItems(looks);
  const selected = Math.max(
    0,
    selectable.findIndex((item) => item >= firstItem),
  );
  const pointer = { ...engine.pointerCell, buttons: engine.buttons };
  return { kind: "menu", ...looks, corner, choice: { selected, pointer }, top: 0 };
}

/** The first button accepts, and a second cancels. */
export function messageBox(near: Point, text: string, buttons: string[], preset?: string, secret = false): Dialog {
  const field = preset === undefined ? null : { line: beginLine(preset.slice(0, LONGEST_ANSWER)), secret };
  const corner = { x: near.x + 1, y: near.y + 1 };
  return { kind: "message", corner, text, buttons, field, choice: { selected: 0, pointer: NO_POINTER } };
}

function selectableItems({ items }: MenuLooks): number[] {
  return items.flatMap(({ selectable }, index) => (selectable ? [index] : []));
}

export function wrapped(text: string, width: number): string[] {
  const longest = Math.max(1, width);
  const piece = new RegExp(`.{1,${longest}}(?: +|$)|.{${longest}}`, "g");
  return text.split(/[\r\n]+/).flatMap((line) => line.match(piece)?.map((part) => part.trimEnd()) ?? [""]);
}

/** As near to a corner as fits on the screen. */
function fitted(screen: TextScreen, corner: Point, width: number, height: number): Area {
  const [columns, rows] = [widthOf(screen.whole), heightOf(screen.whole)];
  const [across, down] = [Math.min(width, columns), Math.min(height, rows)];
  return areaAt(clamp(corner.x, 0, columns - across), clamp(corner.y, 0, rows - down), across, down);
}

function menuArea(screen: TextScreen, { corner, title, items }: MenuBox): Area {
  const widest = items.reduce((width, { text }) => Math.max(width, text.length), title.length + 2);
  return fitted(screen, corner, widest + MARGINS, items.length + 2);
}

function messageLayout(screen: TextScreen, box: MessageBox): { area: Area; lines: string[]; buttons: Area[] } {
  const below = box.field ? 3 : 2;
  const lines = wrapped(box.text, screen.columns - MARGINS).slice(0, Math.max(1, screen.rows - below - 2));
  const widths = box.buttons.map((label) => label.length + MARGINS);
  const buttonsWidth = widths.reduce((sum, width) => sum + width + 1, -1);
  const widest = Math.max(buttonsWidth, box.field ? FIELD_WIDTH : 0, ...lines.map((line) => line.length));
  const area = fitted(screen, box.corner, widest + MARGINS, lines.length + below + 2);
  let left = area.left + ((widthOf(area) - buttonsWidth) >> 1) - 1;
  const buttons = widths.map((width) => areaAt((left += width + 1) - width, area.bottom - 1, width, 1));
  return { area, lines, buttons };
}

export function paintPanel(screen: TextScreen, area: Area, attribute: number, title = ""): void {
  screen.fill(area, BLANK, attribute);
  screen.frame(area, Border.single, attribute);
  if (title)
    screen.write(area.left + ((widthOf(area) - title.length - 2) >> 1), area.top, ` ${title} `, attribute, area);
}

function paintMenu(screen: TextScreen, box: MenuBox): void {
  const area = menuArea(screen, box);
  const inside = inset(area);
  const selected = selectableItems(box)[box.choice.selected];
  paintPanel(screen, area, box.frame, box.title);
  box.top = clamp(box.top, (selected ?? 0) - heightOf(inside) + 1, selected ?? 0);
  box.items.slice(box.top, box.top + heightOf(inside)).forEach(({ text, attribute }, row) => {
    const shown = ` ${text}`.padEnd(widthOf(inside));
    screen.write(inside.left, inside.top + row, shown, box.top + row === selected ? box.bar : attribute, inside);
  });
  if (box.top > 0) screen.write(area.right - 1, area.top, "▲");
  if (box.top + heightOf(inside) < box.items.length) screen.write(area.right - 1, area.bottom, "▼");
}

function paintMessage(screen: TextScreen, box: MessageBox): void {
  const { area, lines, buttons } = messageLayout(screen, box);
  const left = area.left + MARGINS / 2;
  paintPanel(screen, area, MESSAGE.text);
  lines.forEach((line, row) => screen.write(left, area.top + 1 + row, line));
  buttons.forEach((button, index) => {
    const attribute = index === box.choice.selected ? MESSAGE.focus : MESSAGE.text;
    screen.write(button.left, button.top, `[ ${box.buttons[index]} ]`, attribute);
  });
  if (!box.field) return;
  const { line, secret } = box.field;
  const [row, width] = [area.top + 1 + lines.length, widthOf(area) - MARGINS];
  const first = Math.max(0, line.cursor - width + 1);
  const text = secret ? "*".repeat(line.text.length) : line.text;
  screen.write(left, row, text.slice(first, first + width).padEnd(width), MESSAGE.field);
  screen.paint(areaAt(left + line.cursor - first, row, 1, 1), MESSAGE.focus);
}

export function paintBox(screen: TextScreen, box: Box): void {
  if (box.kind === "menu") paintMenu(screen, box);
  else paintMessage(screen, box);
}

function answerOf(box: Box, outcome: MenuOutcome): Answer {
  if (outcome !== "chosen") return outcome === "cancelled" ? null : undefined;
  if (box.kind === "menu") return selectableItems(box)[box.choice.selected];
  return box.choice.selected === 0 ? (box.field?.line.text ?? "") : null;
}

/** `key` is as `keyCode` gives it. */
export function boxKey(box: Box, key: number): Answer {
  const editing = box.kind === "message" && box.field;
  if (editing && editLine(editing.line, key, { longest: LONGEST_ANSWER }) !== "other") return undefined;
  const meant =
    key === Key.Space ? Key.Enter : key === F3 || key === F12 ? Key.Escape : key === Key.Tab ? Key.Down : key;
  const count = box.kind === "menu" ? selectableItems(box).length : box.buttons.length;
  return answerOf(box, menuKey(box.choice, meant, { count, vertical: 1, horizontal: box.kind === "menu" ? 0 : 1 }));
}

/** `pointer` is in cells. */
export function boxPointer(screen: TextScreen, box: Box, pointer: PointerStatus): Answer {
  if (box.kind === "message")
    return answerOf(box, menuPointer(box.choice, pointer, messageLayout(screen, box).buttons));
  const area = menuArea(screen, box);
  const inside = inset(area);
  const rows = selectableItems(box).map((item) => areaAt(inside.left, inside.top + item - box.top, widthOf(inside), 1));
  // An item that is scrolled out of sight lies under the frame, so that pointing there brings it in.
  const outcome = menuPointer(box.choice, pointer, contains(area, pointer.x, pointer.y) ? rows : []);
  return answerOf(box, outcome === "chosen" && !contains(inside, pointer.x, pointer.y) ? "moved" : outcome);
}
