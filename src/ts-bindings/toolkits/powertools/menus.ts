import {
  areaAt,
  beginMenu,
  BLANK,
  keyCode,
  menuKey,
  menuPointer,
  pointerStatusShape,
  type Area,
  type MenuOutcome,
} from "realmode/engines";
import { clamp, int, shape, WAIT, type GuestTask, type Shape, type Stored, type Wait } from "realmode/host-calls";
import { procedure, waiting, type PowerTools } from "./context.js";

const CANCELLED = 99;
const ARROW = 0x1a;
/** No screen has room for more. */
const MOST_ITEMS = 256;

/** A menu whose text the program has drawn. */
interface Menu {
  readonly items: readonly Area[];
  readonly isRow: boolean;
  readonly usesMouse: boolean;
  /** Whether the mark is taken off the last item when the menu ends. */
  readonly tidies: boolean;
  mark(item: Area, selected: boolean): void;
}

const progressShape = shape.record({
  selected: shape.integer(0, MOST_ITEMS - 1),
  pointer: shape.nullable(pointerStatusShape),
  /** Whether the menu showed the pointer, and so must hide it. */
  showedPointer: shape.boolean,
});
type Progress = Stored<typeof progressShape>;

type Given<Names extends string> = Readonly<Record<Names | "row" | "col", number>>;

function itemsOf({ row, col, width }: Given<"width">, count: number, isRow: boolean): Area[] {
  return Array.from({ length: clamp(count, 1, MOST_ITEMS) }, (_, index) =>
    isRow ? areaAt(col + index * width, row, width, 1) : areaAt(col, row + index, width, 1),
  );
}

function barMenu(
  { screen }: PowerTools,
  given: Given<"width" | "color" | "color1">,
  count: number,
  isRow: boolean,
): Menu {
  const mark = (item: Area, selected: boolean): void =>
    screen.paint(item, (selected ? given.color1 : given.color) & 0xff);
  return { items: itemsOf(given, count, isRow), isRow, usesMouse: false, tidies: false, mark };
}

function drawArrow({ screen }: PowerTools, column: number, row: number, colour: number, shown: boolean): void {
  screen.put(column, row, shown ? ARROW : BLANK, colour & 0xff);
}

/** Doing it twice gives the first colours back. */
function reversed(attribute: number): number {
  return (attribute & 0x88) | ((attribute & 0x07) << 4) | ((attribute >> 4) & 0x07);
}

function open({ mouse, session }: PowerTools, menu: Menu, first: number): Progress {
  const selected = clamp(first, 1, menu.items.length) - 1;
  // An earlier call may have left its bar on.
  if (!menu.tidies) for (const item of menu.items) menu.mark(item, false);
  menu.mark(menu.items[selected], true);
  const showedPointer = menu.usesMouse && !session.mouse.cursorVisible;
  if (showedPointer) mouse.show();
  return { ...beginMenu(selected), showedPointer };
}

function isOver(outcome: MenuOutcome): boolean {
  return outcome === "chosen" || outcome === "cancelled";
}

function takeInput(
  { keyboard, mouse }: PowerTools,
  { items, isRow, usesMouse }: Menu,
  progress: Progress,
): MenuOutcome {
  const rules = { count: items.length, vertical: Number(!isRow), horizontal: Number(isRow) };
  for (const key of keyboard.typed()) {
    const outcome = menuKey(progress, keyCode(key), rules);
    if (isOver(outcome)) return outcome;
  }
  if (!usesMouse) return "other";
  const status = mouse.status();
  return menuPointer(progress, { ...status, ...mouse.toCell(status) }, items);
}

function advance(tools: PowerTools, menu: Menu, progress: Progress): number | Wait {
  const before = menu.items[progress.selected];
  const outcome = takeInput(tools, menu, progress);
  const item = menu.items[progress.selected];
  if (item !== before) {
    menu.mark(before, false);
    menu.mark(item, true);
  }
  if (!isOver(outcome)) return WAIT;
  if (menu.tidies) menu.mark(item, false);
  if (progress.showedPointer) tools.mouse.hide();
  if (outcome === "cancelled") return CANCELLED;
  return menu.isRow ? item.left : item.top;
}

function running<Values extends { readonly row: number; readonly smenu?: number }>(
  menuOf: (tools: PowerTools, given: Values) => Menu,
): {
  progress: Shape<Progress>;
  begin(tools: PowerTools, given: Values): Progress;
  step(tools: PowerTools, given: Values, progress: Progress): GuestTask<number | Wait>;
} {
  return {
    progress: progressShape,
    begin: (tools, given) => open(tools, menuOf(tools, given), given.smenu ?? 1),
    *step(tools, given, progress) {
      const menu = menuOf(tools, given);
      // The arguments lie on the guest's stack, where they can change during the wait.
      progress.selected = Math.min(progress.selected, menu.items.length - 1);
      return advance(tools, menu, progress);
    },
  };
}

const [row, col, width, color, color1] = [int("row"), int("col"), int("width"), int("color"), int("color1")];
const [depth, num, smenu] = [int("depth"), int("num"), int("smenu")];
const barColumn = [row, col, width, color, color1, depth, smenu] as const;

export const menuRoutines = {
  disp_bar: procedure("Recolours `width` cells.", [row, col, width, color], ({ screen }, { row, col, width, color }) =>
    screen.paint(areaAt(col, row, width, 1), color & 0xff),
  ),
  disp_curs: procedure(
    "Draws an arrow, or with `x` 0 a blank.",
    [row, col, color, int("x")],
    (tools, { row, col, color, x }) => drawArrow(tools, col, row, color, x !== 0),
  ),
  mnu_bar: waiting(
    "Lets the keys move a bar of `color1` over `depth` rows, from item `smenu`. Gives the chosen screen row, or 99.",
    barColumn,
    int,
    running((tools, given) => barMenu(tools, given, given.depth, false)),
  ),
  mous_cur: waiting(
    "Lets the mouse or the keys move a bar as `mnu_bar` does.",
    barColumn,
    int,
    running((tools, given) => ({ ...barMenu(tools, given, given.depth, false), usesMouse: true })),
  ),
  mnu_curs: waiting(
    "Lets the keys move an arrow over `depth` rows. Gives the chosen screen row, or 99.",
    [row, col, color, depth],
    int,
    running((tools, given) => ({
      items: itemsOf({ ...given, width: 1 }, given.depth, false),
      isRow: false,
      usesMouse: false,
      tidies: true,
      mark: ({ left, top }, selected) => drawArrow(tools, left, top, given.color, selected),
    })),
  ),
  slid_cur: waiting(
    "Lets the keys move a bar along `num` items of a row, each `width` wide. Gives the chosen one's first column, or 99.",
    [row, col, width, color, color1, num, smenu],
    int,
    running((tools, given) => barMenu(tools, given, given.num, true)),
  ),
  mous_slid: waiting(
    "Lets the mouse or the keys move a bar of reversed colours as `slid_cur` does.",
    [row, col, width, num, smenu],
    int,
    running(({ screen }, given) => ({
      items: itemsOf(given, given.num, true),
      isRow: true,
      usesMouse: true,
      tidies: true,
      mark: (item) => screen.paint(item, reversed),
    })),
  ),
};
