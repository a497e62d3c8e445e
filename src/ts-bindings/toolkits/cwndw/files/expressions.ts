// What a program can learn about the key expression of an index.
import { FormatError } from "realmode/formats";
import { addressOf, bytes, char, encodeCp437, int, outputList, pointer, text, word } from "realmode/host-calls";
import { Failure } from "../constants.js";
import { routine } from "../context.js";
import { checked } from "../screen/keys.js";
import { refuse } from "../screen/messages.js";
import { DBFINDEX, DBFKEYED, MOST_KEY_FIELDS } from "../types.js";
import { columnsOf } from "./dbase.js";
import type { File } from "./file-table.js";
import { dataFile } from "./files.js";
import { evaluateKey, fieldsIn, type IndexKey } from "./index-keys.js";
import { indexed } from "./indexes.js";
import { recordBytes } from "./records.js";

const NO_FIELD = -1;
const MOST_REMEMBERED = 64;

const enum KeyKind {
  Text = 0,
  Number = 1,
  Date = 3,
}

function currentKey(file: File | undefined, expression: string | undefined): IndexKey | undefined {
  try {
    return file && evaluateKey(expression ?? "", columnsOf(file), recordBytes(file));
  } catch (error) {
    if (error instanceof FormatError) return undefined;
    throw error;
  }
}

export const expressionRoutines = {
  ndxfield: routine(
    "The number of the field that stands at a place, from 0, in an index's expression; or -1.",
    [int("ndx"), word("fnbr")],
    int,
    (cw, { ndx, fnbr }) => {
      const open = indexed(cw, ndx);
      return open && !open.make ? (fieldsIn(open.index.expression, columnsOf(open.data))[fnbr] ?? NO_FIELD) : NO_FIELD;
    },
  ),
  ndxexprn: checked(
    "Checks an expression, and fills eight entries with its fields. Gives 0 for a text key, 1 for a number and 3 for a date.",
    [int("fh"), text("exprn"), outputList(DBFKEYED)("keys")],
    int,
    (cw, { fh, exprn, keys }) => {
      const file = dataFile(cw, fh);
      const key = currentKey(file, exprn);
      if (!file || key === undefined) return refuse(cw, ` ${exprn} is not valid. `, 583, Failure.General);
      const columns = columnsOf(file);
      const fields = fieldsIn(exprn, columns);
      for (let place = 0; place < MOST_KEY_FIELDS; place++) {
        Object.assign(keys[place], { fldno: fields[place] ?? NO_FIELD, logic: place < fields.length ? 0 : NO_FIELD });
      }
      const { expressions } = cw.state;
      if (expressions.set(addressOf(keys) ?? 0, exprn).size > MOST_REMEMBERED)
        expressions.delete([...expressions.keys()][0]);
      return typeof key === "string" ? KeyKind.Text : columns[fields[0]]?.type === "D" ? KeyKind.Date : KeyKind.Number;
    },
  ),
  _makekey: routine(
    "Makes the current record's key, for an `index` whose `field` was filled by `ndxexprn`. With a `tag` of 0 it gives the length.",
    [int("fh"), int("tag"), pointer(DBFINDEX)("index"), bytes(char)("key")],
    int,
    (cw, { fh, tag, index, key }) => {
      const made = currentKey(dataFile(cw, fh), cw.state.expressions.get(addressOf(index.field) ?? 0));
      if (made === undefined) return Failure.General;
      const spelt = typeof made === "string" ? encodeCp437(made) : new Uint8Array(Float64Array.of(made).buffer);
      if (tag !== 0) key.write(0, spelt);
      return spelt.length;
    },
  ),
};
