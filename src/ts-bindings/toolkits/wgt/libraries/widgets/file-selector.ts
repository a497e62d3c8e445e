// WFILE.LIB
import {
  beginLine,
  beginMenu,
  contains,
  editLine,
  heightOf,
  Key,
  keyCode,
  menuKey,
  pointShape,
  SCREEN_HEIGHT,
  SCREEN_WIDTH,
  type Point,
} from "realmode/engines";
import {
  address,
  attempt,
  Attribute,
  char,
  clamp,
  declarations,
  driveLetter,
  driveNumber,
  errorOf,
  int,
  nullable,
  shape,
  text,
  WAIT,
  writeText,
  type Arguments,
  type FarPointer,
  type GuestTask,
  type Stored,
  type Wait,
} from "realmode/host-calls";
import type { Wgt } from "../../context.js";
import { block } from "../../types.js";
import { takePress } from "./presses.js";
import {
  drawSelector,
  PARTS,
  ROW_HEIGHT,
  ROWS,
  SELECTOR_SIZE,
  selectorBox,
  viewFields,
  type SelectorEntry,
  type SelectorWgt,
} from "./selector-view.js";
import { mouseOf, underCursor } from "./widgets.js";

const { waiting } = declarations<SelectorWgt>();

const DRIVES = 26;
const IS_REMOVABLE = 0x4408;
const INVALID_DRIVE = 15;
const LONGEST_TYPED = 64;
const PAGE_KEYS: Readonly<Record<number, number | undefined>> = { [Key.PageUp]: -ROWS, [Key.PageDown]: ROWS };

const PARAMETERS = [text("mask"), text("title"), int("x"), int("y"), block("background")] as const;

export const selectorShape = shape.record({
  ...viewFields,
  mask: shape.text,
  background: shape.farPointer,
  listed: shape.boolean,
  /** While a button is down: whether its press has been dealt with, and where it holds the title bar. */
  held: shape.boolean,
  grip: shape.nullable(pointShape),
});
type Selector = Stored<typeof selectorShape>;

/** A name, null for none, or undefined while the user has yet to say. */
type Outcome = string | null | undefined;

function onScreen(x: number, y: number): Point {
  return { x: clamp(x, 0, SCREEN_WIDTH - SELECTOR_SIZE.width), y: clamp(y, 0, SCREEN_HEIGHT - SELECTOR_SIZE.height) };
}

export function beginSelector(_: Wgt, { mask, title, x, y, background }: Arguments<typeof PARAMETERS>): Selector {
  const view = { at: onScreen(x, y), title, path: "", entries: [], top: 0, selected: -1, typed: "" };
  const pattern = `*.${mask.replace(/^\*?\./, "").slice(0, 3)}`.toUpperCase();
  return { ...view, mask: pattern, background, listed: false, held: false, grip: null };
}

function* list({ session: { dos } }: SelectorWgt, selector: Selector): GuestTask {
  const entries: SelectorEntry[] = [];
  for (let drive = 0; drive < DRIVES; drive++) {
    // This asks without touching a drive that has no disk in it.
    const error = yield* errorOf(dos.checked({ ax: IS_REMOVABLE, bx: drive + 1 }));
    if (error !== INVALID_DRIVE) entries.push({ kind: "drive", name: `${driveLetter(drive)}:` });
  }
  const all = yield* dos.find("*.*", Attribute.Directory);
  const directories = all.filter(({ name, attributes }) => attributes & Attribute.Directory && name !== ".");
  for (const [kind, found] of [
    ["directory", directories] as const,
    ["file", yield* dos.find(selector.mask)] as const,
  ]) {
    for (const name of found.map((entry) => entry.name).sort()) entries.push({ kind, name });
  }
  const directory = ((yield* attempt(dos.currentDirectory())) ?? "").replace(/\\$/, "");
  Object.assign(selector, { entries, path: `${directory}\\${selector.mask}`, top: 0, selected: -1, typed: "" });
  selector.listed = true;
}

function scrollTo(selector: Selector, top: number): void {
  selector.top = clamp(top, 0, Math.max(0, selector.entries.length - ROWS));
}

function select(selector: Selector, wanted: number): void {
  const index = clamp(wanted, 0, selector.entries.length - 1);
  selector.selected = index;
  selector.typed = selector.entries[index]?.name ?? "";
  scrollTo(selector, clamp(selector.top, index - ROWS + 1, index));
}

/** Acts on the name line, which may hold a drive, a directory, a mask or a file. */
function* accept(wgt: SelectorWgt, selector: Selector): GuestTask<Outcome> {
  const { dos } = wgt.session;
  const name = selector.typed.trim();
  if (name === "") return undefined;
  if (/[*?]/.test(name)) {
    selector.mask = name;
  } else if (/^[A-Z]:$/.test(name)) {
    if ((yield* dos.freeSpace(driveNumber(name[0]))) !== undefined) yield* dos.selectDrive(driveNumber(name[0]));
  } else if ((yield* errorOf(dos.changeDirectory(name))) !== 0) {
    return name;
  } else if (/^[A-Z]:/.test(name)) {
    yield* dos.selectDrive(driveNumber(name[0]));
  }
  yield* list(wgt, selector);
  return undefined;
}

function* obeyKey(wgt: SelectorWgt, selector: Selector, key: number): GuestTask<Outcome> {
  const menu = beginMenu(selector.selected + (PAGE_KEYS[key] ?? 0));
  const outcome = menuKey(menu, key, { count: selector.entries.length, vertical: 1, horizontal: 0, stops: true });
  if (outcome === "cancelled") return null;
  if (outcome === "chosen") return yield* accept(wgt, selector);
  if (outcome === "moved" || key in PAGE_KEYS) {
    select(selector, menu.selected);
    return undefined;
  }
  // Typing replaces a name that came from the list.
  const line = beginLine(selector.selected >= 0 && key !== Key.Backspace ? "" : selector.typed);
  const filter = (character: string): string => character.replace(/[a-z]/, (letter) => letter.toUpperCase());
  if (editLine(line, key, { longest: LONGEST_TYPED, appendOnly: true, filter }) === "changed") {
    Object.assign(selector, { typed: line.text, selected: -1 });
  }
  return undefined;
}

/** `x` and `y` are from the selector's corner. */
function* obeyPress(wgt: SelectorWgt, selector: Selector, x: number, y: number): GuestTask<Outcome> {
  const isOn = (part: keyof typeof PARTS): boolean => contains(PARTS[part], x, y);
  const { entries, top } = selector;
  if (isOn("cancel")) return null;
  if (isOn("ok")) return yield* accept(wgt, selector);
  if (isOn("title") && selector.background !== 0) selector.grip = { x, y };
  if (isOn("up") || isOn("down")) scrollTo(selector, top + (isOn("up") ? -1 : 1));
  if (isOn("track")) {
    scrollTo(selector, Math.round(((y - PARTS.track.top) * (entries.length - ROWS)) / (heightOf(PARTS.track) - 1)));
  }
  const index = top + Math.floor((y - PARTS.list.top) / ROW_HEIGHT);
  if (!isOn("list") || index >= entries.length) return undefined;
  const opens = index === selector.selected || entries[index].kind !== "file";
  select(selector, index);
  return opens ? yield* accept(wgt, selector) : undefined;
}

function* obeyMouse(wgt: SelectorWgt, selector: Selector): GuestTask<Outcome> {
  const mouse = mouseOf(wgt);
  const down = mouse.buttons !== 0;
  const pressed = takePress(wgt, "mouse", down, mouse) && !selector.held;
  selector.held = down;
  if (selector.grip) selector.at = onScreen(mouse.x - selector.grip.x, mouse.y - selector.grip.y);
  if (!down) selector.grip = null;
  return pressed ? yield* obeyPress(wgt, selector, mouse.x - selector.at.x, mouse.y - selector.at.y) : undefined;
}

export function* stepSelector(wgt: SelectorWgt, _: unknown, selector: Selector): GuestTask<string | null | Wait> {
  const looks = ({ at, path, top, selected, typed, listed }: Selector): string =>
    [at.x, at.y, path, top, selected, typed, listed].join("\n");
  const [before, oldBox] = [looks(selector), selectorBox(selector.at)];
  if (!selector.listed) yield* list(wgt, selector);
  let outcome = yield* obeyMouse(wgt, selector);
  if (outcome === undefined) {
    for (const key of wgt.keyboard.typed()) {
      outcome = yield* obeyKey(wgt, selector, keyCode(key));
      if (outcome !== undefined) break;
    }
  }
  if (outcome === undefined && looks(selector) === before) return WAIT;
  underCursor(wgt, (canvas) => {
    const { background } = selector;
    if (background !== 0) canvas.putPart(wgt.screenBitmap(background), oldBox, oldBox.left, oldBox.top);
    if (outcome === undefined || background === 0) drawSelector(wgt, canvas, selector);
  });
  return outcome === undefined ? WAIT : outcome;
}

/** A copy of the chosen name that a C program may free, or null. */
export function* nameForC({ session: { heap, guest } }: Wgt, name: string | null): GuestTask<FarPointer> {
  if (name === null) return 0;
  const copy = yield* heap.allocate(name.length + 1);
  // An assembly program with near pointers has no heap.
  if (copy === 0) return guest.placeText(name);
  writeText(guest, copy, name);
  return copy;
}

export const fileSelectorRoutines = {
  wfilesel: waiting(
    "Lets the user change directory and pick a file. Gives its name, which a C program frees, or null.",
    PARAMETERS,
    nullable(text),
    { progress: selectorShape, begin: beginSelector, step: stepSelector },
  ),

  wgt_filesel: {
    ...waiting("", PARAMETERS, address(char), {
      progress: selectorShape,
      begin: beginSelector,
      *step(wgt, values, selector) {
        const name = yield* stepSelector(wgt, values, selector);
        return name === WAIT ? WAIT : yield* nameForC(wgt, name);
      },
    }),
    hidden: true,
    cName: "wfilesel",
  },
};
