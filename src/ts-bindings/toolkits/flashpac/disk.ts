// Thin covers of DOS's file functions. A failure leaves its code in `DosErrNo`.
import {
  addressOf,
  bytes,
  DosCallError,
  int,
  linear,
  long,
  nothing,
  pointer,
  ref,
  SeekFrom,
  text,
  textBuffer,
  word,
  type GuestTask,
  type ValueOf,
} from "realmode/host-calls";
import { procedure, task, type FlashPac } from "./context.js";
import { TFindRec } from "./types.js";
import { NO_DEVICE } from "./variables.js";

const CRITICAL_ERROR_VECTOR = 0x24;
/** DOS's extended error codes have the critical errors from here on. */
const FIRST_CRITICAL_ERROR = 0x13;
const IGNORE = 0;
const NO_HANDLE = -1;

const enum DosFunction {
  ResetDisk = 0x0d,
  SelectDrive = 0x0e,
  SetTransferArea = 0x1a,
  GetTransferArea = 0x2f,
  FindFirst = 0x4e,
  FindNext = 0x4f,
}

/** Where a search leaves its result in the disk transfer area. */
const enum Found {
  Attributes = 0x15,
  Time = 0x16,
  Date = 0x18,
  Size = 0x1a,
  Name = 0x1e,
  NameSize = 13,
}

/** In the header of a device driver. */
const enum Driver {
  Attributes = 4,
  Name = 10,
  NameSize = 8,
}

const Handle = int("Handle");
const opening = [text("Path"), int("Attr"), ref(int)("Handle")] as const;
const FindRec = pointer(TFindRec)("FindRec");

function* orElse<Result>({ globals }: FlashPac, work: GuestTask<Result>, failed: Result): GuestTask<Result> {
  try {
    return yield* work;
  } catch (error) {
    if (!(error instanceof DosCallError)) throw error;
    globals.DosErrNo = error.code;
    return failed;
  }
}

function* search(fp: FlashPac, call: GuestTask<unknown>, into: ValueOf<typeof TFindRec>): GuestTask {
  const { dos, memory } = fp.session;
  fp.globals.DosErrNo = 0;
  Object.assign(into, TFindRec.blank());
  if ((yield* orElse(fp, call, null)) === null) return;
  const { es, bx } = yield* dos.call({ ah: DosFunction.GetTransferArea });
  const found = linear(es, bx);
  into.Attr = memory.read8(found + Found.Attributes);
  into.Time = memory.read16(found + Found.Time);
  into.Date = memory.read16(found + Found.Date);
  into.Size = memory.read32(found + Found.Size);
  into.Name = memory.readString(found + Found.Name, Found.NameSize);
}

function* sizeOf({ session: { dos } }: FlashPac, handle: number): GuestTask<number> {
  const position = yield* dos.seek(handle, 0, SeekFrom.Current);
  const size = yield* dos.seek(handle, 0, SeekFrom.End);
  yield* dos.seek(handle, position, SeekFrom.Start);
  return size;
}

function resetErrors({ globals }: FlashPac): void {
  Object.assign(globals, { DosErrNo: 0, CErrCode: 0, CErrType: NO_DEVICE, CErrDrive: NO_DEVICE, CErrDevice: "" });
}

/** INT 24h: notes the error and has DOS go on. */
export function noteCriticalError({ globals, session }: FlashPac): void {
  const { memory, registers } = session;
  const driver = linear(registers.bp, registers.si);
  globals.DosErrNo = globals.CErrCode = FIRST_CRITICAL_ERROR + (registers.di & 0xff);
  globals.CErrType = memory.read16(driver + Driver.Attributes) >> 15;
  const isDisk = (registers.ah & 0x80) === 0 || globals.CErrType === 0;
  if (isDisk) globals.CErrDrive = registers.al;
  globals.CErrDevice = isDisk ? "DISKETTE" : memory.readString(driver + Driver.Name, Driver.NameSize);
  registers.al = IGNORE;
}

export const diskRoutines = {
  CreateFile: task("Creates or empties a file. `Handle` gets -1 on failure.", opening, nothing, function* (fp, given) {
    given.Handle.value = yield* orElse(fp, fp.session.dos.create(given.Path, given.Attr), NO_HANDLE);
  }),
  OpenFile: task(
    "Opens a file to read (0), to write (1) or for both (2). `Handle` gets -1 on failure.",
    opening,
    nothing,
    function* (fp, { Path, Attr, Handle }) {
      Handle.value = yield* orElse(fp, fp.session.dos.open(Path, Attr & 0xff), NO_HANDLE);
    },
  ),
  CloseFile: task("Closes a file.", [Handle], nothing, (fp, { Handle }) =>
    orElse(fp, fp.session.dos.close(Handle), undefined),
  ),
  ReadFile: task(
    "Reads from a file. `RBytes` gets the count.",
    [Handle, word("NBytes"), bytes()("Buffer"), ref(int)("RBytes")],
    nothing,
    function* (fp, { Handle, NBytes, Buffer, RBytes }) {
      const { dos } = fp.session;
      const at = addressOf(Buffer);
      if (at !== undefined) return void (RBytes.value = yield* orElse(fp, dos.readInto(Handle, at, NBytes), 0));
      const data = yield* orElse(fp, dos.read(Handle, NBytes), new Uint8Array());
      Buffer.write(0, data);
      RBytes.value = data.length;
    },
  ),
  WriteFile: task(
    "Writes to a file. `WBytes` gets the count.",
    [Handle, word("NBytes"), bytes()("Buffer"), ref(int)("WBytes")],
    nothing,
    function* (fp, { Handle, NBytes, Buffer, WBytes }) {
      const { dos } = fp.session;
      // Writing nothing cuts the file.
      const writing = NBytes === 0 ? dos.writeFrom(Handle, 0, 0) : dos.write(Handle, Buffer.read(0, NBytes));
      WBytes.value = yield* orElse(fp, writing, 0);
    },
  ),
  FSeek: task(
    "Moves in a file from its start (0), the present place (1) or its end (2), and gives the new place.",
    [Handle, int("Origin"), long("Offset")],
    long,
    (fp, { Handle, Origin, Offset }) => orElse(fp, fp.session.dos.seek(Handle, Offset, Origin & 0xff), 0),
  ),
  GetFileSize: task("Gives the length of an open file.", [Handle], long, (fp, { Handle }) =>
    orElse(fp, sizeOf(fp, Handle), 0),
  ),
  DosFindFirst: task(
    "Finds the first file that matches, using the disk transfer area.",
    [text("Path"), int("Attr"), FindRec],
    nothing,
    (fp, { Path, Attr, FindRec }) =>
      search(fp, fp.session.dos.onPath(Path, { ah: DosFunction.FindFirst, cx: Attr }), FindRec),
  ),
  DosFindNext: task("Finds the next file. After the last, `DosErrNo` is 18.", [FindRec], nothing, (fp, { FindRec }) =>
    search(fp, fp.session.dos.checked({ ah: DosFunction.FindNext }), FindRec),
  ),
  GetDTA: task(
    "Reads the address of the disk transfer area.",
    [ref(word)("Segment"), ref(word)("Offset")],
    nothing,
    function* ({ session }, { Segment, Offset }) {
      ({ es: Segment.value, bx: Offset.value } = yield* session.dos.call({ ah: DosFunction.GetTransferArea }));
    },
  ),
  SetDTA: task("Moves the disk transfer area.", [word("Segment"), word("Offset")], nothing, function* (fp, given) {
    yield* fp.session.dos.call({ ah: DosFunction.SetTransferArea, ds: given.Segment, dx: given.Offset });
  }),
  GetDrive: task("Gives the current drive, with 1 for A:.", [], int, function* ({ session }) {
    return (yield* session.dos.currentDrive()) + 1;
  }),
  GetNDrvs: task("Gives the number of drive letters that DOS has.", [], int, function* ({ session: { dos } }) {
    return (yield* dos.call({ ah: DosFunction.SelectDrive, dl: yield* dos.currentDrive() })).ax & 0xff;
  }),
  ResetDisk: task("Has DOS write out its buffers.", [], nothing, function* ({ session }) {
    yield* session.dos.call({ ah: DosFunction.ResetDisk });
  }),
  ResetErrCodes: procedure("Clears `DosErrNo` and the four variables of critical errors.", [], resetErrors),
  SetInt24: procedure("Has critical errors noted in variables, where DOS would ask the user.", [], (fp) => {
    resetErrors(fp);
    fp.session.hookInterrupt(CRITICAL_ERROR_VECTOR, "criticalError");
  }),
  RestInt24: procedure("Leaves critical errors to the earlier handler again.", [], ({ session }) =>
    session.unhookInterrupt(CRITICAL_ERROR_VECTOR),
  ),
};

export const GetDir = task(
  "Reads a drive's current directory, such as `C:\\WORK`. Drive 0 is the current one, and 1 is A:.",
  [int("Drive"), textBuffer("Path")],
  nothing,
  function* (fp, { Drive, Path }) {
    fp.globals.DosErrNo = 0;
    Path.value = yield* orElse(fp, fp.session.dos.currentDirectory(Drive === 0 ? undefined : Drive - 1), "");
  },
);
