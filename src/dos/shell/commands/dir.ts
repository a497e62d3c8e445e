import { hex } from "../../../base/numbers.js";
import { farPointer, linearOf } from "../../../bus/address.js";
import { Attribute, type DriveEntry } from "../../../drives/drive.js";
import type { GuestTask } from "../../../services/tasks.js";
import { attempt, driveLetter, driveNumber, inDsDx } from "../../calls.js";
import { CommandError, FILE_NOT_FOUND, INVALID_DRIVE, PRESS_ANY_KEY } from "../messages.js";
import { ATTRIBUTE_LETTERS, directoryTree, EVERY_ENTRY, isDirectory, isDotEntry } from "../files/paths.js";
import { joinPath, splitName, splitPath } from "../files/paths.js";
import { Area } from "../programs.js";
import { twoDigits } from "../prompt.js";
import { pageHeight, withCommas } from "../screen.js";
import type { Session } from "../session.js";
import type { Question, Reply } from "../state.js";
import { parseArguments } from "../syntax.js";

const SWITCH = /^(-?[PWSBLAO]|A:?(-?[DHSRA])*|O:?(-?[NESDG])*)$/;
const WIDE_COLUMNS = 5;
const WIDE_COLUMN_WIDTH = 16;
const SERIAL_NUMBER_FIELD = 2;

/** What follows each switch's letter, for the switches that are on. */
type Options = ReadonlyMap<string, string>;

const isFolder = (entry: DriveEntry): boolean => (entry.attributes & Attribute.Directory) !== 0;

const SORT_KEYS: Readonly<Record<string, (entry: DriveEntry) => string | number>> = {
  N: ({ name }) => splitName(name).join(" "),
  E: ({ name }) => splitName(name)[1],
  S: ({ size }) => size,
  D: ({ modified }) => modified,
  G: (entry) => Number(!isFolder(entry)),
};

function optionsOf(switches: string[]): Options {
  const options = new Map<string, string>();
  for (const text of switches) {
    if (text.startsWith("-")) options.delete(text[1]);
    else options.set(text[0], text.slice(1).replace(":", ""));
  }
  return options;
}

function select(entries: DriveEntry[], options: Options): DriveEntry[] {
  const terms = (text: string): RegExpExecArray[] => [...text.matchAll(/(-?)(\w)/g)];
  const wanted = terms(options.get("A") ?? "-H-S");
  const chosen = entries.filter(({ attributes }) =>
    wanted.every(([, not, letter]) => Boolean(attributes & ATTRIBUTE_LETTERS[letter]) !== Boolean(not)),
  );
  const order = options.has("O") ? terms(options.get("O") || "GN") : [];
  for (const [, descending, letter] of order.reverse()) {
    const key = SORT_KEYS[letter];
    chosen.sort((a, b) => (Number(key(a) > key(b)) - Number(key(a) < key(b))) * (descending ? -1 : 1));
  }
  return chosen;
}

function formatTimestamp(modified: number): string {
  const year = 1980 + (modified >>> 25);
  const date = [(modified >>> 21) & 15, (modified >>> 16) & 31, year % 100].map(twoDigits).join("-");
  const hour = (modified >>> 11) & 31;
  return date + `${hour % 12 || 12}:${twoDigits((modified >>> 5) & 63)}${hour < 12 ? "a" : "p"}`.padStart(8);
}

function entryLines(directory: string, entries: DriveEntry[], options: Options): string[] {
  const cased = (text: string): string =>
    options.has("L") ? text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase()) : text;
  if (options.has("B")) {
    const names = entries.map(({ name }) => name).filter((name) => !isDotEntry(name));
    return names.map((name) => cased(options.has("S") ? joinPath(directory, name) : name));
  }
  if (options.has("W")) {
    const cells = entries.map((entry) => cased(isFolder(entry) ? `[${entry.name}]` : entry.name));
    return Array.from({ length: Math.ceil(cells.length / WIDE_COLUMNS) }, (_, row) =>
      cells
        .slice(row * WIDE_COLUMNS, (row + 1) * WIDE_COLUMNS)
        .map((cell) => cell.padEnd(WIDE_COLUMN_WIDTH))
        .join("")
        .trimEnd(),
    );
  }
  return entries.map((entry) => {
    const [base, extension] = splitName(cased(entry.name));
    const size = isFolder(entry) ? " <DIR>".padEnd(14) : withCommas(entry.size).padStart(14);
    return `${base.padEnd(8)} ${extension.padEnd(3)}${size} ${formatTimestamp(entry.modified)}`;
  });
}

function totalLine(entries: DriveEntry[]): string {
  const bytes = entries.reduce((sum, { size }) => sum + size, 0);
  return `${String(entries.length).padStart(9)} file(s)${withCommas(bytes).padStart(15)} bytes`;
}

function* driveOf({ dos }: Session, path: string): GuestTask<number> {
  const drive = path[1] === ":" ? driveNumber(path) : yield* dos.currentDrive();
  if (drive < 0 || (yield* attempt(dos.currentDirectory(drive))) === undefined) throw new CommandError(INVALID_DRIVE);
  return drive;
}

function* volumeLines({ dos, memory, psp }: Session, drive: number): GuestTask<string[]> {
  const letter = driveLetter(drive);
  const entries = yield* dos.find(`${letter}:\\*.*`, Attribute.VolumeLabel);
  const label = entries.find(({ attributes }) => attributes & Attribute.VolumeLabel)?.name;
  const [base, extension] = splitName(label ?? "");
  const name = (base.padEnd(8) + extension).trimEnd();
  const lines = ["", ` Volume in drive ${letter} ${name ? `is ${name}` : "has no label"}`];
  const mediaId = farPointer(psp, Area.Scratch);
  if (yield* attempt(dos.checked({ ax: 0x6900, bx: drive + 1, ...inDsDx(mediaId) }))) {
    const serial = memory.read32(linearOf(mediaId) + SERIAL_NUMBER_FIELD);
    lines.push(` Volume Serial Number is ${hex(serial >>> 16, 4)}-${hex(serial & 0xffff, 4)}`);
  }
  return lines;
}

export function* vol(shell: Session, text: string): GuestTask<undefined> {
  const [path = ""] = parseArguments(text, 0, 1).words;
  yield* shell.printLine((yield* volumeLines(shell, yield* driveOf(shell, path))).join("\r\n"));
}

/** A name without a dot has any extension, and an extension alone has any name. */
function* searchOf({ dos }: Session, path: string): GuestTask<[directory: string, pattern: string]> {
  const [directory, name] = (yield* isDirectory(dos, path)) ? [path, "*"] : splitPath(path);
  if (!(yield* isDirectory(dos, directory))) throw new CommandError("Path not found");
  const pattern = name.includes(".") ? name.replace(/^\./, "*.") : `${name}.*`;
  return [yield* dos.fullPath(joinPath(directory, ".")), pattern];
}

function* printPage(shell: Session, lines: string[], paged: boolean): GuestTask<Question | undefined> {
  const count = paged ? pageHeight(shell.memory) : lines.length;
  yield* shell.print([...lines.slice(0, count), ""].join("\r\n"));
  if (count >= lines.length) return undefined;
  yield* shell.print(PRESS_ANY_KEY);
  return { wants: "key", memo: ["", ...lines.slice(count)] };
}

export function* dir(shell: Session, text: string, reply?: Reply): GuestTask<Question | undefined> {
  if (reply) return yield* printPage(shell, reply.memo, true);
  const { dos } = shell;
  const { words, switches } = parseArguments(`${shell.environment.get("DIRCMD") ?? ""} ${text}`, 0, 1, SWITCH);
  const options = optionsOf(switches);
  const [bare, recursive] = [options.has("B"), options.has("S")];
  const drive = yield* driveOf(shell, words[0] ?? "");
  const [top, pattern] = yield* searchOf(shell, words[0] ?? "");
  const parts = [bare ? [] : yield* volumeLines(shell, drive)];
  const listed: DriveEntry[][] = [];
  for (const directory of recursive ? yield* directoryTree(dos, top) : [top]) {
    const entries = select(yield* dos.find(joinPath(directory, pattern), EVERY_ENTRY), options);
    if (recursive && entries.length === 0) continue;
    if (!bare) parts.push(recursive ? ["", `Directory of ${directory}`, ""] : [` Directory of ${directory}`, ""]);
    parts.push(entryLines(directory, entries, options));
    if (!bare && entries.length > 0) parts.push([totalLine(entries)]);
    listed.push(entries);
  }
  const all = listed.flat();
  if (all.length === 0) {
    yield* printPage(shell, parts.flat(), false);
    throw new CommandError(FILE_NOT_FOUND);
  }
  if (!bare && recursive) parts.push(["", "Total files listed:", totalLine(all)]);
  if (!bare) parts.push([`${withCommas((yield* dos.freeSpace(drive)) ?? 0).padStart(32)} bytes free`]);
  return yield* printPage(shell, parts.flat(), options.has("P"));
}
