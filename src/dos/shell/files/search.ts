import type { GuestTask } from "../../../services/tasks.js";
import { attempt } from "../../calls.js";
import { hasWildcard, joinPath, splitName, splitPath } from "./paths.js";
import type { Session } from "../session.js";
import { upperCase } from "../syntax.js";

const EXTENSIONS = ["COM", "EXE", "BAT"];
/** Directories, and devices, which DOS reports under any extension. */
const NOT_A_FILE = 0x50;
const HIDDEN_OR_SYSTEM = 0x06;

/** The full path of the program or batch file that a command names: in the current directory, or else along PATH. */
export function* findProgram({ dos, environment }: Session, command: string): GuestTask<string | undefined> {
  const [directory, name] = splitPath(command);
  const [base, extension] = splitName(upperCase(name));
  if (!base || hasWildcard(command) || (extension && !EXTENSIONS.includes(extension))) return undefined;
  const searched = (environment.get("PATH") ?? "").split(";").map((entry) => entry.trim());
  for (const folder of directory ? [directory] : ["", ...searched.filter(Boolean)]) {
    for (const candidate of extension ? [extension] : EXTENSIONS) {
      const path = joinPath(folder, `${base}.${candidate}`);
      const [entry] = yield* dos.find(path, HIDDEN_OR_SYSTEM);
      if (entry && !(entry.attributes & NOT_A_FILE)) return yield* attempt(dos.fullPath(path));
    }
  }
  return undefined;
}
