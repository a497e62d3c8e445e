// The stored format of every part of the machine, by the name under which it is kept.
import { RealmodeError } from "../../base/errors.js";
import { checkShape, openStored, versionOf, type StoredFormat } from "../../base/stored/format.js";
import { DEVICE_PARTS } from "./devices.js";
import { DOS_PARTS } from "./dos.js";
import { DRIVER_PARTS } from "./drivers.js";
import { FREEDOS_PARTS } from "./freedos.js";
import { HOST_PARTS } from "./host.js";
import { PROCESSOR_PARTS } from "./processor.js";
import { SHELL_PARTS } from "./shell.js";
import { VIDEO_PARTS } from "./video.js";

export const PART_FORMATS = {
  ...PROCESSOR_PARTS,
  ...DEVICE_PARTS,
  ...VIDEO_PARTS,
  ...DRIVER_PARTS,
  ...DOS_PARTS,
  ...SHELL_PARTS,
  ...FREEDOS_PARTS,
  ...HOST_PARTS,
};

type Declared = {
  [Name in keyof typeof PART_FORMATS]: (typeof PART_FORMATS)[Name] extends StoredFormat<infer Value> ? Value : never;
};

declare module "../../base/state.js" {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- it only merges the two lists
  interface StoredParts extends Declared {}
}

export type Formats = Readonly<Record<string, StoredFormat>>;

export interface SavedParts {
  readonly parts: Record<string, unknown>;
  /** The version of each part's format. */
  readonly versions: Record<string, number>;
}

/** Checks a running machine's parts, so that nothing is written that could not be read again. */
export function stampParts(parts: Record<string, unknown>, formats: Formats): SavedParts {
  const versions: Record<string, number> = {};
  for (const [name, part] of Object.entries(parts)) {
    if (!Object.hasOwn(formats, name)) throw new Error(`the part "${name}" has no stored format`);
    checkShape(formats[name].shape, part, name);
    versions[name] = versionOf(formats[name]);
  }
  return { parts, versions };
}

/** The saved parts that `formats` has, migrated and checked. */
function open({ parts, versions }: SavedParts, formats: Formats): Record<string, unknown> {
  const names = Object.keys(parts).filter((name) => Object.hasOwn(formats, name));
  return Object.fromEntries(names.map((name) => [name, openStored(formats[name], parts[name], versions[name], name)]));
}

/** A machine lacks some, such as those of the video card that it does not have. */
export function openListedParts(saved: SavedParts): Partial<Declared> {
  return open(saved, PART_FORMATS);
}

/** The rest, whose formats the parts themselves have declared. */
export function openDeclaredParts(saved: SavedParts, formats: Formats): Record<string, unknown> {
  const unknown = Object.keys(saved.parts).find((name) => !Object.hasOwn({ ...PART_FORMATS, ...formats }, name));
  if (unknown === undefined) return open(saved, formats);
  throw new RealmodeError(`it holds a part "${unknown}" that this release lacks; upgrade realmode`);
}
