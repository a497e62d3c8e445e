// The routines that let the operator edit a string.
import {
  defineType,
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
import { nothingShape } from "../state.js";
import { parseDate } from "./calendar.js";
import { Failure, Format, Keys } from "../constants.js";
import type { Cwndw } from "../context.js";
import { beginEntry, endsField, entryShape, openFieldHelp, stepEntry, type Entry } from "./editor.js";
import { applyMask, fieldWidth, fit, layOut, maskSlots, trimEnd, type Layout } from "./formats.js";
import { interactive, settle } from "../screen/keys.js";
import { itemsOf, menuAtCursor, menuShape, stepMenu, type Menu } from "../screen/menus.js";
import { openDialog, refuseParameter } from "../screen/messages.js";
import { formatField, layoutParameters } from "./strings.js";
import { attribute, format } from "../types.js";

const NARROWEST_VIEW = 20;
const LONGEST_CHOICE = 32;
const CHOICES_TITLE = "Choose from selection";
const NARROWEST_CHOICES = 27;

/** A program that defines `helpscrn` must find the original's prototype. */
const byteText = defineType({ ...text, c: (declarator) => `byte *${declarator}` });

/** Edits an entry, or waits behind the message that refused one. `store` is not called if the operator gives up. */
export function* runEntry(cw: Cwndw, entry: Entry | null, store: (text: string) => void): GuestTask<number | Wait> {
  if (!entry) return (yield* settle(cw)) ? Failure.General : WAIT;
  const key = yield* stepEntry(cw, entry);
  if (key !== WAIT && key !== Keys.CTL_ENT) store(entry.text);
  return key;
}

function storeField(cw: Cwndw, field: Ref<string>, layout: Layout, entered: string): void {
  if (layout.just === Format.date) cw.writeDate(field, parseDate(entered, cw.conventions));
  else
    field.value =
      layout.just === Format.decimal ? layOut(entered, { ...layout, just: Format.c_number }, cw.conventions) : entered;
}

function textLayout(len: number): Layout {
  return { just: Format.left, len, dec: 0 };
}

const choosingShape = shape.record({
  entry: entryShape,
  stage: shape.oneOf("typing", "asking", "choosing"),
  key: shape.word,
  menu: menuShape,
});
type Choosing = Stored<typeof choosingShape>;

function openChoices(cw: Cwndw, list: string, size: number): Menu | null {
  const { desk } = cw;
  const count = itemsOf(list).length;
  const perRow = Math.min(count, Math.floor((desk.lastColumn - 2) / (size + 1)));
  const frame = desk.nearCursor(
    Math.min(Math.ceil(count / perRow), desk.lastRow - desk.topRows - 3),
    Math.max(NARROWEST_CHOICES, perRow * (size + 1)),
  );
  if (desk.isFull || !desk.canHold(frame)) return null;
  desk.open(frame, CHOICES_TITLE);
  return menuAtCursor(cw, list, size, 1, perRow);
}

function* choose(cw: Cwndw, field: Ref<string>, list: string, progress: Choosing): GuestTask<number | Wait> {
  const { entry } = progress;
  if (!entry) return (yield* settle(cw)) ? Failure.General : WAIT;
  const names = itemsOf(list).map(({ text }) => fit(text, entry.len));
  if (progress.stage === "asking") {
    if (!(yield* settle(cw))) return WAIT;
    progress.menu = cw.state.answer ? openChoices(cw, list, entry.len) : null;
    progress.stage = progress.menu ? "choosing" : "typing";
  }
  if (progress.stage === "choosing" && progress.menu) {
    const item = yield* stepMenu(cw, progress.menu);
    if (item === WAIT) return WAIT;
    cw.desk.close();
    progress.stage = "typing";
    if (item > 0) {
      cw.desk.display((field.value = names[item - 1]), entry.row, entry.column, cw.globals.ACC_DISP);
      return progress.key;
    }
  }
  const key = yield* stepEntry(cw, entry);
  if (key === WAIT || key === Keys.QUIT || key === Keys.CTL_ENT) return key;
  if (names.includes(entry.text)) {
    field.value = entry.text;
    return key;
  }
  Object.assign(progress, { stage: "asking", key });
  openDialog(cw, "question", "      An invalid entry was made. \n Do you want to see a menu of choices? ");
  return WAIT;
}

export const fieldRoutines = {
  accept: interactive(
    "Edits a string, number or packed date at the cursor. Gives 0 for Enter, -1 for a wrong argument, or the key that ended it.",
    [textBuffer("field"), format("just"), attribute("atb"), ...layoutParameters],
    int,
    {
      progress: entryShape,
      begin(cw, layout) {
        const { just, field, atb } = layout;
        if (just < 0 || just > Format.date || fieldWidth(layout) === 0) return refuseParameter(cw, "accept", 300, null);
        return beginEntry(cw, formatField(cw, field, layout), layout, atb);
      },
      step: (cw, layout, entry) => runEntry(cw, entry, (entered) => storeField(cw, layout.field, layout, entered)),
    },
  ),
  acptbig: interactive(
    "Edits text as `accept` does, in a field that scrolls through `width` columns.",
    [textBuffer("field"), format("just"), attribute("atb"), word("len"), word("width")],
    int,
    {
      progress: entryShape,
      begin(cw, { field, just, atb, len, width }) {
        const layout = { just, len, dec: 0 };
        const isSound =
          (just === Format.left || just === Format.as_typed) && width >= NARROWEST_VIEW && width <= fieldWidth(layout);
        return isSound
          ? beginEntry(cw, formatField(cw, field, layout), layout, atb, { view: width })
          : refuseParameter(cw, "acptbig", 300, null);
      },
      step: (cw, { field }, entry) => runEntry(cw, entry, (entered) => (field.value = entered)),
    },
  ),
  acptmask: interactive(
    "Edits text as `accept` does, through a mask. The field holds only the characters that are typed.",
    [textBuffer("field"), text("mask"), attribute("atb")],
    int,
    {
      progress: entryShape,
      begin(cw, { field, mask, atb }) {
        if (maskSlots(mask).length === 0 || mask.length > cw.desk.lastColumn)
          return refuseParameter(cw, "acptmask", 612, null);
        return beginEntry(cw, applyMask(field.value, mask), textLayout(mask.length), atb, { mask });
      },
      step: (cw, { field, mask }, entry) =>
        runEntry(
          cw,
          entry,
          (entered) =>
            (field.value = maskSlots(mask)
              .map((place) => entered[place])
              .join("")),
        ),
    },
  ),
  acptmenu: interactive(
    "Edits text as `accept` does, until it is one of a menu's items. A wrong entry offers the menu.",
    [textBuffer("field"), text("list"), attribute("atb"), word("len")],
    int,
    {
      progress: choosingShape,
      begin(cw, { field, list, atb, len }): Choosing {
        const names = itemsOf(list).map(({ text }) => text);
        const start = names.find((name) => trimEnd(name) === trimEnd(field.value)) ?? names.at(0);
        const isSound = start !== undefined && len > 0 && len <= LONGEST_CHOICE;
        const entry = isSound
          ? beginEntry(cw, fit(start, len), textLayout(len), atb)
          : refuseParameter(cw, "acptmenu", 618, null);
        return { entry, stage: "typing", key: 0, menu: null };
      },
      step: (cw, { field, list }, progress) => choose(cw, field, list, progress),
    },
  ),
  isendch: interactive("1 if a key ends a field, and otherwise -1.", [text("field"), int("c"), attribute("atb")], int, {
    progress: shape.record({ result: shape.integer(-1, 1) }),
    begin: () => ({ result: 0 }),
    *step(cw, { field, c }, progress) {
      progress.result ||= (yield* endsField(cw, c, { text: field })) ? 1 : -1;
      return (yield* settle(cw)) ? progress.result : WAIT;
    },
  }),
  helpscrn: interactive("Explains a field's keys, as F1 does, and gives -1.", [byteText("field")], int, {
    progress: nothingShape,
    begin: openFieldHelp,
    *step(cw) {
      return (yield* settle(cw)) ? -1 : WAIT;
    },
  }),
};
