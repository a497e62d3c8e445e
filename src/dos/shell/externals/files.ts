import { Attribute } from "../../../drives/drive.js";
import type { GuestTask } from "../../../services/tasks.js";
import { errorOf, Handle, type DosCalls } from "../../calls.js";
import type { HostProgram } from "../api.js";
import { CommandError, FILE_NOT_FOUND } from "../messages.js";
import {
  applyPattern,
  ATTRIBUTE_LETTERS,
  directoryTree,
  EVERY_ENTRY,
  expandPattern,
  filePattern,
} from "../files/paths.js";
import { hasWildcard, isDirectory, joinPath, splitPath } from "../files/paths.js";
import { parseArguments, upperCase } from "../syntax.js";
import { copyFile } from "../files/transfer.js";
import { exitWith, printLine, simpleProgram, withUsage } from "./program.js";

const HIDDEN_FILES = Attribute.Hidden | Attribute.System;

function notFound(path: string): CommandError {
  return new CommandError(`${FILE_NOT_FOUND} - ${upperCase(path)}`);
}

/** The full path of a pattern's directory, and with `recursive` of all below it. */
function* directoriesOf(dos: DosCalls, pattern: string, recursive: boolean): GuestTask<string[]> {
  const top = yield* dos.fullPath(joinPath(splitPath(pattern)[0], "."));
  return recursive ? yield* directoryTree(dos, top) : [top];
}

export const attrib = simpleProgram("ATTRIB [+R | -R] [+A | -A] [+S | -S] [+H | -H] [name] [/S]", function* (context) {
  const { dos } = context;
  const { words, switches } = parseArguments(upperCase(context.tail), 0, Infinity, /^S$/);
  const changes = words.filter((word) => /^[+-][RASH]$/.test(word));
  const pattern = words.find((word) => !changes.includes(word)) ?? "*.*";
  const searched = hasWildcard(pattern) ? HIDDEN_FILES : EVERY_ENTRY;
  let found = false;
  for (const directory of yield* directoriesOf(dos, pattern, switches.length > 0)) {
    for (const path of yield* expandPattern(dos, joinPath(directory, splitPath(pattern)[1]), searched)) {
      found = true;
      let bits = (yield* dos.attributes(path)) & ~Attribute.Directory;
      for (const [sign, letter] of changes) {
        bits = sign === "+" ? bits | ATTRIBUTE_LETTERS[letter] : bits & ~ATTRIBUTE_LETTERS[letter];
      }
      const shown = "  A  SHR".replace(/\w/g, (letter) => (bits & ATTRIBUTE_LETTERS[letter] ? letter : " "));
      yield* changes.length > 0 ? dos.setAttributes(path, bits) : printLine(dos, `${shown}     ${path}`);
    }
  }
  if (!found) throw notFound(pattern);
  return 0;
});

function* makeDirectories(dos: DosCalls, path: string): GuestTask {
  if (yield* isDirectory(dos, path)) return;
  const [parent] = splitPath(path);
  if (parent.length > "C:\\".length) yield* makeDirectories(dos, parent.slice(0, -1));
  if (yield* errorOf(dos.makeDirectory(path))) throw new CommandError("Unable to create directory");
}

export const xcopy = simpleProgram("XCOPY source [destination] [/S] [/E]", function* (context) {
  const { dos, tail } = context;
  const { words, switches } = parseArguments(tail, 1, 2, /^([SEVIQ]|-?Y)$/);
  const source = yield* filePattern(dos, words[0]);
  const given = words[1] ?? ".";
  const recursive = switches.includes("S") || switches.includes("E");
  // Where MS-DOS would ask whether the destination is a file, it is one if a single file is copied.
  const namesFile = hasWildcard(given) || !(recursive || hasWildcard(source) || /[\\:]$/.test(given));
  const [folder, pattern] = namesFile && !(yield* isDirectory(dos, given)) ? splitPath(given) : [given, "*.*"];
  const root = yield* dos.fullPath(joinPath(folder, "."));
  const directories = yield* directoriesOf(dos, source, recursive);
  const top = joinPath(directories[0], "");
  if (recursive && root.startsWith(top)) throw new CommandError("Cannot perform a cyclic copy");
  let count = 0;
  for (const directory of directories) {
    const target = directory === directories[0] ? root : joinPath(root, directory.slice(top.length));
    const files = yield* expandPattern(dos, joinPath(directory, splitPath(source)[1]));
    if (files.length > 0 || switches.includes("E")) yield* makeDirectories(dos, target);
    for (const file of files) {
      if (!switches.includes("Q")) yield* printLine(dos, file);
      yield* copyFile(context, file, joinPath(target, applyPattern(pattern, splitPath(file)[1])));
      count++;
    }
  }
  yield* printLine(dos, `${String(count).padStart(9)} File(s) copied`);
  if (count === 0 && !switches.includes("E")) throw notFound(source);
  return 0;
});

export const move = simpleProgram("MOVE source[,source ...] destination", function* (context) {
  const { dos, tail } = context;
  const { words } = parseArguments(upperCase(tail), 2, Infinity, /^-?Y$/);
  const destination = words[words.length - 1];
  const intoDirectory = yield* isDirectory(dos, destination);
  let sources: string[] = [];
  for (const word of words.slice(0, -1)) {
    const matches = yield* expandPattern(dos, word, hasWildcard(word) ? 0 : Attribute.Directory);
    if (matches.length === 0) throw notFound(word);
    sources = sources.concat(matches);
  }
  if (sources.length > 1 && !intoDirectory) throw new CommandError("Cannot move multiple files to a single file");
  for (const source of sources) {
    const target = intoDirectory ? joinPath(destination, splitPath(source)[1]) : destination;
    const [from, to] = [yield* dos.fullPath(source), yield* dos.fullPath(target)];
    if (from !== to && (yield* errorOf(dos.rename(source, target)))) {
      yield* copyFile(context, source, target);
      yield* dos.delete(source);
    }
    yield* printLine(dos, `${from} => ${to} [OK]`);
  }
  return 0;
});

function* forceDelete(dos: DosCalls, file: string): GuestTask {
  yield* dos.setAttributes(file, 0);
  yield* dos.delete(file);
}

function* deleteTree(dos: DosCalls, path: string): GuestTask {
  yield* printLine(dos, `Deleting ${path}...`);
  if (!(yield* isDirectory(dos, path))) return yield* forceDelete(dos, path);
  for (const directory of (yield* directoryTree(dos, path)).reverse()) {
    for (const file of yield* expandPattern(dos, joinPath(directory, "*.*"), HIDDEN_FILES)) {
      yield* forceDelete(dos, file);
    }
    yield* dos.removeDirectory(directory);
  }
}

/** While it waits for a key, the first of `paths` is the one that was asked about. */
export const deltree: HostProgram = withUsage<{ paths: string[] | null }>("DELTREE [/Y] path [path ...]", {
  start: () => ({ paths: null }),
  *step({ dos, tail }, state, { ax }) {
    const { words, switches } = parseArguments(tail, 1, Infinity, /^Y$/);
    if (state.paths) {
      const agreed = /y/i.test(String.fromCharCode(ax & 0xff));
      const [path] = state.paths.splice(0, 1);
      yield* printLine(dos, agreed ? "y" : "n");
      if (agreed) yield* deleteTree(dos, path);
    } else {
      state.paths = [];
      for (const word of words) state.paths = state.paths.concat(yield* expandPattern(dos, word, EVERY_ENTRY));
      if (switches.length > 0) for (const path of state.paths.splice(0)) yield* deleteTree(dos, path);
    }
    if (state.paths.length === 0) return exitWith(0);
    yield* dos.write(Handle.Output, `Delete "${state.paths[0]}" and everything in it? [yn] `);
    return { kind: "dos", inputs: { ah: 0x08 } };
  },
});
