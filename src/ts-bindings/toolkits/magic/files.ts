// In Pascal the files are the program's own Text variables, so each routine has a Pascal body beside its host one.
import {
  Access,
  attempt,
  character,
  decodeCp437,
  LONGEST_PASCAL_STRING,
  nothing,
  SeekFrom,
  text,
  type DosServices,
  type GuestTask,
} from "realmode/host-calls";
import { procedure, task, type Magic } from "./context.js";

const END_OF_FILE = 0x1a;
const FAILED = "\0";
const CHUNK_SIZE = 512;
/** A device may never end a line. */
const LONGEST_SKIP = 0x10000;

export const PASCAL_FILE_HELPERS = `{$I-}
var
  InFileUnread: Boolean;
  NextCharacter: Char;
  NextLine: string;

procedure CloseText(var F: Text);
begin
  if IOResult <> 0 then;
  if (TextRec(F).Mode = fmInput) or (TextRec(F).Mode = fmOutput) then Close(F);
  Problem := IOResult <> 0
end;

{ NameInFile has opened the file for the sake of Eof, and it may have been written since. }
function CanRead: Boolean;
begin
  if IOResult <> 0 then;
  if (TextRec(InFile).Mode <> fmInput) or InFileUnread and (TextRec(InFile).BufPos = 0) then Reset(InFile);
  InFileUnread := False;
  Problem := (IOResult <> 0) or Eof(InFile);
  Problem := (IOResult <> 0) or Problem;
  CanRead := not Problem
end;

procedure AddText(var Words: string; EndLine: Boolean);
const
  FileNotFound = 2;
var
  Error: Integer;
begin
  CloseText(OutFile);
  Append(OutFile);
  Error := IOResult;
  if Error = FileNotFound then
  begin
    Rewrite(OutFile);
    Error := IOResult
  end;
  if Error = 0 then
  begin
    if EndLine then WriteLn(OutFile, Words) else Write(OutFile, Words);
    Error := IOResult;
    Close(OutFile)
  end;
  Problem := (IOResult <> 0) or (Error <> 0)
end;`;

export const CLOSE_FILES = "  CloseText(InFile);\n  CloseText(OutFile);";

/** The next text of the input file: empty at its end, and undefined if it cannot be read. */
function* peek({ session: { dos }, globals, state }: Magic, count: number): GuestTask<string | undefined> {
  if (state.reading.name !== globals.InFile) state.reading = { name: globals.InFile, position: 0 };
  function* read(handle: number): GuestTask<Uint8Array> {
    yield* dos.seek(handle, state.reading.position);
    return yield* dos.readSome(handle, count);
  }
  const handle = yield* attempt(dos.open(globals.InFile));
  const bytes = handle === undefined ? undefined : yield* attempt(dos.closing(handle, read(handle)));
  return bytes && decodeCp437(bytes.includes(END_OF_FILE) ? bytes.subarray(0, bytes.indexOf(END_OF_FILE)) : bytes);
}

function* readLine(magic: Magic): GuestTask<string> {
  let line = "";
  while (!line.endsWith("\n") && line.length < LONGEST_SKIP) {
    const part = /^[^\n]*\n?/.exec((yield* peek(magic, CHUNK_SIZE)) ?? "")?.[0];
    if (!part) break;
    line += part;
    magic.state.reading.position += part.length;
  }
  magic.globals.Problem = line === "";
  return line === "" ? FAILED : line.replace(/\r?\n$/, "").slice(0, LONGEST_PASCAL_STRING);
}

function* writeAtEnd(dos: DosServices, handle: number, words: string): GuestTask<boolean> {
  yield* dos.seek(handle, 0, SeekFrom.End);
  return (yield* dos.write(handle, words)) === words.length;
}

function* addText({ session: { dos }, globals }: Magic, words: string): GuestTask {
  const name = globals.OutFile;
  const exists = (yield* attempt(dos.attributes(name))) !== undefined;
  const handle = yield* attempt(exists ? dos.open(name, Access.Write) : dos.create(name));
  globals.Problem = handle === undefined || !(yield* attempt(dos.closing(handle, writeAtEnd(dos, handle, words))));
}

export const fileRoutines = {
  NameInFile: {
    ...procedure(
      "Names `InFile`, to be read from its start.",
      [text("FileName")],
      ({ globals, state }, { FileName }) => {
        Object.assign(globals, { InFile: FileName, Problem: false });
        state.reading.position = 0;
      },
    ),
    pascalBody: `  CloseText(InFile);
  Assign(InFile, FileName);
  if FileName <> '' then Reset(InFile);
  if IOResult <> 0 then;
  InFileUnread := True`,
  },
  NameOutFile: {
    ...procedure("Names `OutFile`.", [text("FileName")], ({ globals }, { FileName }) =>
      Object.assign(globals, { OutFile: FileName, Problem: false }),
    ),
    pascalBody: "  CloseText(OutFile);\n  Assign(OutFile, FileName)",
  },
  OpenInFile: {
    ...task("Goes back to the start of `InFile`.", [], nothing, function* (magic) {
      magic.state.reading.position = 0;
      magic.globals.Problem = (yield* peek(magic, 0)) === undefined;
    }),
    pascalBody: "  CloseText(InFile);\n  Reset(InFile);\n  Problem := IOResult <> 0",
  },
  FileRead: {
    ...task("The next character of `InFile`; else #0, with `Problem` set.", [], character, function* (magic) {
      const next = yield* peek(magic, 1);
      magic.globals.Problem = !next;
      if (next) magic.state.reading.position++;
      return next || FAILED;
    }),
    pascalBody: `  NextCharacter := #0;
  if CanRead then Read(InFile, NextCharacter);
  Problem := (IOResult <> 0) or Problem;
  FileRead := NextCharacter`,
  },
  FileReadln: {
    ...task("The next line of `InFile`; else #0, with `Problem` set.", [], text, readLine),
    pascalBody: `  NextLine := #0;
  if CanRead then ReadLn(InFile, NextLine);
  Problem := (IOResult <> 0) or Problem;
  FileReadln := NextLine`,
  },
  FileWrite: {
    ...task("Adds text to `OutFile`.", [text("xstring")], nothing, (magic, { xstring }) => addText(magic, xstring)),
    pascalBody: "  AddText(xstring, False)",
  },
  FileWriteLn: {
    ...task("Adds a line to `OutFile`.", [text("xstring")], nothing, (magic, { xstring }) =>
      addText(magic, `${xstring}\r\n`),
    ),
    pascalBody: "  AddText(xstring, True)",
  },
};
