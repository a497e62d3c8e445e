// dBase index files. One is read whole when it opens, and written whole when it is completed.
import { check, decodeNdx, LONGEST_KEY, NUMERIC_KEY_SIZE, type Index } from "realmode/formats";
import { address, cp437Byte, int, nullable, text, type GuestTask } from "realmode/host-calls";
import { Failure, FileType, OpenMode, ReadMode, Status } from "../constants.js";
import { routine, type Cwndw, type Declared, type Takes } from "../context.js";
import { columnsOf } from "./dbase.js";
import { appends, complete, fileOf, indexesOf, readAt, sizeOf, writeAt, type File } from "./file-table.js";
import { dataFile, giving } from "./files.js";
import { fit } from "../fields/formats.js";
import { evaluateKey, type IndexKey } from "./index-keys.js";
import { checkedTask } from "../screen/keys.js";
import { refuse, refuseParameter } from "../screen/messages.js";
import { onDisk, openFile } from "./opening.js";
import { currentRecord, readRecord, recordBytes, recordLength, recordPosition, writeRecord } from "./records.js";
import type { OpenIndex } from "../state.js";
import { readMode } from "../types.js";

const DUPLICATE_KEY = -1;
const NOT_IN_USE = -3;
const WRITE_REFUSED = -6;
const LARGEST_INDEX = 16 << 20;

/** Text is ordered by its bytes. */
function compareKeys(one: IndexKey, other: IndexKey): number {
  if (typeof one === "number" || typeof other === "number") return Number(one) - Number(other);
  const at = [...one].findIndex((character, index) => character !== other[index]);
  return at < 0 ? 0 : (cp437Byte(one[at]) ?? 0) - (cp437Byte(other.charAt(at)) ?? 0);
}

function keyOf({ expression, numeric, keyLength }: Index, data: File, record: Uint8Array): IndexKey {
  const key = evaluateKey(expression, columnsOf(data), record);
  check(numeric === (typeof key === "number"), "has keys of another type than its expression");
  return typeof key === "number" ? key : fit(key, keyLength);
}

/** The place of the first entry that does not come before this key and record. */
function placeOf({ entries }: Index, key: IndexKey, record = 0): number {
  let [low, high] = [0, entries.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((compareKeys(entries[middle].key, key) || entries[middle].record - record) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

function holds(index: Index, key: IndexKey): boolean {
  return index.entries[placeOf(index, key)]?.key === key;
}

function indexed(cw: Cwndw, ndx: number): { index: OpenIndex; data: File; path: string } | undefined {
  const own = fileOf(cw, ndx)?.own;
  const data = own?.index ? fileOf(cw, own.index.data) : undefined;
  return own?.index && data ? { index: own.index, data, path: own.path } : undefined;
}

function* read(cw: Cwndw, index: OpenIndex, data: File, mode: number): GuestTask<number> {
  const { entries, position } = index;
  const key = mode === ReadMode.random ? keyOf(index, data, recordBytes(data)) : undefined;
  const steps = {
    [ReadMode.firstrec]: 0,
    [ReadMode.previous]: position - 1,
    [ReadMode.nextrec]: position + 1,
    [ReadMode.lastrec]: entries.length - 1,
  };
  const place = key === undefined ? steps[mode] : Math.min(placeOf(index, key), entries.length - 1);
  if (place < 0 || place >= entries.length) return 0;
  index.position = place;
  check(yield* readRecord(cw, data, recordPosition(data, entries[place].record)), "names a record that its file lacks");
  return Number(key === undefined || entries[place].key === key);
}

/** Writes the record in the buffer, and moves its entry in every index of the file. */
function* write(cw: Cwndw, data: File, number: number): GuestTask<number> {
  const changes = indexesOf(cw, data.fh).flatMap(({ own }) => {
    if (!own.index) return [];
    const old = own.index.entries.findIndex(({ record }) => record === number);
    const key = keyOf(own.index, data, recordBytes(data));
    return own.index.entries[old]?.key === key ? [] : [{ own, index: own.index, key, old }];
  });
  if (changes.some(({ index, key }) => index.unique && holds(index, key))) return DUPLICATE_KEY;
  yield* writeRecord(cw, data, number);
  for (const { own, index, key, old } of changes) {
    if (old >= 0) index.entries.splice(old, 1);
    index.position = placeOf(index, key, number);
    index.entries.splice(index.position, 0, { key, record: number });
    own.changed = true;
  }
  return 0;
}

function* build(cw: Cwndw, data: File, expression: string, unique: boolean): GuestTask<Index> {
  const sample = evaluateKey(expression, columnsOf(data), new Uint8Array(recordLength(data)));
  const numeric = typeof sample === "number";
  const index: Index = {
    expression,
    numeric,
    unique,
    keyLength: numeric ? NUMERIC_KEY_SIZE : sample.length,
    entries: [],
  };
  check(index.keyLength > 0 && index.keyLength <= LONGEST_KEY, `would have keys of ${index.keyLength} bytes`);
  for (let record = 1; record <= data.entry.prime; record++) {
    const bytes = yield* readAt(cw, data, recordPosition(data, record), recordLength(data));
    if (bytes.length < recordLength(data)) break;
    if (bytes[0] !== Status.DELETED) index.entries.push({ key: keyOf(index, data, bytes), record });
  }
  index.entries.sort((one, other) => compareKeys(one.key, other.key));
  if (unique) index.entries = index.entries.filter(({ key }, place, all) => all[place - 1]?.key !== key);
  return index;
}

function* load(cw: Cwndw, file: File): GuestTask<Index> {
  return decodeNdx(yield* readAt(cw, file, 0, Math.min(yield* sizeOf(cw, file), LARGEST_INDEX)));
}

function attach(file: File, data: File, index: Index): void {
  file.own.index = { ...index, data: data.fh, position: -1 };
  file.entry.ndx = 1;
}

/** The old index is not touched until the new one is ready. */
function* reindex(cw: Cwndw, data: File, name: string, expression: string | null): GuestTask<number> {
  const fresh = expression === null ? undefined : yield* build(cw, data, expression, false);
  return yield* openFile(cw, name, FileType.binary, fresh ? OpenMode.recreate : OpenMode.update, function* (file) {
    const old = fresh ?? (yield* load(cw, file));
    attach(file, data, fresh ?? (yield* build(cw, data, old.expression, old.unique)));
    file.own.changed = true;
    yield* complete(cw, file);
  });
}

function writing(
  name: string,
  code: number,
  summary: string,
  isNew: boolean,
): Declared<readonly [Takes<"ndx", number>], "task"> {
  return checkedTask(summary, [int("ndx")], int, function* (cw, { ndx }) {
    const { data, path } = indexed(cw, ndx) ?? {};
    const number = data && (isNew || appends(data) ? data.entry.prime + 1 : currentRecord(data));
    if (!data || !path || !number || data.own.mode === OpenMode.readonly)
      return refuseParameter(cw, name, code, WRITE_REFUSED);
    if (isNew && data.entry.record.get(0) !== Status.IN_USE)
      return refuse(cw, " Record status byte error in ndxappend() ", 607, NOT_IN_USE);
    return yield* onDisk(cw, path, write(cw, data, number));
  });
}

export const indexRoutines = {
  ndxopen: checkedTask(
    "Opens an index of a dBase file. Gives a handle, or 0 if there is no such file.",
    [int("fh"), text("xname")],
    int,
    function* (cw, { fh, xname }) {
      const data = dataFile(cw, fh);
      if (data?.entry.ftype !== FileType.dbase3 || xname === "")
        return refuseParameter(cw, "ndxopen", 588, Failure.Parameter);
      const mode = data.own.mode === OpenMode.readonly ? OpenMode.readonly : OpenMode.update;
      const opening = openFile(cw, xname, FileType.binary, mode, function* (file) {
        const index = yield* load(cw, file);
        keyOf(index, data, recordBytes(data));
        attach(file, data, index);
      });
      return yield* onDisk(cw, xname, opening);
    },
  ),
  ndxrdex: checkedTask(
    "Makes an index for an expression, or for null makes one afresh, and gives its handle. `makekey` must be null.",
    [int("fh"), text("xname"), nullable(text)("exprn"), address()("makekey"), int("type")],
    int,
    function* (cw, { fh, xname, exprn, makekey }) {
      const data = dataFile(cw, fh);
      if (data?.entry.ftype !== FileType.dbase3 || xname === "" || makekey !== 0)
        return refuseParameter(cw, "ndxrdex", 0, Failure.General);
      return yield* onDisk(cw, xname, reindex(cw, data, xname, exprn));
    },
  ),
  ndxread: checkedTask(
    "Reads a record in key order; for `random`, by the key fields in the buffer. Gives 1, or 0 beyond either end or for another key.",
    [int("ndx"), readMode("mode")],
    int,
    function* (cw, { ndx, mode }) {
      const open = indexed(cw, ndx);
      if (!open || mode < 0 || mode > ReadMode.random) return refuseParameter(cw, "ndxread", 600, Failure.Parameter);
      return yield* onDisk(cw, open.path, read(cw, open.index, open.data, mode));
    },
  ),
  ndxwrite: writing(
    "ndxwrite",
    605,
    "Rewrites the current record and keeps the indexes true. Gives 0, or -1 for a unique key that is taken.",
    false,
  ),
  ndxappend: writing("ndxappend", 608, "The same for a new record.", true),
  ndxdelete: checkedTask("Marks the current record as deleted. Gives 0.", [int("ndx")], int, function* (cw, { ndx }) {
    const data = indexed(cw, ndx)?.data;
    if (data?.own.mode !== OpenMode.update || currentRecord(data) === 0)
      return refuseParameter(cw, "ndxdelete", 450, Failure.Parameter);
    data.entry.record.set(0, Status.DELETED);
    data.own.changed = true;
    return yield* onDisk(
      cw,
      data.own.path,
      giving(writeAt(cw, data, recordPosition(data, currentRecord(data)), Uint8Array.of(Status.DELETED)), 0),
    );
  }),
  dbffile: routine(
    "The handle of an index's file, or -1.",
    [int("ndx")],
    int,
    (cw, { ndx }) => indexed(cw, ndx)?.data.fh ?? Failure.General,
  ),
  isuniqndx: routine("Whether an index takes each key once.", [int("ndx")], int, (cw, { ndx }) =>
    Number(indexed(cw, ndx)?.index.unique ?? false),
  ),
};
