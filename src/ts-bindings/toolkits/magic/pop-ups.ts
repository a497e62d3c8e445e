import { beginMenu, between, Key, menuKey, moved, openMenuShape, type Area, type Point } from "realmode/engines";
import {
  clamp,
  cp437Character,
  int,
  nothing,
  shape,
  WAIT,
  type GuestTask,
  type Stored,
  type Wait,
} from "realmode/host-calls";
import { barInk, boxInk, boxShape, drawBox, drawLine, openBox } from "./boxes.js";
import { MOST_MAPS, procedure, routine, waiting, type Magic } from "./context.js";
import { hideCursor } from "./display.js";
import {
  beginField,
  deliver,
  editField,
  fieldShape,
  lookAtMouse,
  MouseKey,
  takeAnything,
  takeClick,
  waitingKeys,
  watch,
  watchFields,
} from "./input.js";

const POSITION = [int("x"), int("y")] as const;
const ARROWS = [Key.Up, Key.Down, Key.Left, Key.Right];
const LARGEST_INTEGER = 0x7fff;

/** A box that goes away by itself. */
const promptFields = { ...watchFields, box: boxShape, cursor: shape.record({ column: shape.word, row: shape.word }) };
const promptShape = shape.record(promptFields);
type Prompt = Stored<typeof promptShape>;

const menuShape = shape.record({ ...promptFields, menu: openMenuShape, columns: shape.integer(1, 2) });
type MenuPrompt = Stored<typeof menuShape>;

function openPrompt(magic: Magic, at: Point, options?: Parameters<typeof openBox>[2]): Prompt {
  const prompt = { ...watch(magic), box: openBox(magic, at, options), cursor: magic.crt.screen.cursor };
  hideCursor(magic.session);
  return prompt;
}

function closeIf(done: boolean, magic: Magic, { box, cursor }: Prompt): void | Wait {
  if (!done) return WAIT;
  magic.display.restore(box.covered);
  magic.crt.screen.moveCursor(cursor.column, cursor.row);
}

function takeYesOrNo(magic: Magic, prompt: Prompt): string | undefined {
  const click = takeClick(magic, prompt);
  if (click !== undefined) return click === MouseKey.LeftButton ? "Y" : "N";
  for (const key of waitingKeys(magic)) {
    const letter = cp437Character(key & 0xff).toUpperCase();
    if (letter === "Y" || letter === "N") return letter;
  }
  return undefined;
}

/** A hidden pointer is kept on the bar, so that a small movement moves the bar by one line. */
function showBar(magic: Magic, prompt: MenuPrompt, byMouse = false): void {
  const { box, menu } = prompt;
  const { display, state, pointer } = magic;
  if (box.lines.length === 0) return;
  drawLine(magic, box, menu.selected, barInk(magic));
  magic.globals.mc = menu.selected + 1;
  if (byMouse || state.pointerShown || !state.hasMouse) return;
  const { left, top, right, bottom } = box.places[menu.selected];
  const { x, y } = display.toMouse({ x: (left + right) >> 1, y: (top + bottom) >> 1 });
  pointer.moveTo(x, y);
  prompt.mouse = { ...lookAtMouse(magic), buttons: prompt.mouse.buttons };
}

function moveBar(magic: Magic, prompt: MenuPrompt, move: () => void, byMouse = false): void {
  const before = prompt.menu.selected;
  move();
  if (prompt.menu.selected === before) return;
  drawLine(magic, prompt.box, before, boxInk(magic));
  showBar(magic, prompt, byMouse);
}

function nearest(places: readonly Area[], { x, y }: Point): number {
  const distances = places.map(({ left, top, right, bottom }) =>
    Math.hypot(x - clamp(x, left, right), y - clamp(y, top, bottom)),
  );
  return Math.max(0, distances.indexOf(Math.min(...distances)));
}

function beginMenuOf(columns: number): (magic: Magic, at: Point) => MenuPrompt {
  return (magic, at) => {
    const opened = openPrompt(magic, at, { columns });
    const selected = Math.max(0, Math.min(magic.globals.mc, opened.box.lines.length) - 1);
    const prompt = { ...opened, menu: beginMenu(selected), columns };
    magic.globals.FunctKey = false;
    showBar(magic, prompt);
    return prompt;
  };
}

/** Gives the key or button that ends the menu. */
function runMenu(magic: Magic, prompt: MenuPrompt): number | undefined {
  const { box, menu, columns, mouse: before } = prompt;
  const click = takeClick(magic, prompt);
  const { mouse } = prompt;
  if (mouse.x !== before.x || mouse.y !== before.y) {
    moveBar(magic, prompt, () => (menu.selected = nearest(box.places, magic.display.fromMouse(mouse))), true);
  }
  if (click !== undefined) return click;
  const count = box.lines.length;
  const rows = Math.ceil(count / columns);
  for (const key of waitingKeys(magic)) {
    if (!ARROWS.includes(key)) return key;
    const sideways = key === Key.Left || key === Key.Right;
    const otherColumn = Math.min(count - 1, (menu.selected + rows) % (columns * rows));
    const move = (): unknown =>
      sideways ? (menu.selected = otherColumn) : menuKey(menu, key, { count, vertical: 1, horizontal: 0 });
    if (count > 0) moveBar(magic, prompt, move);
  }
  return undefined;
}

function* stepMenu(magic: Magic, _: Point, prompt: MenuPrompt): GuestTask<void | Wait> {
  const key = runMenu(magic, prompt);
  if (key !== undefined) deliver(magic, key);
  return closeIf(key !== undefined, magic, prompt);
}

export const popUpRoutines = {
  MakeBox: procedure(
    "Draws an empty box, and saves nothing.",
    [...POSITION, int("x1"), int("y1")],
    (magic, { x, y, x1, y1 }) => {
      const { origin } = magic.display;
      drawBox(magic, moved(between(x, y, x1, y1), -origin, -origin));
      magic.globals.Problem = false;
    },
  ),
  Pop: procedure("Shows `sent` in a box, until `Restore`.", POSITION, (magic, at) => {
    const { covered } = openBox(magic, at);
    if (magic.state.maps.length < MOST_MAPS) magic.state.maps.push(covered);
  }),
  Restore: procedure("Brings back what the last `Pop` covered.", [], ({ state, display }) => {
    const covered = state.maps.pop();
    if (covered) display.restore(covered);
  }),
  DumpMaps: procedure("Forgets what `Pop` has covered.", [], ({ state }) => (state.maps = [])),
  GetAnyKey: waiting("Shows `sent` until a key or a click.", POSITION, nothing, {
    progress: promptShape,
    begin: (magic, at) => openPrompt(magic, at),
    *step(magic, _, prompt) {
      return closeIf(takeAnything(magic, prompt), magic, prompt);
    },
  }),
  GetYN: waiting("Shows `sent` until Y, N or a click, and sets `Answer` and `U`.", POSITION, nothing, {
    progress: promptShape,
    begin: (magic, at) => openPrompt(magic, at),
    *step(magic, _, prompt) {
      const letter = takeYesOrNo(magic, prompt);
      if (letter) Object.assign(magic.globals, { U: letter, Answer: letter });
      return closeIf(letter !== undefined, magic, prompt);
    },
  }),
  Dialog: waiting("Shows `sent` above a line to type on, and sets `Answer`.", POSITION, nothing, {
    progress: shape.record({ ...promptFields, field: fieldShape }),
    begin(magic, at) {
      const prompt = openPrompt(magic, at, { blankLines: 1 });
      const { places, width } = prompt.box;
      const { left, top } = places[places.length - 1];
      return { ...prompt, field: beginField({ x: left, y: top }, width, boxInk(magic)) };
    },
    *step(magic, _, prompt) {
      const done = editField(magic, prompt.field, prompt);
      if (done) magic.globals.Answer = prompt.field.line.text;
      return closeIf(done, magic, prompt);
    },
  }),
  Menu: waiting("Shows `sent` with a bar at `mc`, until a click or any key but an arrow.", POSITION, nothing, {
    progress: menuShape,
    begin: beginMenuOf(1),
    step: stepMenu,
  }),
  DoubleMenu: waiting("Shows `sent` as a menu in two columns.", POSITION, nothing, {
    progress: menuShape,
    begin: beginMenuOf(2),
    step: stepMenu,
  }),
  Number: routine("`Answer` as an integer; else 0, with `Problem` set.", [], int, ({ globals }) => {
    const digits = globals.Answer.trim().replace(/^\$(?=[\da-f]+$)/i, "0x");
    const value = /^([+-]?\d+|\$[\da-f]+)$/i.test(globals.Answer.trim()) ? Number(digits) : NaN;
    globals.Problem = !(value >= -LARGEST_INTEGER - 1 && value <= LARGEST_INTEGER);
    return globals.Problem ? 0 : value;
  }),
};
