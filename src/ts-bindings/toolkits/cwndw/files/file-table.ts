// The open files: `FN`, which the program may change, and what lies behind it.
import { encodeDbfStamp, encodeNdx } from "realmode/formats";
import { Access, advance, attempt, DosCallError, SeekFrom, type GuestTask } from "realmode/host-calls";
import { yearOf } from "../fields/calendar.js";
import { FileType, OpenMode } from "../constants.js";
import type { Cwndw } from "../context.js";
import type { OpenFile } from "../state.js";
import { today } from "../screen/status-lines.js";
import { F_DEF, type FileEntry } from "../types.js";

export const END_OF_FILE = 0x1a;
const DISK_FULL = 39;

export interface File {
  readonly fh: number;
  readonly own: OpenFile;
  readonly entry: FileEntry;
}

/** `FN[fh]`. Turbo C does not pad the original header's entries to an even size. */
export function entryOf({ session, state }: Cwndw, fh: number): FileEntry {
  const size = F_DEF.size(session.guest.dialect) - Number(state.turboOriginal);
  return F_DEF.load(session.guest, advance(session.addressOf("file_rows"), fh * size));
}

export function fileOf(cw: Cwndw, fh: number): File | undefined {
  const own = cw.state.files.get(fh);
  return own && { fh, own, entry: entryOf(cw, fh) };
}

export function indexesOf(cw: Cwndw, fh: number): File[] {
  return [...cw.state.files].flatMap(([ndx, { index }]) => (index?.data === fh ? (fileOf(cw, ndx) ?? []) : []));
}

export function hasDictionary({ entry }: File): boolean {
  return entry.ftype === FileType.dbase3 || entry.ftype === FileType.hashed;
}

export function appends({ own }: File): boolean {
  return own.mode === OpenMode.append || own.mode === OpenMode.recreate;
}

export function sizeOf({ session }: Cwndw, { own }: File): GuestTask<number> {
  return session.dos.seek(own.handle, 0, SeekFrom.End);
}

export function* readAt(
  { session: { dos } }: Cwndw,
  { own }: File,
  position: number,
  count: number,
): GuestTask<Uint8Array> {
  yield* dos.seek(own.handle, position);
  return yield* dos.read(own.handle, count);
}

export function* writeAt({ session: { dos } }: Cwndw, { own }: File, position: number, bytes: Uint8Array): GuestTask {
  yield* dos.seek(own.handle, position);
  if ((yield* dos.write(own.handle, bytes)) < bytes.length) throw new DosCallError(DISK_FULL);
}

/** The size without a last Ctrl-Z. */
export function* endOfText(cw: Cwndw, file: File): GuestTask<number> {
  const size = yield* sizeOf(cw, file);
  return size > 0 && (yield* readAt(cw, file, size - 1, 1))[0] === END_OF_FILE ? size - 1 : size;
}

/** Writes what a changed file still lacks: an index's tree, a dBase header's date and count, the end mark. */
export function* complete(cw: Cwndw, file: File): GuestTask {
  const { own, entry } = file;
  const { dos } = cw.session;
  if (!own.changed) return;
  if (own.index) {
    yield* writeAt(cw, file, 0, encodeNdx(own.index));
    yield* dos.writeFrom(own.handle, 0, 0);
  } else if (hasDictionary(file)) {
    const date = yield* today(cw);
    yield* writeAt(cw, file, 1, encodeDbfStamp(yearOf(date), date[1], date[2], entry.prime));
  }
  if (entry.ftype !== FileType.binary) yield* writeAt(cw, file, yield* endOfText(cw, file), Uint8Array.of(END_OF_FILE));
  yield* dos.call({ ah: 0x68, bx: own.handle });
  own.changed = false;
}

/** Lets go of a file, whatever state it is in. */
export function* release(cw: Cwndw, { fh, own, entry }: File): GuestTask {
  const { dos, heap } = cw.session;
  const { state } = cw;
  state.files.delete(fh);
  state.keyMakers.delete(fh);
  state.relations = state.relations.filter(({ from, to, index }) => ![from, to, index].includes(fh));
  entry.fname = "";
  yield* attempt(dos.close(own.handle));
  yield* heap.release(own.dictionary);
  yield* heap.release(own.buffer);
}

/** Closes its indexes too. A DOS error is thrown once all are closed. */
export function* close(cw: Cwndw, file: File): GuestTask {
  const files = [file, ...indexesOf(cw, file.fh)];
  try {
    for (const each of files) yield* complete(cw, each);
  } finally {
    for (const each of files) yield* release(cw, each);
  }
}

function* forAll(cw: Cwndw, action: (cw: Cwndw, file: File) => GuestTask): GuestTask {
  for (const fh of [...cw.state.files.keys()]) {
    const file = fileOf(cw, fh);
    if (file) yield* attempt(action(cw, file));
  }
}

export function completeAll(cw: Cwndw): GuestTask {
  return forAll(cw, complete);
}

/** For a program that has ended without `goodbye`: DOS has closed its files, so each is opened once more. */
export function completeAbandoned(cw: Cwndw): GuestTask {
  const { dos } = cw.session;
  return forAll(cw, function* (_, file) {
    if (!file.own.changed) return;
    file.own.handle = yield* dos.open(file.own.path, Access.ReadWrite);
    yield* dos.closing(file.own.handle, complete(cw, file));
  });
}

export function closeAll(cw: Cwndw): GuestTask {
  return forAll(cw, close);
}
