// The WGTLIB command, which makes and unpacks data libraries.
import { attempt, Handle, type DosCalls } from "../../dos/calls.js";
import { printLine, simpleProgram } from "../../dos/shell/externals/program.js";
import { CommandError } from "../../dos/shell/messages.js";
import { expandPattern } from "../../dos/shell/files/paths.js";
import type { GuestTask } from "../../services/tasks.js";
import { onFile, saveFile, type FileUser } from "../engines/guest-files.js";
import {
  decodeLibrary,
  encodeLibrary,
  LONGEST_LIBRARY_PASSWORD,
  libraryMemberName,
} from "../../formats/wgt/library.js";
import type { Library } from "../../formats/wgt/library.js";
import { check } from "../../base/binary.js";

const USAGE = [
  "WGTLIB library [+]name... [-name...] [*name...] [/P:password]",
  "  + adds or replaces files, - removes them, * extracts them. With no names, the library is listed.",
].join("\r\n");
const PASSWORD_SWITCH = /^\/P:/i;
/** Only a name that DOS could have given is extracted, so that a library cannot name a path. */
const PLAIN_NAME = /^[^\\/:*?.]{1,8}(\.[^\\/:*?.]{1,3})?$/;

/** Ends the command at the first fault, before the library is written. */
function fileUser(dos: DosCalls): FileUser {
  return {
    dos,
    fail(cause) {
      throw new CommandError(cause);
    },
  };
}

function* openLibrary(dos: DosCalls, name: string, password: string, mayCreate: boolean): GuestTask<Library> {
  if (mayCreate && (yield* attempt(dos.attributes(name))) === undefined) return { password, members: new Map() };
  const library = decodeLibrary(yield* dos.readFile(name));
  check(library.password === password, library.password === "" ? "has no password" : "has another password");
  return library;
}

function* change(dos: DosCalls, libraryName: string, { members }: Library, word: string): GuestTask {
  const user = fileUser(dos);
  // "*.*" and "*.PCX" are patterns to add.
  const [, action, path] = /^([-+]|\*(?!\.)|)(.*)$/s.exec(word) ?? [];
  if (action === "-" || action === "*") {
    const name = libraryMemberName(path);
    const bytes = members.get(name);
    if (!bytes || !PLAIN_NAME.test(name)) throw new CommandError(`${libraryName} holds no ${name}`);
    if (action === "-") members.delete(name);
    else yield* saveFile(user, name, () => bytes);
    return;
  }
  const files = yield* expandPattern(dos, path);
  if (files.length === 0) throw new CommandError(`${path} does not exist`);
  for (const file of files) {
    if ((yield* dos.fullPath(file)) === (yield* dos.fullPath(libraryName))) continue;
    const bytes = yield* onFile(user, file, dos.readFile(file));
    if (bytes) members.set(libraryMemberName(file), bytes);
  }
}

export const wgtlib = simpleProgram(USAGE, function* ({ dos, tail }) {
  const words = tail.match(/\S+/g) ?? [];
  const password = words.find((word) => PASSWORD_SWITCH.test(word))?.replace(PASSWORD_SWITCH, "") ?? "";
  const [name, ...requests] = words.filter((word) => !PASSWORD_SWITCH.test(word));
  if (name === undefined) {
    yield* printLine(dos, USAGE, Handle.Error);
    return 1;
  }
  if (password.length > LONGEST_LIBRARY_PASSWORD)
    throw new CommandError(`A password has at most ${LONGEST_LIBRARY_PASSWORD} characters`);
  const user = fileUser(dos);
  const library = yield* onFile(user, name, openLibrary(dos, name, password, requests.length > 0));
  if (!library) return 1;
  for (const word of requests) yield* change(dos, name, library, word);
  if (requests.some((word) => !/^\*[^.]/.test(word))) yield* saveFile(user, name, () => encodeLibrary(library));
  for (const [member, { length }] of requests.length === 0 ? library.members : []) {
    yield* printLine(dos, `${member.padEnd(12)} ${String(length).padStart(9)}`);
  }
  return 0;
});
