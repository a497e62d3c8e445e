// Data libraries, which hold a program's files in one.
import { onFile } from "realmode/engines";
import { address, int, nothing, nullable, text, type GuestTask } from "realmode/host-calls";
import { calling, procedure, task, type Wgt } from "../context.js";
import { admits, entryOf, readDirectory, type Directory } from "../data-library.js";

function* directoryOf({ session, libraryName }: Wgt): GuestTask<Directory | undefined> {
  if (libraryName === "") return session.fail("setlib has named no data library", undefined);
  return yield* onFile(session, libraryName, readDirectory(session.dos, libraryName));
}

export const dataLibraryRoutines = {
  setlib: calling(
    "Makes every loader read from a data library, or for null from DOS files again.",
    [nullable(text)("libname")],
    nothing,
    (wgt, { libname }) => wgt.useLibrary(libname ?? ""),
  ),

  setpassword: procedure("Sets the password for data libraries.", [text("newpassword")], (wgt, { newpassword }) => {
    wgt.globals.password = newpassword;
  }),

  lib2buf: task(
    "Loads any file into new memory, and sets `lsize`.",
    [text("filename")],
    address(),
    function* (wgt, { filename }) {
      const file = yield* wgt.load(filename, (bytes) => bytes);
      return file ? yield* wgt.storeFile(filename, file, true) : 0;
    },
  ),

  readheader: task("Checks that the data library can be read.", [], nothing, function* (wgt) {
    yield* directoryOf(wgt);
  }),

  findfile: task(
    "Looks for a file in the data library, and sets `lresult`. If it is there, also sets `lfpos` and `lsize`.",
    [text("filename")],
    nothing,
    function* (wgt, { filename }) {
      wgt.globals.lresult = 0;
      const directory = yield* directoryOf(wgt);
      const entry = directory && entryOf(directory, filename);
      if (entry) Object.assign(wgt.globals, { lresult: 1, lfpos: entry.offset, lsize: entry.size });
    },
  ),

  checkpassword: task(
    "Gives 1 if a password opens the data library, and otherwise 0.",
    [text("temp")],
    int,
    function* (wgt, { temp }) {
      const directory = yield* directoryOf(wgt);
      return Number(directory !== undefined && admits(directory, temp));
    },
  ),
};
