// Lists of file names and of field names, laid out as `menu` wants them.
import {
  int,
  shape,
  text,
  textBuffer,
  WAIT,
  word,
  type GuestTask,
  type Ref,
  type Stored,
  type Wait,
} from "realmode/host-calls";
import { Failure } from "../constants.js";
import type { Cwndw } from "../context.js";
import { fit, trimEnd } from "../fields/formats.js";
import { checked, checkedTask, interactive, settle } from "../screen/keys.js";
import { menuAtCursor, menuShape, stepMenu } from "../screen/menus.js";
import { refuse, refuseParameter } from "../screen/messages.js";
import { openWindow } from "../screen/windows.js";
import { columnsOf } from "./dbase.js";
import { fileOf } from "./file-table.js";

const FILE_NAME_WIDTH = 12;
const FIELD_NAME_WIDTH = 11;
const MOST_FILES = 254;
const MOST_COLUMNS = 6;
const BAD_PATH = -2;
/** In the order of their bits in `dbflist`'s mask. */
const FIELD_TYPES = "CDLMN";
const ALL_BUT_MEMOS = 0x17;

const pickingShape = shape.record({
  /** What is to be given once the messages have been answered, or null before the files have been listed. */
  result: shape.nullable(shape.signedWord),
  menu: menuShape,
});
type Picking = Stored<typeof pickingShape>;

function menuText(items: readonly string[]): string {
  return items.map((item) => `${item}&`).join("");
}

function folderOf(pattern: string): string {
  return /^.*[\\:]/s.exec(pattern)?.[0] ?? "";
}

/** The padded names in order, or an error. */
function* listFiles(cw: Cwndw, pattern: string, most: number, attributes: number): GuestTask<string[] | number> {
  if (pattern === "" || most < 1 || most > MOST_FILES) return refuseParameter(cw, "filelist", 435, Failure.General);
  if (/[*?]/.test(folderOf(pattern))) return refuse(cw, " Invalid path given to filelist() ", 436, BAD_PATH);
  const found = yield* cw.session.dos.find(pattern, attributes);
  return found
    .slice(0, most)
    .map(({ name }) => fit(name, FILE_NAME_WIDTH))
    .sort();
}

function* offerFiles(cw: Cwndw, pattern: string): GuestTask<Picking> {
  const { desk } = cw;
  const room = MOST_COLUMNS * (desk.lastRow - desk.topRows - 1);
  const names = yield* listFiles(cw, pattern, Math.min(room, MOST_FILES), 0);
  if (typeof names === "number") return { result: names, menu: null };
  if (names.length === 0) return { result: 0, menu: null };
  const columns = Math.min(MOST_COLUMNS, Math.ceil(names.length / MOST_COLUMNS));
  const rows = Math.min(Math.ceil(names.length / columns), desk.lastRow - desk.topRows - 3);
  const result = openWindow(cw, desk.nearCursor(rows, columns * (FILE_NAME_WIDTH + 1) - 1), "");
  return { result, menu: result > 0 ? menuAtCursor(cw, menuText(names), FILE_NAME_WIDTH, 1, columns) : null };
}

function* pickFile(cw: Cwndw, name: Ref<string>, progress: Picking): GuestTask<number | Wait> {
  if (progress.result === null) Object.assign(progress, yield* offerFiles(cw, trimEnd(name.value)));
  const { menu, result } = progress;
  if (!menu) return (yield* settle(cw)) ? (result ?? 0) : WAIT;
  const item = yield* stepMenu(cw, menu);
  if (item === WAIT) return WAIT;
  cw.desk.close();
  if (item > 0) name.value = folderOf(name.value) + menu.items[item - 1].text;
  return Math.sign(item);
}

export const listingRoutines = {
  filelist: checkedTask(
    "Lists up to `max` files that match `mask` and the attributes in `type`, for `menu`. `path` gets their folder. Gives the count.",
    [textBuffer("list"), text("mask"), word("max"), int("type"), textBuffer("path")],
    int,
    function* (cw, { list, mask, max, type, path }) {
      const names = yield* listFiles(cw, trimEnd(mask), max, type & 0xff);
      if (typeof names === "number") return names;
      [list.value, path.value] = [menuText(names), folderOf(mask)];
      return names.length;
    },
  ),
  filemenu: interactive(
    "Offers the files that match `name`, which gets the chosen one, padded with blanks. Gives 1, or 0 for none.",
    [textBuffer("name")],
    int,
    {
      progress: pickingShape,
      begin: (): Picking => ({ result: null, menu: null }),
      step: (cw, { name }, progress) => pickFile(cw, name, progress),
    },
  ),
  dbflist: checked(
    "Lists up to `max` fields for `menu`, each with its type and number. The bits of `mask` choose C, D, L, M and N; 0 is all but M.",
    [int("fh"), textBuffer("list"), int("max"), word("mask")],
    int,
    (cw, { fh, list, max, mask }) => {
      const file = fileOf(cw, fh);
      if (!file?.own.fieldCount || max < 1) return refuseParameter(cw, "dbflist", 350, Failure.General);
      const isWanted = (type: string): boolean => ((mask || ALL_BUT_MEMOS) & (1 << FIELD_TYPES.indexOf(type))) !== 0;
      const items = columnsOf(file).flatMap(({ name, type }, number) =>
        isWanted(type) ? [fit(name, FIELD_NAME_WIDTH) + type + String(number).padStart(3)] : [],
      );
      list.value = menuText(items.slice(0, max).sort());
      return Math.min(items.length, max);
    },
  ),
};
