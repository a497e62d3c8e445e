import { cp437Byte, cp437Character } from "../base/cp437.js";
import type { DrivePath } from "./drive.js";

const STEM_LENGTH = 8;
const EXTENSION_LENGTH = 3;
const FORBIDDEN = '"*+,./:;<=>?[\\]|\x7f';
/** The lower-case letters whose capitals code page 437 also has. */
const LOWER_CASE = /[a-züéäåçæöñ]/g;
const DEVICE_NAME = /^(CON|AUX|PRN|NUL|CLOCK\$|COM[1-4]|LPT[1-3])(\.|$)/;

export function upperCaseName(name: string): string {
  return name.replace(LOWER_CASE, (letter) => letter.toUpperCase());
}

export function isNameCharacter(character: string): boolean {
  const byte = cp437Byte(character);
  return byte !== undefined && byte >= 0x20 && cp437Character(byte) === character && !FORBIDDEN.includes(character);
}

/** The parts before and after the last dot. */
export function splitName(name: string): [stem: string, extension: string] {
  const dot = name.lastIndexOf(".");
  return dot <= 0 ? [name, ""] : [name.slice(0, dot), name.slice(dot + 1)];
}

function joinName(stem: string, extension: string): string {
  return extension ? `${stem}.${extension}` : stem;
}

/** What DOS makes of one typed name: upper case, cut to 8.3. Undefined if it has wildcards or forbidden characters. */
export function toShortName(typed: string): string | undefined {
  const [stem, extension] = splitName(upperCaseName(typed));
  if (![...stem, ...extension].every(isNameCharacter) || !stem || stem.startsWith(" ")) return undefined;
  return fromPaddedName(toPaddedName(joinName(stem, extension)));
}

/** Whether a name may stand in a `DrivePath` as it is. */
export function isShortName(name: string): boolean {
  return toShortName(name) === name;
}

/** The eleven characters of an FCB or a directory entry: "A.C" gives "A       C  ". A `*` becomes a run of `?`. */
export function toPaddedName(name: string): string {
  if (name === "." || name === "..") return name.padEnd(STEM_LENGTH + EXTENSION_LENGTH);
  const pad = (part: string, length: number): string =>
    part.replace(/\*.*/s, "?".repeat(length)).slice(0, length).padEnd(length);
  const [stem, extension] = splitName(name);
  return pad(stem, STEM_LENGTH) + pad(extension, EXTENSION_LENGTH);
}

export function fromPaddedName(padded: string): string {
  // Not trimEnd: byte FFh decodes to a no-break space, which is a letter to DOS.
  const trim = (part: string): string => part.replace(/ +$/, "");
  return joinName(trim(padded.slice(0, STEM_LENGTH)), trim(padded.slice(STEM_LENGTH)));
}

/** Both arguments are padded names; a `?` in the pattern matches any character or the padding. */
export function matchesPadded(pattern: string, name: string): boolean {
  for (let at = 0; at < pattern.length; at++) if (pattern[at] !== "?" && pattern[at] !== name[at]) return false;
  return true;
}

/** The names in a path with either kind of slash, less any that would stay in place or lead upwards. */
export function pathNames(path: string): string[] {
  const names = path.replace(/^[a-z]:/i, "").split(/[/\\]/);
  return names.filter((name) => name !== "" && name !== "." && name !== "..");
}

/** Turns "src/main.c" into ["SRC", "MAIN.C"]. */
export function toDrivePath(path: string): DrivePath {
  return pathNames(path).map(upperCaseName);
}

export function formatPath(path: DrivePath): string {
  return path.join("\\");
}

/** The short name that differs from a long one in case alone, if there is one that a command line can reach. */
export function plainShortName(longName: string): string | undefined {
  const name = upperCaseName(longName.normalize("NFC"));
  return isShortName(name) && !name.includes(" ") && !DEVICE_NAME.test(name) ? name : undefined;
}

function aliasPart(part: string, length: number): string {
  const letters = [...upperCaseName(part.normalize("NFC").replace(/[ .]/g, ""))].slice(0, length);
  return letters.map((letter) => (isNameCharacter(letter) ? letter : "_")).join("");
}

/**
 * Gives the long names of one directory their short names: the name itself where it fits, else an alias such as
 * LONGNA~1.TXT. The result does not depend on the order of `longNames`, and avoids the short names that are taken.
 */
export function assignShortNames(
  longNames: Iterable<string>,
  isTaken: (shortName: string) => boolean = () => false,
  plainNameOf = plainShortName,
): Map<string, string> {
  const shortNames = new Map<string, string>();
  const given = new Set<string>();
  const offer = (longName: string, shortName: string | undefined): boolean => {
    if (shortName === undefined || given.has(shortName) || isTaken(shortName)) return false;
    given.add(shortName);
    shortNames.set(longName, shortName);
    return true;
  };

  const needAliases = [...new Set(longNames)].sort().filter((name) => !offer(name, plainNameOf(name)));
  // Counting on from the last number tried keeps a folder of thousands of like names linear.
  const lastNumbers = new Map<string, number>();
  for (const longName of needAliases) {
    const [longStem, longExtension] = splitName(longName);
    const stem = aliasPart(longStem, STEM_LENGTH - 2) || "_";
    const extension = aliasPart(longExtension, EXTENSION_LENGTH);
    for (let digits = 1, done = false; !done; digits++) {
      const start = stem.slice(0, STEM_LENGTH - 1 - digits);
      const family = `${start}.${extension}.${digits}`;
      let number = lastNumbers.get(family) ?? 10 ** (digits - 1) - 1;
      while (!done && number + 1 < 10 ** digits) done = offer(longName, joinName(`${start}~${++number}`, extension));
      lastNumbers.set(family, number);
    }
  }
  return shortNames;
}
