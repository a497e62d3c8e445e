// How a file of an earlier release becomes one of this release.
import { isRecord } from "./plain-data.js";

export type Kind = "snapshot" | "recording";

type Fields = Record<string, unknown>;

/** Each function alters the content of one format into that of the next. */
export interface Upgrade {
  /** Also gets the machine with which a recording starts. */
  machine?(saved: Fields): void;
  recording?(saved: Fields): void;
}

/**
 * The first leads from format 1 to format 2. A new part, or a new field at the top of a part or of a toolkit's state,
 * needs none. Whatever else is added, renamed or given a new meaning needs one at the end of this list.
 */
const UPGRADES: readonly Upgrade[] = [];

export const VERSION = UPGRADES.length + 1;

export function upgrade(kind: Kind, content: unknown, version: number, upgrades = UPGRADES): void {
  const fields = content as Fields;
  for (const step of upgrades.slice(version - 1)) {
    step.machine?.(kind === "snapshot" ? fields : (fields.start as Fields));
    if (kind === "recording") step.recording?.(fields);
  }
}

/** Compares saved fields with those of a new machine. Any may be null, except a list or another collection. */
function checkTypes(fresh: unknown, saved: unknown, path: string): void {
  if (fresh === null || fresh === undefined) return;
  if (saved === null || saved === undefined) {
    const isCollection = typeof fresh === "object" && !isRecord(fresh);
    if (isCollection) throw new Error(`${path} is of the wrong type`);
    return;
  }
  if (Object.getPrototypeOf(fresh) !== Object.getPrototypeOf(saved)) throw new Error(`${path} is of the wrong type`);
  if (ArrayBuffer.isView(fresh) && ArrayBuffer.isView(saved) && fresh.byteLength > 0) {
    if (fresh.byteLength !== saved.byteLength) throw new Error(`${path} is of the wrong length`);
  }
  if (!isRecord(fresh) || !isRecord(saved)) return;
  for (const [name, field] of Object.entries(fresh)) {
    if (Object.hasOwn(saved, name)) checkTypes(field, saved[name], `${path}.${name}`);
  }
}

/** The saved parts that this release knows, each with a new machine's value for any field that it lacks. */
export function completeParts(fresh: Fields, saved: Fields): Fields {
  if (!isRecord(saved)) throw new Error("it has no parts");
  checkTypes(fresh, saved, "parts");
  const known = Object.entries(saved).filter(([name]) => Object.hasOwn(fresh, name));
  return Object.fromEntries(
    known.map(([name, part]) => [name, isRecord(part) ? { ...(fresh[name] as Fields), ...part } : part]),
  );
}
