import { attempt, errorOf, int, long, ref, text, WAIT, word, type GuestTask, type Ref } from "realmode/host-calls";
import { Failure, FileType, OpenMode, ReadMode } from "../constants.js";
import { routine, type Cwndw } from "../context.js";
import { trimEnd } from "../fields/formats.js";
import { nothingShape } from "../state.js";
import { appends, close, complete, completeAll, fileOf, hasDictionary, sizeOf, type File } from "./file-table.js";
import { checked, checkedTask, interactive, settle } from "../screen/keys.js";
import { openDialog, refuse, refuseParameter } from "../screen/messages.js";
import { ALREADY_OPEN, FIRST_HANDLE, loadDictionary, onDisk, openFile, openPath } from "./opening.js";
import {
  appendLine,
  currentRecord,
  readLine,
  readRecord,
  recordLength,
  recordPosition,
  writeRecord,
} from "./records.js";
import { fileType, MOST_FILES, openMode, readMode } from "../types.js";

const UNKNOWN_MODE = -6;
const IS_BACKUP = -3;
const NOT_RENAMED = -5;
const READ_ONLY = 0x01;
const TO_END = -1;

function canOpen(type: number, mode: number): boolean {
  if (type < 0 || type > FileType.hashed || mode < 0 || mode > OpenMode.update) return false;
  return (
    !(type === FileType.ascii && mode === OpenMode.update) && !(type === FileType.hashed && mode === OpenMode.append)
  );
}

/** An index is reached only through its own routines. */
export function dataFile(cw: Cwndw, fh: number): File | undefined {
  const file = fileOf(cw, fh);
  return file?.own.index ? undefined : file;
}

function* readText(cw: Cwndw, file: File, mode: number, number: Ref<number>): GuestTask<number> {
  if (mode === ReadMode.firstrec) [file.entry.location, number.value] = [file.entry.start, 1];
  number.value++;
  return Number(yield* readLine(cw, file));
}

export function* readFixed(cw: Cwndw, file: File, mode: number, number: Ref<number>): GuestTask<number> {
  const { entry } = file;
  if (mode === ReadMode.relative && number.value < 1) {
    number.value = 1;
    return 0;
  }
  const position = {
    [ReadMode.firstrec]: entry.start,
    [ReadMode.previous]: entry.location - 2 * recordLength(file),
    [ReadMode.nextrec]: entry.location,
    [ReadMode.lastrec]: recordPosition(file, entry.prime),
    [ReadMode.relative]: recordPosition(file, number.value),
  }[mode];
  const end = hasDictionary(file) ? recordPosition(file, entry.prime + 1) : 2 ** 31;
  const isRead = position >= entry.start && position < end && (yield* readRecord(cw, file, position));
  if (isRead || mode !== ReadMode.relative) number.value = currentRecord(file) + 1;
  return Number(isRead);
}

function* write(cw: Cwndw, file: File, number: Ref<number>): GuestTask<number> {
  const { entry } = file;
  if (entry.ftype === FileType.ascii) {
    yield* appendLine(cw, file);
    number.value = entry.prime + 1;
    return 0;
  }
  const isUnmeasured = entry.prime === 0 && entry.ftype === FileType.binary && appends(file);
  const last = isUnmeasured
    ? Math.max(0, Math.ceil(((yield* sizeOf(cw, file)) - entry.start) / recordLength(file)))
    : entry.prime;
  const target = appends(file) ? last + 1 : number.value;
  yield* writeRecord(cw, file, target);
  number.value = target + 1;
  return 0;
}

function* backUp(cw: Cwndw, name: string): GuestTask<number> {
  const { dos } = cw.session;
  const backup = `${name.replace(/\.[^.\\/]*$/, "")}.BAK`;
  if ((yield* attempt(dos.attributes(name))) === undefined) return 0;
  if (backup.toUpperCase() === name.toUpperCase()) return refuse(cw, " Cannot backup a '.bak' file ", 0, IS_BACKUP);
  if ((yield* openPath(cw, name)).isOpen) return ALREADY_OPEN;
  yield* attempt(dos.setAttributes(backup, 0));
  yield* attempt(dos.delete(backup));
  if ((yield* errorOf(dos.rename(name, backup))) !== 0) return refuse(cw, " Cannot rename file ", 431, NOT_RENAMED);
  yield* dos.setAttributes(backup, READ_ONLY);
  return 1;
}

/** Runs work that has no result of its own. */
export function* giving(work: GuestTask<unknown>, result: number): GuestTask<number> {
  yield* work;
  return result;
}

export const fileRoutines = {
  fileopen: checkedTask(
    "Gives a handle; 0 if there is no such file, -4 if it is open already.",
    [text("fname"), fileType("type"), openMode("mode")],
    int,
    function* (cw, { fname, type, mode }) {
      if (fname === "" || !canOpen(type, mode)) return refuseParameter(cw, "fileopen", 506, Failure.Parameter);
      // `filemenu` pads the names that it gives.
      const opening = openFile(cw, trimEnd(fname), type, mode, function* (file) {
        if (hasDictionary(file) && mode !== OpenMode.recreate) yield* loadDictionary(cw, file);
      });
      return yield* onDisk(cw, fname, opening);
    },
  ),
  fileclos: checkedTask(
    "Closes a file and its indexes. Gives 1, or 0 if it was not open.",
    [int("fh")],
    int,
    function* (cw, { fh }) {
      const file = fileOf(cw, fh);
      if (!file) return fh < FIRST_HANDLE || fh >= Math.min(cw.globals.MAXFILES, MOST_FILES) ? Failure.Parameter : 0;
      return yield* onDisk(cw, file.own.path, giving(close(cw, file), 1));
    },
  ),
  fileinit: checkedTask(
    "Sets the size of the header and of a record, and counts the records. Gives 0.",
    [int("fh"), word("start"), word("rec_len"), long("max_rec")],
    int,
    function* (cw, { fh, start, rec_len, max_rec }) {
      const file = dataFile(cw, fh);
      if (!file) return refuse(cw, " File not open for fileinit() ", 419, Failure.General);
      if (rec_len > file.own.bufferSize)
        return refuse(cw, " DISCBLCK too small for record length in fileinit() ", 418, Failure.Parameter);
      const { entry } = file;
      Object.assign(entry, { start, location: start, rec_len: rec_len || entry.rec_len });
      const size = (yield* attempt(sizeOf(cw, file))) ?? 0;
      entry.prime =
        entry.ftype === FileType.ascii ? max_rec : Math.max(0, Math.floor((size - start) / recordLength(file)));
      entry.r_count = Math.min(max_rec, entry.prime);
      return 0;
    },
  ),
  fileread: checkedTask(
    "Reads into `FN[fh].record`, and sets `rec_nbr` to the record after. Gives 1, or 0 beyond either end. Text is read only forwards.",
    [int("fh"), readMode("mode"), ref(long)("rec_nbr")],
    int,
    function* (cw, { fh, mode, rec_nbr }) {
      const file = dataFile(cw, fh);
      const isText = file?.entry.ftype === FileType.ascii;
      if (!file || mode === ReadMode.random || (isText && mode !== ReadMode.firstrec && mode !== ReadMode.nextrec)) {
        return refuseParameter(cw, "fileread", 503, Failure.Parameter);
      }
      if (mode < 0 || mode > ReadMode.relative) return refuseParameter(cw, "fileread", 503, UNKNOWN_MODE);
      return yield* onDisk(cw, file.own.path, (isText ? readText : readFixed)(cw, file, mode, rec_nbr));
    },
  ),
  filewrit: checkedTask(
    "Writes `FN[fh].record`: as record `rec_nbr` in `update` mode, and else at the end. Gives 0.",
    [int("fh"), ref(long)("rec_nbr")],
    int,
    function* (cw, { fh, rec_nbr }) {
      const file = dataFile(cw, fh);
      const isPlaced =
        file?.own.mode === OpenMode.update && rec_nbr.value >= 1 && rec_nbr.value <= file.entry.prime + 1;
      if (!file || !(isPlaced || appends(file)))
        return refuse(cw, " Error in FN for filewrit() ", 495, Failure.Parameter);
      return yield* onDisk(cw, file.own.path, write(cw, file, rec_nbr));
    },
  ),
  fileseek: checkedTask(
    "Moves to a byte, or to the end for -1. Gives 0.",
    [int("fh"), long("loc")],
    int,
    function* (cw, { fh, loc }) {
      const file = dataFile(cw, fh);
      if (!file || loc < TO_END) return refuse(cw, " Parameter error for fileseek() ", 460, Failure.Parameter);
      file.entry.location = loc === TO_END ? ((yield* attempt(sizeOf(cw, file))) ?? 0) : loc;
      return 0;
    },
  ),
  filesave: checkedTask(
    "Brings one file up to date on the disk, or all if `fh` is none. Gives how many had changed.",
    [int("fh")],
    int,
    function* (cw, { fh }) {
      const file = fileOf(cw, fh);
      const count = (file ? [file.own] : [...cw.state.files.values()]).filter(({ changed }) => changed).length;
      return yield* onDisk(cw, file?.own.path ?? "", giving(file ? complete(cw, file) : completeAll(cw), count));
    },
  ),
  filerecno: checked("The number of the record that was read or written last.", [int("fh")], long, (cw, { fh }) => {
    const file = dataFile(cw, fh);
    return file ? currentRecord(file) : refuseParameter(cw, "filerecno", 0, Failure.General);
  }),
  filedbf: checkedTask(
    "Reads the header and dictionary of a dBase or hashed file afresh. Gives 0.",
    [int("fh")],
    int,
    function* (cw, { fh }) {
      const file = dataFile(cw, fh);
      if (!file || !hasDictionary(file)) return refuseParameter(cw, "filedbf", 0, Failure.Parameter);
      return yield* onDisk(cw, file.own.path, giving(loadDictionary(cw, file), 0));
    },
  ),
  fileback: checkedTask(
    "Renames a file to a read-only `.BAK`, in place of the old one. Gives 1, or 0 if there is no such file.",
    [text("fname")],
    int,
    function* (cw, { fname }) {
      if (fname === "") return refuseParameter(cw, "fileopen", 506, Failure.Parameter);
      return yield* onDisk(cw, fname, backUp(cw, fname));
    },
  ),
  iscache: routine("Gives 0, since no file is cached.", [int("fh")], int, () => 0),
  cacheoff: routine("Gives 0, since no file is cached.", [int("fh")], int, () => 0),
  file_err: interactive(
    "Asks whether to try a file again. Gives 0 for yes and -1 for no.",
    [int("fh"), int("count")],
    int,
    {
      progress: nothingShape,
      begin: (cw) =>
        openDialog(cw, "question", " End of file or media \n Error number is 487 \n Do you want to retry? "),
      *step(cw) {
        if (!(yield* settle(cw))) return WAIT;
        return cw.state.answer ? 0 : Failure.General;
      },
    },
  ),
};
