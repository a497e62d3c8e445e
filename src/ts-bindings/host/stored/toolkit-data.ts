// The state of a toolkit and the progress of its waits, held to the shapes that the toolkit declares.
import { messageOf, RealmodeError } from "../../../base/errors.js";
import { checkShape } from "../../../base/stored/format.js";
import { linearOf } from "../../../bus/address.js";
import type { Memory } from "../../../bus/memory.js";
import { advance } from "../../types/guest.js";
import { POINTER_SIZE, readName } from "../module-record.js";
import { ownNameOf, storedVersionOf, type AnyToolkit } from "../toolkit.js";
import type { SavedHostCalls, SavedSession } from "./saved.js";

type Wait = NonNullable<SavedSession["scriptWait"]>;

function waitsOf({ waits, scriptWait }: SavedSession): Wait[] {
  return [...waits.values(), scriptWait].filter((wait): wait is Wait => typeof wait?.routine === "string");
}

/** A waiting call's frame still points at its routine's name. One that does not was jumped out of long ago. */
function nameWaits(toolkit: AnyToolkit, { waits }: SavedSession, memory: Memory): void {
  for (const [frame, wait] of waits) {
    if (wait.routine !== null) continue;
    const name = ownNameOf(toolkit, readName(memory, linearOf(memory.read32(linearOf(advance(frame, POINTER_SIZE))))));
    if (name !== undefined && toolkit.routines[name].step) wait.routine = name;
    else waits.delete(frame);
  }
}

function migrate(toolkit: AnyToolkit, saved: SavedSession): void {
  const [from, to] = [saved.version, storedVersionOf(toolkit)];
  if (from > to) throw new Error(`it is in version ${from}, and this ${toolkit.name} reads up to ${to}`);
  for (const { state, progress = {} } of toolkit.stored?.migrations?.slice(from - 1) ?? []) {
    if (state) saved.state = state(saved.state as never);
    for (const wait of waitsOf(saved).filter(({ routine }) => Object.hasOwn(progress, routine))) {
      wait.progress = progress[wait.routine](wait.progress as never);
    }
  }
  // Version 1 has always let a toolkit gain fields without a migration.
  if (from === 1 || from < to) saved.state = { ...toolkit.state?.(), ...(saved.state as object) };
  saved.version = to;
}

/** Throws an error that names the first field at fault. What has no declared shape passes. */
export function checkToolkitData({ name, stored, routines }: AnyToolkit, saved: SavedSession): void {
  if (stored?.state) checkShape(stored.state, saved.state, `${name}.state`);
  for (const { routine, progress } of waitsOf(saved)) {
    const declared = Object.hasOwn(routines, routine) ? routines[routine] : undefined;
    if (!declared?.step) throw new Error(`${name} has no waiting routine ${routine}`);
    if (declared.progress) checkShape(declared.progress, progress, `${name}.${routine}`);
  }
}

function checkHandlers({ name, handlers = {} }: AnyToolkit, saved: SavedSession, { entries }: SavedHostCalls): void {
  const used = [
    ...saved.alarms.keys(),
    ...entries.flatMap((entry) => (entry?.session === saved.id ? [entry.handler] : [])),
  ];
  const lost = used.find((handler) => !Object.hasOwn(handlers, handler));
  if (lost !== undefined) throw new Error(`${name} has no handler ${lost}`);
}

/** Brings a restored session up to its toolkit's version, and checks it. */
export function openToolkitData(toolkit: AnyToolkit, saved: SavedSession, layer: SavedHostCalls, memory: Memory): void {
  try {
    nameWaits(toolkit, saved, memory);
    migrate(toolkit, saved);
    checkToolkitData(toolkit, saved);
    checkHandlers(toolkit, saved, layer);
  } catch (cause) {
    const reason = messageOf(cause);
    throw new RealmodeError(`the saved state of the toolkit ${toolkit.name} cannot be used: ${reason}`);
  }
}
