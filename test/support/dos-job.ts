// A batch of DOS commands, as the other emulators run it.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, sep } from "node:path";

/** Contents by path, with forward slashes. */
export type Files = Record<string, Uint8Array | string>;

export interface DosJob {
  /** What drive C: holds. */
  files?: Files;
  /** Lines of a batch file, run in C:\. */
  commands: string[];
  env?: Record<string, string>;
  timeoutSeconds?: number;
}

export interface DosResult {
  /** The standard output of the commands that do not redirect it themselves, a character for each byte. */
  output: string;
  /** Drive C: afterwards, by upper-case path. */
  files: Record<string, Buffer>;
}

export const DEFAULT_TIMEOUT_SECONDS = 120;
export const OUTPUT_FILE = "$OUTPUT.TXT";

export function batchLines({ commands, env = {} }: DosJob): string[] {
  return [
    "C:",
    ...Object.entries(env).map(([name, value]) => `SET ${name}=${value}`),
    ...commands.map((line) => (line.includes(">") ? line : `${line}>>C:\\${OUTPUT_FILE}`)),
  ];
}

export function resultOf({ [OUTPUT_FILE]: output, ...files }: Record<string, Buffer>): DosResult {
  return { output: output?.toString("latin1") ?? "", files };
}

export function writeFiles(folder: string, files: Files): void {
  for (const [path, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), contents);
  }
}

/** Calls `use` with a temporary folder that holds `files`. */
export function inFolder<Result>(files: Files, use: (folder: string) => Result): Result {
  const folder = mkdtempSync(join(tmpdir(), "realmode-"));
  try {
    writeFiles(folder, files);
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Every file under a folder, by upper-case path. */
export function filesIn(folder: string): Record<string, Buffer> {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return Object.fromEntries(
    paths
      .filter((path) => statSync(join(folder, path)).isFile())
      .map((path) => [path.toUpperCase().replaceAll(sep, "/"), readFileSync(join(folder, path))]),
  );
}
