// Paths of the host, and which file a path means however it is spelt.
import { isUtf8 } from "node:buffer";
import {
  accessSync,
  type BigIntStats,
  constants,
  lstatSync,
  readlinkSync,
  realpathSync,
  type Stats,
  statSync,
} from "node:fs";
import { basename, dirname, isAbsolute, join, resolve, sep } from "node:path";
import { ifPossible, succeeds } from "./errors.js";

/** Bytes only where the path is not UTF-8. */
export type HostPath = string | Buffer;

/** A host name or path with one character for each of its bytes, since names from old disks are often not UTF-8. */
export type RawName = string;

/** As many as Linux follows. */
const MOST_LINKS = 40;

export const toRaw = (path: HostPath): RawName => Buffer.from(path).toString("latin1");

/** Text where possible, because only for text does Node lift Windows' limit of 260 characters. */
export function fromRaw(raw: RawName): HostPath {
  const bytes = Buffer.from(raw, "latin1");
  return isUtf8(bytes) ? bytes.toString() : bytes;
}

export function siblingOf(path: HostPath, name: string): HostPath {
  return fromRaw(join(dirname(toRaw(path)), toRaw(name)));
}

/** What is at a path itself, be it a link. */
export function entryAt(path: HostPath): Stats | undefined {
  return lstatSync(path, { throwIfNoEntry: false });
}

export function isWritable(path: HostPath): boolean {
  return succeeds(() => accessSync(path, constants.W_OK));
}

/** The absolute path without links. The file need not exist, nor need what a link leads to. */
export function realPathOf(path: string, linksLeft = MOST_LINKS): string {
  const real = ifPossible(() => realpathSync.native(path));
  if (real !== undefined || dirname(path) === path) return real ?? resolve(path);
  const folder = realPathOf(dirname(path), linksLeft);
  const target = linksLeft > 0 ? ifPossible(() => readlinkSync(path)) : undefined;
  if (target === undefined) return join(folder, basename(path));
  return realPathOf(isAbsolute(target) ? target : folder + sep + target, linksLeft - 1);
}

export function identityOfStats({ dev, ino }: BigIntStats): string {
  return `${dev}:${ino}`;
}

/** Equal for all paths to one file or folder: through links of either kind, and in any case that the host accepts. */
export function identityOf(path: string): string {
  const stats = ifPossible(() => statSync(path, { bigint: true }));
  // Some network file systems number no file.
  if (stats?.ino) return identityOfStats(stats);
  const real = realPathOf(path);
  if (dirname(real) === real) return real;
  const ignoresSpelling = process.platform === "win32" || process.platform === "darwin";
  const name = ignoresSpelling ? basename(real).normalize().toUpperCase() : basename(real);
  return `${identityOf(dirname(real))}/${name}`;
}

/** Whether a path leads to anything below a folder. */
export function liesIn(path: string, folder: string): boolean {
  const wanted = identityOf(folder);
  for (let below = realPathOf(path); dirname(below) !== below; below = dirname(below)) {
    if (identityOf(dirname(below)) === wanted) return true;
  }
  return false;
}

/** Differs once a file has been written, replaced, made or removed. */
export function stampOf(path: HostPath): string {
  const stats = lstatSync(path, { bigint: true, throwIfNoEntry: false });
  return stats ? [identityOfStats(stats), stats.size, stats.mtimeNs, stats.ctimeNs].join() : "";
}
