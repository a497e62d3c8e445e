// dBase index files. One is read whole when it opens, and written whole when it is completed.
import { check, decodeNdx, LONGEST_NDX_KEY, NDX_NUMERIC_KEY_SIZE, type NdxIndex } from "realmode/formats";
import {
  address,
  cp437Byte,
  decodeCp437,
  guestBytes,
  int,
  linearOf,
  nullable,
  text,
  type Arguments,
  type GuestTask,
  type ValueOf,
} from "realmode/host-calls";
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
import { double, keyMaker, readMode } from "../types.js";

const DUPLICATE_KEY = -1;
const NOT_IN_USE = -3;
const WRITE_REFUSED = -6;
const BAD_EXPRESSION = -7;
const LARGEST_INDEX = 16 << 20;

const enum KeyType {
  Numeric = 1,
  Unique = 8,
}

const indexMaking = [int("fh"), text("xname"), nullable(text)("exprn"), keyMaker("makekey"), int("type")] as const;

/** Text is ordered by its bytes. */
function compareKeys(one: IndexKey, other: IndexKey): number {
  if (typeof one === "number" || typeof other === "number") return Number(one) - Number(other);
  const at = [...one].findIndex((character, index) => character !== other[index]);
  return at < 0 ? 0 : (cp437Byte(one[at]) ?? 0) - (cp437Byte(other.charAt(at)) ?? 0);
}

/** How an index gets its keys, if not from its expression. */
type KeyMaker = ValueOf<typeof keyMaker>;

function keyMakerOf({ session, state }: Cwndw, ndx: number): KeyMaker {
  return session.recall(keyMaker, state.keyMakers.get(ndx) ?? 0);
}

/** Has the program's function make a key; or, with a tag of 0, get ready and give the length of its keys. */
function* makeKey(cw: Cwndw, make: NonNullable<KeyMaker>, data: File, tag: number): GuestTask<number> {
  const key = guestBytes(cw.session.memory, cw.session.addressOf("exchange"));
  key.write(0, new Uint8Array(LONGEST_NDX_KEY));
  return yield* make(data.fh, tag, 0, key);
}

/** The key of the record that is in the file's buffer. */
function* keyOf(
  cw: Cwndw,
  { expression, numeric, keyLength }: NdxIndex,
  data: File,
  make: KeyMaker,
): GuestTask<IndexKey> {
  if (make) {
    check((yield* makeKey(cw, make, data, 1)) >= 0, "has a record whose key could not be made");
    const { guest, memory } = cw.session;
    const key = cw.session.addressOf("exchange");
    return numeric ? double.load(guest, key) : decodeCp437(memory.readBytes(linearOf(key), keyLength));
  }
  const key = evaluateKey(expression, columnsOf(data), recordBytes(data));
  check(numeric === (typeof key === "number"), "has keys of another type than its expression");
  return typeof key === "number" ? key : fit(key, keyLength);
}

/** The place of the first entry that does not come before this key and record. */
function placeOf({ entries }: NdxIndex, key: IndexKey, record = 0): number {
  let [low, high] = [0, entries.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((compareKeys(entries[middle].key, key) || entries[middle].record - record) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

function holds(index: NdxIndex, key: IndexKey): boolean {
  return index.entries[placeOf(index, key)]?.key === key;
}

export interface Indexed {
  readonly index: OpenIndex;
  readonly data: File;
  readonly path: string;
  readonly make: KeyMaker;
}

export function indexed(cw: Cwndw, ndx: number): Indexed | undefined {
  const own = fileOf(cw, ndx)?.own;
  const data = own?.index ? fileOf(cw, own.index.data) : undefined;
  return own?.index && data ? { index: own.index, data, path: own.path, make: keyMakerOf(cw, ndx) } : undefined;
}

export function* readByIndex(cw: Cwndw, { index, data, make }: Indexed, mode: number): GuestTask<number> {
  const { entries, position } = index;
  const key = mode === ReadMode.random ? yield* keyOf(cw, index, data, make) : undefined;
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
  const changes = [];
  for (const { fh, own } of indexesOf(cw, data.fh)) {
    if (!own.index) continue;
    const old = own.index.entries.findIndex(({ record }) => record === number);
    const key = yield* keyOf(cw, own.index, data, keyMakerOf(cw, fh));
    if (own.index.entries[old]?.key !== key) changes.push({ own, index: own.index, key, old });
  }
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

/** What an index is to be made from. */
interface Plan {
  readonly expression: string;
  readonly make: KeyMaker;
  /** Bits of `KeyType`. */
  readonly type: number;
}

function* emptyIndex(cw: Cwndw, data: File, { expression, make, type }: Plan): GuestTask<NdxIndex> {
  const sample = make ? "" : evaluateKey(expression, columnsOf(data), new Uint8Array(recordLength(data)));
  const textLength = make ? yield* makeKey(cw, make, data, 0) : String(sample).length;
  const numeric = make ? (type & KeyType.Numeric) !== 0 : typeof sample === "number";
  const keyLength = numeric ? NDX_NUMERIC_KEY_SIZE : textLength;
  check(keyLength > 0 && keyLength <= LONGEST_NDX_KEY, `would have keys of ${keyLength} bytes`);
  return { expression, numeric, unique: (type & KeyType.Unique) !== 0, keyLength, entries: [] };
}

function* build(cw: Cwndw, data: File, plan: Plan): GuestTask<NdxIndex> {
  const index = yield* emptyIndex(cw, data, plan);
  const current = recordBytes(data);
  try {
    for (let record = 1; record <= data.entry.prime; record++) {
      const bytes = yield* readAt(cw, data, recordPosition(data, record), recordLength(data));
      if (bytes.length < recordLength(data)) break;
      data.entry.record.write(0, bytes);
      if (bytes[0] !== Status.DELETED) index.entries.push({ key: yield* keyOf(cw, index, data, plan.make), record });
    }
  } finally {
    data.entry.record.write(0, current);
  }
  index.entries.sort((one, other) => compareKeys(one.key, other.key));
  if (index.unique) index.entries = index.entries.filter(({ key }, place, all) => all[place - 1]?.key !== key);
  return index;
}

function* load(cw: Cwndw, file: File): GuestTask<NdxIndex> {
  return decodeNdx(yield* readAt(cw, file, 0, Math.min(yield* sizeOf(cw, file), LARGEST_INDEX)));
}

function attach(cw: Cwndw, file: File, data: File, index: NdxIndex, make: KeyMaker): void {
  file.own.index = { ...index, data: data.fh, position: -1 };
  file.entry.ndx = 1;
  if (make) cw.state.keyMakers.set(file.fh, cw.session.retain(make));
}

function* openIndex(cw: Cwndw, fh: number, name: string, make: KeyMaker): GuestTask<number> {
  const data = dataFile(cw, fh);
  if (data?.entry.ftype !== FileType.dbase3 || name === "")
    return refuseParameter(cw, "ndxopen", 588, Failure.Parameter);

  let isLoaded = false;
  const mode = data.own.mode === OpenMode.readonly ? OpenMode.readonly : OpenMode.update;
  const opening = openFile(cw, name, FileType.binary, mode, function* (file) {
    const index = yield* load(cw, file);
    isLoaded = true;
    yield* make ? makeKey(cw, make, data, 0) : keyOf(cw, index, data, null);
    attach(cw, file, data, index, make);
  });
  const result = yield* onDisk(cw, name, opening);
  return result < 0 && isLoaded ? BAD_EXPRESSION : result;
}

/** Without a plan, the old index gives one. It is not touched until the new one is ready. */
function* reindex(cw: Cwndw, data: File, name: string, plan: Plan | undefined): GuestTask<number> {
  const fresh = plan && (yield* build(cw, data, plan));
  return yield* openFile(cw, name, FileType.binary, fresh ? OpenMode.recreate : OpenMode.update, function* (file) {
    const { expression, unique } = fresh ?? (yield* load(cw, file));
    const index = fresh ?? (yield* build(cw, data, { expression, make: null, type: unique ? KeyType.Unique : 0 }));
    attach(cw, file, data, index, plan?.make ?? null);
    file.own.changed = true;
    yield* complete(cw, file);
  });
}

function* makeIndex(cw: Cwndw, { fh, xname, exprn, makekey, type }: Arguments<typeof indexMaking>): GuestTask<number> {
  const data = dataFile(cw, fh);
  if (data?.entry.ftype !== FileType.dbase3 || xname === "")
    return refuseParameter(cw, "ndxrdex", 595, Failure.General);

  const plan = exprn || makekey ? { expression: exprn ?? "", make: makekey, type } : undefined;
  return yield* onDisk(cw, xname, reindex(cw, data, xname, plan));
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
    "Opens an index of a dBase file. Gives a handle, 0 if there is no such file, or -7 if its expression is beyond us.",
    [int("fh"), text("xname")],
    int,
    (cw, { fh, xname }) => openIndex(cw, fh, xname, null),
  ),
  ndxcustom: checkedTask(
    "Opens an index as `ndxopen` does, but has `makekey` make each key: first with a `tag` of 0, then for each record.",
    [int("fh"), text("xname"), keyMaker("makekey"), int("type")],
    int,
    (cw, { fh, xname, makekey }) => openIndex(cw, fh, xname, makekey),
  ),
  ndxrdex: checkedTask(
    "Makes an index for an expression, or for null makes one afresh, and gives its handle. A `type` of 8 keeps keys unique. " +
      "Only C may give a `makekey`, which answers a `tag` of 0 with the length of its keys; a `type` of 1 makes them `double`.",
    [int("fh"), text("xname"), nullable(text)("exprn"), address()("makekey"), int("type")],
    int,
    function* (cw, given) {
      if (given.makekey !== 0) return refuseParameter(cw, "ndxrdex", 595, Failure.General);
      return yield* makeIndex(cw, { ...given, makekey: null });
    },
  ),
  /** What C links as `ndxrdex`. A pointer to a function may be wider than the pointer to data above. */
  ndxrdex_in_c: { ...checkedTask("", indexMaking, int, makeIndex), hidden: true, cName: "ndxrdex" },
  ndxread: checkedTask(
    "Reads a record in key order; for `random`, by the key fields in the buffer. Gives 1, or 0 beyond either end or for another key.",
    [int("ndx"), readMode("mode")],
    int,
    function* (cw, { ndx, mode }) {
      const open = indexed(cw, ndx);
      if (!open || mode < 0 || mode > ReadMode.random) return refuseParameter(cw, "ndxread", 600, Failure.Parameter);
      return yield* onDisk(cw, open.path, readByIndex(cw, open, mode));
    },
  ),
  ndxwrite: writing(
    "ndxwrite",
    605,
    "Rewrites the current record and keeps the indexes true. Gives 0, or -1 for a unique key that is taken.",
    false,
  ),
  ndxappend: writing(
    "ndxappend",
    608,
    "Adds the record in the buffer to the file and its indexes. Its results are those of `ndxwrite`.",
    true,
  ),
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
