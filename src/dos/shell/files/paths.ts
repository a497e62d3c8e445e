import { Attribute } from "../../../drives/drive.js";
import type { GuestTask } from "../../../services/tasks.js";
import { attempt, type DosCalls } from "../../calls.js";
import { upperCase } from "../syntax.js";

export const EVERY_ENTRY = Attribute.Hidden | Attribute.System | Attribute.Directory;

export const ATTRIBUTE_LETTERS: Readonly<Record<string, Attribute>> = {
  A: Attribute.Archive,
  D: Attribute.Directory,
  H: Attribute.Hidden,
  R: Attribute.ReadOnly,
  S: Attribute.System,
};

const BASE_LENGTH = 8;
const EXTENSION_LENGTH = 3;

export function hasWildcard(path: string): boolean {
  return /[*?]/.test(path);
}

/** The directory keeps its last backslash or colon, so the two parts add up to the path. */
export function splitPath(path: string): [directory: string, name: string] {
  const start = path.search(/[^\\/:]*$/);
  return [path.slice(0, start), path.slice(start)];
}

export function joinPath(directory: string, name: string): string {
  return /(^|[\\/:])$/.test(directory) ? directory + name : `${directory}\\${name}`;
}

export function isDotEntry(name: string): boolean {
  return name === "." || name === "..";
}

export function splitName(name: string): [base: string, extension: string] {
  const dot = name.indexOf(".");
  return dot < 0 || isDotEntry(name) ? [name, ""] : [name.slice(0, dot), name.slice(dot + 1)];
}

/** The new name that a pattern such as "*.BAK" gives to a file. */
export function applyPattern(pattern: string, name: string): string {
  const fill = (mask: string, old: string, length: number): string =>
    mask
      .replace(/\*.*/, "?".repeat(length))
      .slice(0, length)
      .replace(/\?/g, (_, index: number) => old[index] ?? "");
  const [baseMask, extensionMask] = splitName(upperCase(pattern));
  const [base, extension] = splitName(name);
  const newExtension = fill(extensionMask, extension, EXTENSION_LENGTH);
  return fill(baseMask, base, BASE_LENGTH) + (newExtension && `.${newExtension}`);
}

export function* isDirectory(dos: DosCalls, path: string): GuestTask<boolean> {
  if (hasWildcard(path)) return false;
  const full = yield* attempt(dos.fullPath(/(^|:)$/.test(path) ? `${path}.` : path));
  if (full === undefined) return false;
  if (/^.:\\$/.test(full)) return true;
  const attributes = yield* attempt(dos.attributes(full.replace(/\\$/, "")));
  return ((attributes ?? 0) & Attribute.Directory) !== 0;
}

/** A directory stands for all the files in it. */
export function* filePattern(dos: DosCalls, path: string): GuestTask<string> {
  return (yield* isDirectory(dos, path)) ? joinPath(path, "*.*") : path;
}

/** The matches, each with the pattern's directory in front. */
export function* expandPattern(dos: DosCalls, pattern: string, attributes = 0): GuestTask<string[]> {
  const [directory] = splitPath(pattern);
  const entries = yield* dos.find(pattern, attributes);
  return entries.filter(({ name }) => !isDotEntry(name)).map(({ name }) => directory + name);
}

/** A directory and all below it, each before its own subdirectories. */
export function* directoryTree(dos: DosCalls, top: string): GuestTask<string[]> {
  const tree = [top];
  for (const { name, attributes } of yield* dos.find(joinPath(top, "*.*"), EVERY_ENTRY)) {
    if (attributes & Attribute.Directory && !isDotEntry(name)) {
      for (const below of yield* directoryTree(dos, joinPath(top, name))) tree.push(below);
    }
  }
  return tree;
}
