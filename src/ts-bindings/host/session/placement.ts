// Finds room for the variables that a caller does not hold itself. TypeScript holds none, and a program lacks those
// that came after its SDK.
import { farPointer, linearOf, offsetOf, segmentOf, type FarPointer } from "../../../bus/address.js";
import { advance } from "../../types/guest.js";
import type { SavedHostCalls, SavedSession } from "../stored/saved.js";
import { storedVariables, type AnyToolkit } from "../toolkit.js";
import { RESULT_TEXT } from "../variables.js";
import { Session, type Layer } from "./session.js";

/** RAM below the system BIOS. A Turbo Pascal program leaves DOS no memory to give. */
const SPARE = { segment: 0xfc00, size: 0x2000 };

/** The first gap between the blocks that sessions have there, or 0. */
function allocateSpare({ sessions }: SavedHostCalls, owner: SavedSession, size: number): FarPointer {
  const taken = sessions.flatMap(({ blocks }) => [...blocks]).filter(([at]) => segmentOf(at) === SPARE.segment);
  let start = 0;
  for (const [at, block] of taken.sort(([one], [other]) => one - other)) {
    if (offsetOf(at) - start >= size) break;
    start = offsetOf(at) + block.size;
  }
  if (start + size > SPARE.size) return 0;
  owner.blocks.set(farPointer(SPARE.segment, start), { size, fromProgram: false });
  return farPointer(SPARE.segment, start);
}

/** Gives the new variables their first values, and with `unset` all of them. False if there is no room. */
export function placeVariables(layer: Layer, toolkit: AnyToolkit, saved: SavedSession, unset: boolean): boolean {
  const { guest, heap } = new Session(layer, saved, {});
  // Pascal takes a string result in a buffer of its own.
  const variables = storedVariables(toolkit).filter(([name]) => name !== RESULT_TEXT || !saved.dialect.pascalData);
  const missing = new Set(variables.filter(([name]) => !saved.variables.has(name)));
  const size = [...missing].reduce((sum, [, { type }]) => sum + type.size(saved.dialect), 0);
  const inSpare = (): FarPointer => allocateSpare(layer.saved, saved, size);
  const fromDos = (): FarPointer => heap.allocateFromDos(size);
  // A program keeps all the DOS memory that it had under an older release, so long as the spare lasts.
  let next = size === 0 ? 0 : saved.module === 0 ? fromDos() || inSpare() : inSpare() || fromDos();
  if (size > 0 && next === 0) return false;
  for (const entry of variables) {
    const [name, { type, initial }] = entry;
    if (missing.has(entry)) {
      saved.variables.set(name, next);
      next = advance(next, type.size(saved.dialect));
    } else if (!unset) continue;
    const at = saved.variables.get(name) ?? 0;
    guest.memory.fill(linearOf(at), type.size(saved.dialect), 0);
    if (initial !== undefined) type.store(guest, at, initial);
  }
  return true;
}
