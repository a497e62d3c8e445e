// Opening a file, reading its dictionary, and telling of what goes wrong on the disk.
import {
  ByteReader,
  check,
  DBF_BLOCK_SIZE,
  decodeDbfFields,
  FormatError,
  readDbfHeader,
  type DbfField,
} from "realmode/formats";
import { Access, attempt, DosCallError, type GuestTask } from "realmode/host-calls";
import { Failure, FileType, Format, OpenMode } from "../constants.js";
import type { Cwndw } from "../context.js";
import { entryOf, readAt, release, type File } from "./file-table.js";
import { refuse } from "../screen/messages.js";
import { DBF_DEF, dictionary, F_DEF, MOST_FIELDS, MOST_FILES, recordBuffer, type FieldEntry } from "../types.js";

export const FIRST_HANDLE = 5;
export const ALREADY_OPEN = -4;
const FILE_NOT_FOUND = 2;
const NOT_ENOUGH_MEMORY = 8;
const LONGEST_NAME = 12;
const SMALLEST_BUFFER = 512;
const LARGEST_BUFFER = 65_000;
/** What `write` in `FN` says for each mode. */
const ACCESS_LETTERS = "araw";
const FORMATS: Readonly<Record<string, number | undefined>> = {
  N: Format.db_number,
  F: Format.db_number,
  D: Format.date,
  M: Format.code,
};
const DOS_COMPLAINTS: Readonly<Record<number, readonly [string, number] | undefined>> = {
  3: [" Could not find drive/path ", 465],
  4: [" Cannot open any more files ", 466],
  5: [" File access denied ", 467],
  8: [" No memory to open file ", 469],
  39: [" End of file or media ", 487],
};

/** Turns a DOS error or a damaged file into a message for a guest, an error for a script, and -1. */
export function* onDisk(cw: Cwndw, name: string, work: GuestTask<number>): GuestTask<number> {
  try {
    return yield* work;
  } catch (error) {
    if (error instanceof FormatError) {
      refuse(cw, `${name} \n File not in database format `, 505, undefined);
      return cw.session.fail(`${name} ${error.message}`, Failure.General);
    }
    if (!(error instanceof DosCallError)) throw error;
    const [text, code] = DOS_COMPLAINTS[error.code] ?? [` System error ${error.code} on disk detected `, 0];
    refuse(cw, text, code, undefined);
    return cw.session.fail(`${name}: ${text.trim().toLowerCase()}`, Failure.General);
  }
}

export function* openPath({ session, state }: Cwndw, name: string): GuestTask<{ path: string; isOpen: boolean }> {
  const path = (yield* attempt(session.dos.fullPath(name))) ?? name.toUpperCase();
  return { path, isOpen: [...state.files.values()].some((file) => file.path === path) };
}

function* dosHandle({ session: { dos } }: Cwndw, name: string, mode: number): GuestTask<number | undefined> {
  if (mode === OpenMode.recreate) return yield* dos.create(name);
  try {
    return yield* dos.open(name, mode === OpenMode.readonly ? Access.Read : Access.ReadWrite);
  } catch (error) {
    if (error instanceof DosCallError && error.code === FILE_NOT_FOUND) return undefined;
    throw error;
  }
}

/** Gives the new handle, once `prepare` has got through; else 0 for a missing file, or an error. To be run `onDisk`. */
export function* openFile(
  cw: Cwndw,
  name: string,
  ftype: number,
  mode: number,
  prepare: (file: File) => GuestTask,
): GuestTask<number> {
  const { session, state, globals } = cw;
  const { path, isOpen } = yield* openPath(cw, name);
  if (isOpen) return ALREADY_OPEN;
  let fh = FIRST_HANDLE;
  while (state.files.has(fh)) fh++;
  if (fh >= Math.min(globals.MAXFILES, MOST_FILES))
    return refuse(cw, " No more files can be opened ", 508, Failure.General);
  const handle = yield* dosHandle(cw, name, mode);
  if (handle === undefined) return 0;
  const bufferSize = Math.max(SMALLEST_BUFFER, Math.min(globals.DISCBLCK, LARGEST_BUFFER));
  const own = { handle, path, mode, changed: false, buffer: 0, bufferSize, dictionary: 0, fieldCount: 0, index: null };
  const [, drive, folders, fname] = /^(?:(.):)?(.*[\\/])?(.*)$/s.exec(name.toUpperCase()) ?? [];
  const file = { fh, own, entry: entryOf(cw, fh) };
  state.files.set(fh, own);
  try {
    // A line of text gets a line feed and a zero after it.
    own.buffer = yield* allocate(cw, bufferSize + 2);
    Object.assign(file.entry, {
      ...F_DEF.blank(),
      ftype,
      fname: fname.slice(0, LONGEST_NAME),
      fpath: folders ?? "",
      fvol: (drive ?? " ").charCodeAt(0),
      record: recordBuffer.at?.(session.guest, own.buffer) ?? recordBuffer.blank(),
      rec_len: bufferSize,
      fbloc: bufferSize,
      keycode: -1,
      write: ACCESS_LETTERS.charCodeAt(mode),
      realfile: handle,
    });
    yield* prepare(file);
  } catch (error) {
    yield* release(cw, file);
    throw error;
  }
  return fh;
}

function* allocate({ session }: Cwndw, size: number): GuestTask<number> {
  const block = yield* session.heap.allocate(size);
  if (block === 0) throw new DosCallError(NOT_ENOUGH_MEMORY);
  return block;
}

function describe({ name, type, length, decimals }: DbfField, posn: number): FieldEntry {
  const just = FORMATS[type] ?? Format.left;
  const dbf_dig = just === Format.db_number ? Math.max(0, length - 1 - (decimals > 0 ? decimals + 1 : 0)) : length;
  const sizes = { dbf_len: length, dbf_dec: decimals, dbf_set: length, dbf_dig };
  return { ...DBF_DEF.blank(), ...sizes, just, posn, dbf_name: name, dbf_type: type.charCodeAt(0) };
}

/** Takes the layout of a dBase or hashed file from its header. */
export function* loadDictionary(cw: Cwndw, file: File): GuestTask {
  const { own, entry } = file;
  const { guest, heap } = cw.session;
  const reader = new ByteReader(yield* readAt(cw, file, 0, DBF_BLOCK_SIZE));
  const { records, headerLength, recordLength, hasMemos } = readDbfHeader(reader);
  check(recordLength <= own.bufferSize, `has records of ${recordLength} bytes, which is more than DISCBLCK`);
  const fields = decodeDbfFields(yield* readAt(cw, file, DBF_BLOCK_SIZE, headerLength - DBF_BLOCK_SIZE)).slice(
    0,
    MOST_FIELDS,
  );
  Object.assign(entry, {
    prime: records,
    start: headerLength,
    location: headerLength,
    rec_len: recordLength,
    ismemo: Number(hasMemos),
  });
  if (entry.ftype === FileType.hashed) {
    Object.assign(entry, { offset: reader.u16(), key_len: reader.u8(), keycode: reader.u8(), r_count: reader.i32() });
    check(records > 0 && entry.key_len > 0 && entry.offset + entry.key_len <= recordLength, "is not a hashed file");
    // A dictionary that is yet to be filled in has its end mark in its last entry.
    const room = Math.min(Math.floor((headerLength - 1) / DBF_BLOCK_SIZE) - 1, MOST_FIELDS);
    while (fields.length < room) fields.push({ name: "", type: "\0", length: 0, decimals: 0 });
  } else entry.r_count = records;
  yield* heap.release(own.dictionary);
  own.fieldCount = own.dictionary = 0;
  own.dictionary = yield* allocate(cw, fields.length * DBF_DEF.size(guest.dialect));
  own.fieldCount = fields.length;
  entry.fnext = dictionary.at?.(guest, own.dictionary) ?? [];
  fields.reduce((posn, field, index) => {
    entry.fnext[index] = describe(field, posn);
    return posn + field.length;
  }, 1);
}
