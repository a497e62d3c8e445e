// Builds DOS programs with Free Pascal's i8086 cross compiler, which .ci/build-free-pascal makes.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Files, inFolder } from "../dos-job.js";
import { CACHE, installed } from "../prerequisites.js";

export const FREE_PASCAL = installed(join(CACHE, "fpc", "ppcross8086"), "Free Pascal (run .ci/build-free-pascal)");

export interface PascalOptions {
  /** Default: large. Each has the units system, dos, crt, strings and ports. */
  model?: "small" | "medium" | "compact" | "large";
  /** Units, include files, objects and libraries to put beside the source. Their names are case-sensitive. */
  files?: Files;
  /** More options for the compiler, which is in Turbo Pascal mode unless these or the source say otherwise. */
  options?: string[];
}

/** Returns the EXE files. The programs share one build of the units among `files`. */
export function compilePascalPrograms(
  sources: readonly string[],
  { model = "large", files = {}, options = [] }: PascalOptions = {},
): Buffer[] {
  const units = join(CACHE, "fpc", "units", model);
  const target = ["-n", "-Tmsdos", `-Wm${model}`, "-Mtp", "-CX", "-XX", `-Fu${units}`];
  return inFolder(files, (cwd) =>
    sources.map((source) => {
      writeFileSync(join(cwd, "main.pas"), source);
      const run = spawnSync(FREE_PASCAL.path, [...target, ...options, "main.pas"], { cwd, encoding: "utf8" });
      if (run.status !== 0) throw new Error(`Free Pascal failed:\n${run.error ?? run.stdout + run.stderr}\n${source}`);
      return readFileSync(join(cwd, "main.exe"));
    }),
  );
}

/** Returns the EXE file. */
export function compilePascal(source: string, options?: PascalOptions): Buffer {
  return compilePascalPrograms([source], options)[0];
}
