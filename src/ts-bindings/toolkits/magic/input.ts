import {
  beginLine,
  editedLineShape,
  editLine,
  Key,
  pointerStatusShape,
  pointShape,
  type Point,
  type PointerStatus,
} from "realmode/engines";
import {
  boolean,
  character,
  cp437Character,
  int,
  nothing,
  ref,
  shape,
  text,
  WAIT,
  word,
  type Routine,
  type Stored,
} from "realmode/host-calls";
import { inkOf } from "./boxes.js";
import { LONGEST_LINE, procedure, routine, waiting, type Magic } from "./context.js";
import { everydayRoutines } from "./crt/routines.js";
import { inkShape, type Ink } from "./display.js";
import { moveTo } from "./graph/shapes.js";

/** The characters that stand for the mouse. */
export const enum MouseKey {
  MovedRight = 170,
  MovedLeft = 171,
  MovedDown = 172,
  MovedUp = 173,
  LeftButton = 174,
  RightButton = 175,
}

/** The mouse as a wait last saw it. */
export const watchFields = { mouse: pointerStatusShape };
const watchShape = shape.record(watchFields);
export type Watch = Stored<typeof watchShape>;

/** A line that is being typed. */
export const fieldShape = shape.record({
  at: pointShape,
  longest: shape.integer(0, LONGEST_LINE),
  ink: inkShape,
  line: editedLineShape,
  /** How many cells have been drawn on; -1 at first. */
  used: shape.integer(-1, LONGEST_LINE),
});
export type Field = Stored<typeof fieldShape>;

const LEFT_BUTTON = 1;
const RIGHT_BUTTON = 2;
/** The pixels of movement that make a character; a pixel down is two mickeys. */
const STEP = { x: 8, y: 4 };
const MICKEYS_PER_ROW = 2;
const WASTED = "~";
const MOST_KEYS_AT_ONCE = 256;
const NO_MOUSE = { x: 0, y: 0, buttons: 0 };

export function lookAtMouse({ state, pointer, globals }: Magic): PointerStatus {
  const status = state.hasMouse ? pointer.status() : NO_MOUSE;
  globals.Left = (status.buttons & LEFT_BUTTON) !== 0;
  globals.Right = (status.buttons & RIGHT_BUTTON) !== 0;
  return status;
}

export function watch(magic: Magic): Watch {
  return { mouse: lookAtMouse(magic) };
}

/** A button that has gone down since the last look. */
export function takeClick(magic: Magic, watched: Watch): MouseKey | undefined {
  const before = watched.mouse.buttons;
  watched.mouse = lookAtMouse(magic);
  const pressed = watched.mouse.buttons & ~before & (LEFT_BUTTON | RIGHT_BUTTON);
  if (pressed === 0) return undefined;
  magic.crt.state.scanCode = 0;
  return pressed & LEFT_BUTTON ? MouseKey.LeftButton : MouseKey.RightButton;
}

export function* waitingKeys({ crt }: Magic): Generator<number, void> {
  for (let count = 0; count < MOST_KEYS_AT_ONCE; count++) {
    const key = crt.takeKey();
    if (key === undefined) return;
    yield key;
  }
}

/** Leaves a key or a button in `U`; a special key goes there as its scan code. */
export function deliver({ globals }: Magic, key: number): void {
  globals.FunctKey = key > 0xff;
  globals.U = cp437Character(key > 0xff ? key >> 8 : key);
}

/** Tells whether there was a key or a click. */
export function takeAnything(magic: Magic, watched: Watch): boolean {
  const key = takeClick(magic, watched) ?? magic.crt.takeKey();
  if (key !== undefined) deliver(magic, key);
  return key !== undefined;
}

function drawField({ display }: Magic, field: Field, withCaret: boolean): void {
  const { at, line, ink, longest } = field;
  const isText = display.origin > 0;
  field.used = Math.max(field.used, Math.min(longest, line.text.length + (isText ? 0 : 1)));
  display.write(at, line.text.padEnd(field.used), ink);
  const caret = isText ? line.cursor : Math.min(line.cursor, longest - 1);
  if (isText || (withCaret && caret >= 0)) display.showCaret({ x: at.x + caret * display.cell.x, y: at.y }, ink);
}

export function beginField(at: Point, longest: number, ink: Ink): Field {
  return { at, longest, ink, line: beginLine(), used: -1 };
}

/** Tells whether Enter, Escape or a click has ended the field. */
export function editField(magic: Magic, field: Field, watched: Watch): boolean {
  let changed = field.used < 0;
  let last: number | undefined;
  for (const key of waitingKeys(magic)) {
    if (key === Key.Enter || key === Key.Escape) last = key;
    if (last !== undefined) break;
    editLine(field.line, key, { longest: field.longest });
    changed = true;
  }
  last ??= takeClick(magic, watched);
  if (changed || last !== undefined) drawField(magic, field, last === undefined);
  if (last !== undefined) deliver(magic, last);
  return last !== undefined;
}

function waste(magic: Magic): undefined {
  magic.crt.flush();
  magic.globals.U = WASTED;
}

function typingInk({ display, crt, graph }: Magic, { x, y }: Point): Ink {
  const { surface, settings } = graph;
  if (surface) return { ink: settings.colour, paper: surface.get(x, y) };
  const { TextAttr } = crt.settings;
  return inkOf(display, TextAttr & 0x0f, (TextAttr >> 4) & 0x07);
}

/** Mickeys count too, since the position stops at the screen's edge. */
function takeMovement(magic: Magic, from: Point, to: Point, rolled: { x: number; y: number }): MouseKey | undefined {
  if (!magic.state.hasMouse) return undefined;
  const mickeys = magic.pointer.motion();
  rolled.x += mickeys.x;
  rolled.y += mickeys.y / MICKEYS_PER_ROW;
  const [across, down] = (["x", "y"] as const).map((axis) => {
    const moved = to[axis] - from[axis];
    return (Math.abs(moved) >= STEP[axis] ? moved : rolled[axis]) / STEP[axis];
  });
  if (Math.max(Math.abs(across), Math.abs(down)) < 1) return undefined;
  if (Math.abs(across) > Math.abs(down)) return across > 0 ? MouseKey.MovedRight : MouseKey.MovedLeft;
  return down > 0 ? MouseKey.MovedDown : MouseKey.MovedUp;
}

export function resetMouse(magic: Magic): void {
  magic.state.hasMouse = magic.pointer.reset() !== 0;
  magic.state.pointerShown = false;
  Object.assign(magic.globals, { Left: false, Right: false });
}

/** The driver counts its calls, and the unit does not. */
export function showPointer({ state, pointer }: Magic, shown: boolean): void {
  if (shown === state.pointerShown) return;
  state.pointerShown = shown;
  if (shown) pointer.show();
  else pointer.hide();
}

const untilReleased = {
  *step(magic: Magic) {
    return lookAtMouse(magic).buttons === 0 ? undefined : WAIT;
  },
};

/** Tells whether the pointer is hidden. */
function movePointer({ pointer, state }: Magic, x: number, y: number): boolean {
  pointer.moveTo(x, y);
  return !state.pointerShown;
}

const wasteKeys = waiting("Empties the key buffer, sets `U` to #126 and does `WasteMouse`.", [], nothing, {
  progress: shape.oneOf(undefined),
  begin: waste,
  ...untilReleased,
});

const actionShape = shape.record({
  ...watchFields,
  start: pointerStatusShape,
  rolled: shape.record({ x: shape.number(), y: shape.number() }),
});

function keyOrMouse(
  readKey: (magic: Magic) => string | undefined,
): Routine<Magic, readonly [], typeof character, "waiting"> {
  const summary =
    "Drops waiting keys, then gives a key, or #170 to #175 for the mouse: right, left, down, up and the two buttons.";
  return waiting(summary, [], character, {
    progress: actionShape,
    begin(magic) {
      waste(magic);
      magic.pointer.motion();
      const { mouse } = watch(magic);
      return { mouse, start: { ...mouse }, rolled: { x: 0, y: 0 } };
    },
    *step(magic, _, progress) {
      const action = takeClick(magic, progress) ?? takeMovement(magic, progress.start, progress.mouse, progress.rolled);
      const key = action === undefined ? readKey(magic) : cp437Character(action);
      return key === undefined ? WAIT : (magic.globals.U = key);
    },
  });
}

const lastScanCode = routine(
  "The scan code of the last key if it was a special one, else #0.",
  [],
  character,
  ({ crt }) => {
    crt.state.scanCodePending = false;
    return cp437Character(crt.state.scanCode);
  },
);

const POSITION = [word("x"), word("y")] as const;
const LIMITS = [word("max"), word("min")] as const;

export const inputRoutines = {
  WaitForUser: waiting("Waits for a key or a click.", [], nothing, {
    progress: watchShape,
    begin: watch,
    *step(magic, _, watched) {
      return takeAnything(magic, watched) ? undefined : WAIT;
    },
  }),
  Waste: { ...wasteKeys, pascalBody: "  while KeyPressed do LastKey := Crt.ReadKey;\n  WasteKeys;\n  LastKey := U" },
  WasteKeys: { ...wasteKeys, hidden: true },
  WasteMouse: waiting("Waits until no button is down.", [], nothing, untilReleased),
  XReadKey: {
    ...keyOrMouse(({ crt }) => crt.readKey()),
    pascalBody: `  while KeyPressed do LastKey := Crt.ReadKey;
  U := AwaitAction;
  LastKey := U;
  if U = #0 then U := ReadKey;
  XReadKey := U`,
  },
  /** Leaves a key for Pascal's Crt, and gives #0 for it. */
  AwaitAction: { ...keyOrMouse(({ crt }) => (crt.keyPressed ? "\0" : undefined)), hidden: true },
  ReadKey: { ...everydayRoutines.ReadKey, pascalBody: "  LastKey := Crt.ReadKey;\n  ReadKey := LastKey" },
  KeyPressed: { ...everydayRoutines.KeyPressed, pascalBody: "  KeyPressed := Crt.KeyPressed" },
  XReadLn: waiting(
    "Drops waiting keys, then reads a line until Enter, Esc or a click.",
    [int("x"), int("y"), int("HowLong")],
    text,
    {
      progress: shape.record({ ...watchFields, field: fieldShape }),
      begin(magic, { x, y, HowLong }) {
        const { origin } = magic.display;
        const at = { x: Math.max(0, x - origin), y: Math.max(0, y - origin) };
        waste(magic);
        return {
          ...watch(magic),
          field: beginField(at, Math.max(0, Math.min(HowLong, LONGEST_LINE)), typingInk(magic, at)),
        };
      },
      *step(magic, _, progress) {
        return editField(magic, progress.field, progress) ? progress.field.line.text : WAIT;
      },
    },
  ),
  FunctAscii: {
    ...lastScanCode,
    pascalBody: `  if ((LastKey = #0) or (U = #0)) and KeyPressed then FunctAscii := ReadKey
  else if LastScanCode = U then FunctAscii := U
  else FunctAscii := #0`,
  },
  LastScanCode: { ...lastScanCode, hidden: true },

  MouseInstalled: routine("Whether there is a mouse.", [], boolean, ({ state }) => state.hasMouse),
  ResetMouse: procedure("Centres and hides the pointer, and lifts its limits.", [], resetMouse),
  Poll: procedure(
    "Reads the mouse, in the driver's units.",
    [ref(word)("x"), ref(word)("y"), ref(boolean)("left"), ref(boolean)("right")],
    (magic, { x, y, left, right }) => {
      const status = lookAtMouse(magic);
      [x.value, y.value, left.value, right.value] = [status.x, status.y, magic.globals.Left, magic.globals.Right];
    },
  ),
  PointerOn: procedure("Shows the pointer.", [], (magic) => showPointer(magic, true)),
  PointerOff: procedure("Hides the pointer.", [], (magic) => showPointer(magic, false)),
  PointerToXY: {
    ...procedure("Moves the pointer and, if that is hidden, Graph's current position.", POSITION, (magic, { x, y }) => {
      if (movePointer(magic, x, y)) moveTo(magic.graph, x, y);
    }),
    pascalBody: "  if MovePointer(x, y) and ShowsGraphics then MoveTo(Integer(x), Integer(y))",
  },
  MovePointer: { ...routine("", POSITION, boolean, (magic, { x, y }) => movePointer(magic, x, y)), hidden: true },
  SetMouseColumns: procedure("Limits the pointer's x.", LIMITS, ({ pointer }, { max, min }) =>
    pointer.limitX(min, max),
  ),
  SetMouseRows: procedure("Limits the pointer's y.", LIMITS, ({ pointer }, { max, min }) => pointer.limitY(min, max)),
};
