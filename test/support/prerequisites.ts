// Finds what tests and tools need beyond Node.
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join, resolve } from "node:path";

export interface Need {
  /** Where the thing is, if it is present. */
  path: string;
  description: string;
  present: boolean;
  /** CI provides everything except other people's programs. */
  optionalInCi: boolean;
}

export const CACHE = join(homedir(), ".cache", "realmode");

/** A file that CI installs or builds. */
export function installed(path: string, description: string): Need {
  return { path, description, present: existsSync(path), optionalInCi: false };
}

/** Reference material in the folder `shared` beside the checkout. */
export function shared(path: string): Need {
  return installed(resolve("../shared", path), `../shared/${path}`);
}

/** A command on PATH. */
export function command(name: string, debianPackage = name): Need {
  const folders = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin"];
  const path = folders.map((folder) => join(folder, name)).find((candidate) => existsSync(candidate)) ?? "";
  return installed(path, `${name} (Debian package ${debianPackage})`);
}

/** Other people's programs, by repository name and path, such as "MS-DOS/v4.0/src/TOOLS". */
export function external(path: string): Need {
  const root = process.env.REALMODE_EXTERNAL ?? join(CACHE, "external");
  return { ...installed(join(root, path), `${path} in REALMODE_EXTERNAL`), optionalInCi: true };
}
