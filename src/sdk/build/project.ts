// A folder of sources, as far as reading their text can tell.
import { decodeCp437 } from "../../base/cp437.js";
import type { Drive, DrivePath } from "../../drives/drive.js";
import { readFile, walk } from "../../drives/files.js";
import { MEGABYTE } from "../../drives/limits.js";
import { splitName } from "../../drives/names.js";
import { isDirectory } from "../../drives/tree-drive.js";

export type Language = "c" | "pascal";

export interface ProjectFile {
  readonly path: DrivePath;
  readonly name: string;
  readonly stem: string;
  readonly extension: string;
  read(): Uint8Array;
  text(): string;
}

export interface Source extends ProjectFile {
  /** Its text without comments, and with every string emptied to `""`. */
  readonly code: string;
  /** The headers, units and objects that it names, by upper-case file name. */
  readonly needs: readonly string[];
}

const EXTENSIONS: Readonly<Record<Language, readonly string[]>> = {
  c: ["C", "CPP", "H", "HPP"],
  pascal: ["PAS", "INC"],
};

/** No compiler of the time took a longer source. */
const LONGEST_TEXT = 4 * MEGABYTE;

const C_COMMENT_OR_LITERAL = /\/\*[^]*?(\*\/|$)|\/\/.*|(#[ \t]*include.*)|"(\\[^]|[^"\\\n])*"|'(\\.|[^'\\\n])*'/g;
const PASCAL_COMMENT_OR_STRING = /\{[^}]*\}?|\(\*[^]*?(\*\)|$)|'[^'\n]*'/g;

function fileName(path: string): string {
  return path.replace(/.*[\\/:]/, "").toUpperCase();
}

function readC(file: ProjectFile): Source {
  const code = file
    .text()
    .replace(C_COMMENT_OR_LITERAL, (found) => ({ "#": found, '"': '""', "'": "0" })[found[0]] ?? " ");
  const needs = Array.from(code.matchAll(/#[ \t]*include[ \t]*["<]([^">\n]+)/g), ([, path]) => fileName(path));
  return { ...file, code, needs };
}

function readPascal(file: ProjectFile): Source {
  const text = file.text();
  const code = text.replace(PASCAL_COMMENT_OR_STRING, (found) => (found[0] === "'" ? '""' : " "));
  const units = Array.from(code.matchAll(/\buses\b([^;]*)/gi), ([, list]) => list.match(/\w+/g) ?? []).flat();
  const named = Array.from(text.matchAll(/(?:\{|\(\*)\$([LI]) +([\w\\:.]+)/gi), ([, directive, path]) =>
    fileName(path).includes(".") ? path : `${path}.${directive.toUpperCase() === "L" ? "OBJ" : "PAS"}`,
  );
  return { ...file, code, needs: [...units.map((unit) => `${unit.slice(0, 8)}.PAS`), ...named].map(fileName) };
}

export class Project {
  readonly files: readonly ProjectFile[];
  readonly sources: readonly Source[];

  constructor(
    readonly drive: Drive,
    readonly language: Language,
  ) {
    this.files = [...walk(drive)].flatMap(([path, entry]) => {
      const [stem, extension] = splitName(entry.name);
      const read = (): Uint8Array => readFile(drive, path);
      const text = (): string => (entry.size > LONGEST_TEXT ? "" : decodeCp437(read()));
      return isDirectory(entry) ? [] : [{ path, name: entry.name, stem, extension, read, text }];
    });
    this.sources = this.files
      .filter(({ extension }) => EXTENSIONS[language].includes(extension))
      .map(language === "c" ? readC : readPascal);
  }

  /** The files of the folder itself that have one of these extensions. */
  atTop(...extensions: string[]): ProjectFile[] {
    return this.files.filter(({ path, extension }) => path.length === 1 && extensions.includes(extension));
  }

  /** In any directory. */
  find(name: string): ProjectFile | undefined {
    return this.files.find((file) => file.name === name.toUpperCase());
  }
}
