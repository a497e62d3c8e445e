// The fields of the current record of a dBase or hashed file.
import {
  address,
  char,
  decodeCp437,
  encodeCp437,
  int,
  long,
  ref,
  text,
  textBuffer,
  word,
  type Ref,
  type Type,
} from "realmode/host-calls";
import { formatDate, formatDbaseDate, parseDate, parseDbaseDate } from "../fields/calendar.js";
import { Failure, Format } from "../constants.js";
import { characterOf, routine, type Cwndw, type Declared, type Takes } from "../context.js";
import { beginEntry, entryShape } from "../fields/editor.js";
import { runEntry } from "../fields/fields.js";
import { fileOf, type File } from "./file-table.js";
import { fit, layOut, numberText, numberValue, trim, type Layout } from "../fields/formats.js";
import { checked, interactive } from "../screen/keys.js";
import { refuseParameter } from "../screen/messages.js";
import { pointerTo } from "../fields/strings.js";
import { attribute, double, money, source } from "../types.js";

/** A field, with the record that holds it. */
export class Column {
  readonly name: string;
  readonly type: string;
  readonly length: number;
  /** As the program wants it shown. */
  readonly layout: Layout;
  readonly start: number;

  constructor(
    private readonly file: File,
    number: number,
  ) {
    const { dbf_name, dbf_type, dbf_len, dbf_dig, dbf_dec, just, posn } = file.entry.fnext[number];
    this.name = dbf_name.toUpperCase();
    this.type = characterOf(dbf_type).replace("F", "N");
    this.start = posn;
    this.length = Math.max(0, Math.min(dbf_len, file.own.bufferSize - posn));
    this.layout = { just, len: Math.max(dbf_dig, 0), dec: Math.max(dbf_dec, 0) };
  }

  get text(): string {
    return this.textIn(this.file.entry.record.read(0, this.start + this.length));
  }

  set text(value: string) {
    this.file.entry.record.write(this.start, encodeCp437(fit(value, this.length)));
  }

  get isNumber(): boolean {
    return this.type === "N" || this.type === "M";
  }

  textIn(record: Uint8Array): string {
    return decodeCp437(record.subarray(this.start, this.start + this.length));
  }

  /** From a field of the same type, which may be of another size. */
  copy(source: Column): void {
    if (this.isNumber) this.putNumber(numberValue(source.text));
    else this.text = source.text;
  }

  /** Stars if it has no room. */
  putNumber(value: number): void {
    const digits = numberText(value, this.layout.dec, ".").replace(/^-(?=[0.]*$)/, "");
    this.text = digits.length > this.length ? "*".repeat(this.length) : digits.padStart(this.length);
  }
}

export function columnsOf(file: File): Column[] {
  return Array.from({ length: file.own.fieldCount }, (_, number) => new Column(file, number));
}

function columnOf(cw: Cwndw, { fh, field }: { fh: number; field: number }): Column | undefined {
  const file = fileOf(cw, fh);
  return file && field < file.own.fieldCount ? new Column(file, field) : undefined;
}

function shown({ conventions, globals }: Cwndw, { type, text, layout, isNumber }: Column): string {
  if (type === "D") return formatDate(parseDbaseDate(text), conventions);
  if (type === "L")
    return /[TY]/i.test(text) ? characterOf(globals.BOOL_YES) : /[FN]/i.test(text) ? characterOf(globals.BOOL_NO) : " ";
  return layOut(isNumber ? text.replace(".", () => conventions.period) : text, layout, conventions);
}

function store({ conventions, globals }: Cwndw, column: Column, entered: string): void {
  const answers = { [characterOf(globals.BOOL_YES)]: "T", [characterOf(globals.BOOL_NO)]: "F" };
  if (column.isNumber) column.putNumber(numberValue(entered, conventions.period));
  else if (column.type === "D") column.text = formatDbaseDate(parseDate(entered, conventions));
  else column.text = column.type === "L" ? (answers[entered.toUpperCase()] ?? " ") : entered;
}

const which = [int("fh"), word("field")] as const;

function getter(
  name: string,
  code: number,
  type: Type<number>,
  convert: (value: number) => number,
): Declared<readonly [...typeof which, Takes<"dest", Ref<number>>], "calling", ReturnType<typeof address>> {
  return checked(
    `Gets a numeric field as a \`${type.c("")}\`. Gives \`dest\`, or null.`,
    [...which, ref(type)("dest")],
    address(type),
    (cw, values) => {
      const column = columnOf(cw, values);
      if (column?.type !== "N") return refuseParameter(cw, name, code, 0);
      values.dest.value = convert(numberValue(column.text));
      return pointerTo(values.dest);
    },
  );
}

function putter(
  name: string,
  code: number,
  type: Type<number>,
  unit: number,
): Declared<readonly [...typeof which, Takes<"src", number>], "calling"> {
  return checked(
    `Puts a \`${type.c("")}\` in a numeric field. Gives 0, or -1.`,
    [...which, type("src")],
    int,
    (cw, values) => {
      const column = columnOf(cw, values);
      if (!column?.isNumber) return refuseParameter(cw, name, code, Failure.General);
      column.putNumber(values.src / unit);
      return 0;
    },
  );
}

export const fieldCount = routine(
  "The number of fields in the dictionary, which is at `FN[fh].fnext`; 0 if there is none.",
  [int("fh")],
  int,
  (cw, { fh }) => fileOf(cw, fh)?.own.fieldCount ?? 0,
);

export const dbaseRoutines = {
  dbffield: routine(
    "The number of a field, from 0; or -1.",
    [int("fh"), text("fldname")],
    int,
    (cw, { fh, fldname }) => {
      const file = fileOf(cw, fh);
      return file ? columnsOf(file).findIndex(({ name }) => name === trim(fldname).toUpperCase()) : Failure.General;
    },
  ),
  dbfgets: checked(
    "Gets a field as a string, or a date packed. Gives `dest`, or null.",
    [...which, textBuffer("dest")],
    address(char),
    (cw, values) => {
      const column = columnOf(cw, values);
      if (!column) return refuseParameter(cw, "dbfgets", 440, 0);
      if (column.type === "D") cw.writeDate(values.dest, parseDbaseDate(column.text));
      else values.dest.value = column.isNumber ? shown(cw, column) : column.text;
      return pointerTo(values.dest);
    },
  ),
  dbfgetl: getter("dbfgetl", 445, long, Math.trunc),
  dbfgetm: getter("dbfgetm", 447, money, (value) => Math.round(value * 100)),
  dbfgetf: getter("dbfgetf", 0, double, (value) => value),
  dbfputs: checked(
    "Puts a string or a packed date in a field, as it is. Gives 0, or -1.",
    [...which, source("src")],
    int,
    (cw, values) => {
      const column = columnOf(cw, values);
      if (!column) return refuseParameter(cw, "dbfputs", 0, Failure.General);
      column.text = column.type === "D" ? formatDbaseDate(cw.readDate(values.src)) : values.src.value;
      return 0;
    },
  ),
  dbfputl: putter("dbfputl", 444, long, 1),
  dbfputm: putter("dbfputm", 0, money, 100),
  dbfputf: putter("dbfputf", 0, double, 1),
  dispdbf: checked(
    "Displays a field. Gives 0, or -1.",
    [...which, int("rx"), int("ry"), attribute("atb")],
    int,
    (cw, values) => {
      const column = columnOf(cw, values);
      if (!column) return refuseParameter(cw, "dispdbf", 552, Failure.General);
      cw.desk.display(shown(cw, column), values.rx, values.ry, values.atb);
      return 0;
    },
  ),
  acptdbf: interactive("`accept` for a field.", [...which, attribute("atb")], int, {
    progress: entryShape,
    begin(cw, values) {
      const column = columnOf(cw, values);
      if (!column || shown(cw, column) === "") return refuseParameter(cw, "acptdbf", 550, null);
      const just = column.type === "D" ? Format.date : column.layout.just;
      return beginEntry(cw, shown(cw, column), { ...column.layout, just }, values.atb);
    },
    step: (cw, values, entry) =>
      runEntry(cw, entry, (entered) => {
        const column = columnOf(cw, values);
        if (column) store(cw, column, entered);
      }),
  }),
};
