import { onFile } from "realmode/engines";
import {
  Access,
  attempt,
  bytes,
  char,
  decodeCp437,
  errorOf,
  farPointer,
  nothing,
  PARAGRAPH_SIZE,
  SeekFrom,
  segmentOf,
  text,
  word,
  type DosServices,
  type FarPointer,
  type GuestTask,
} from "realmode/host-calls";
import { calling, routine, task, type Cmm } from "./context.js";
import { countedText } from "./data.js";

const TRANSFER = [text("filename"), word("bufseg"), word("bufoff"), word("bytes")] as const;
type Transfer = Readonly<{ filename: string; bufseg: number; bufoff: number; bytes: number }>;
type Opener = (dos: DosServices, filename: string) => GuestTask<number>;

/** Any failure gives 0. */
function transfer(
  open: Opener,
  direction: "readInto" | "writeFrom",
): (cmm: Cmm, values: Transfer) => GuestTask<number> {
  function* run(dos: DosServices, filename: string, buffer: FarPointer, count: number): GuestTask<number> {
    const handle = yield* open(dos, filename);
    return yield* dos.closing(handle, dos[direction](handle, buffer, count));
  }
  return function* ({ session }, { filename, bufseg, bufoff, bytes }) {
    return (yield* onFile(session, filename, run(session.dos, filename, farPointer(bufseg, bufoff), bytes))) ?? 0;
  };
}

function* openAtEnd(dos: DosServices, filename: string): GuestTask<number> {
  const handle = (yield* attempt(dos.open(filename, Access.Write))) ?? (yield* dos.create(filename));
  yield* dos.seek(handle, 0, SeekFrom.End);
  return handle;
}

export const dosRoutines = {
  readfile: task(
    "Reads the start of a file, and gives the count.",
    TRANSFER,
    word,
    transfer((dos, filename) => dos.open(filename), "readInto"),
  ),
  writefile: task(
    "Creates or replaces a file, and gives the count.",
    TRANSFER,
    word,
    transfer((dos, filename) => dos.create(filename), "writeFrom"),
  ),
  appendfile: task(
    "Adds to a file or creates it, and gives the count.",
    TRANSFER,
    word,
    transfer(openAtEnd, "writeFrom"),
  ),
  spawn: task(
    "Runs a program, and gives 0 or DOS's error code. The parameters start with their length.",
    [text("filename"), bytes(char)("parameters"), word("environment")],
    word,
    ({ session: { dos } }, { filename, parameters, environment }) =>
      errorOf(
        (function* () {
          // The child's exit code is left with DOS, for the program to ask for.
          yield* dos.checked(yield* dos.prepareExec(filename, decodeCp437(countedText(parameters)), environment));
        })(),
      ),
  ),
  RESIZEMEM: task(
    "Resizes a DOS block, and gives 0 or DOS's error code.",
    [word("segmentaddress"), word("newparagraphsize")],
    word,
    ({ session: { dos } }, { segmentaddress, newparagraphsize }) =>
      errorOf(dos.resize(segmentaddress, newparagraphsize)),
  ),
  allocsegment: routine(
    "Gives the segment of a zeroed DOS block, or 0. Not in the original: TypeScript needs it for buffers.",
    [word("paragraphs")],
    word,
    ({ session }, { paragraphs }) => segmentOf(session.heap.allocateFromDos(paragraphs * PARAGRAPH_SIZE)),
  ),
  freesegment: calling("Frees a block from `allocsegment`.", [word("block")], nothing, ({ session }, { block }) =>
    session.heap.release(farPointer(block, 0)),
  ),
};
