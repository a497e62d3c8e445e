import { RealmodeError } from "./errors.js";

/** Takes every step even if some fail, since one failure must not cost the work of the others. Then tells of them all. */
export async function attemptAll(steps: Iterable<() => unknown>): Promise<void> {
  const failures: unknown[] = [];
  for (const step of steps) await (async () => step())().catch((error: unknown) => failures.push(error));
  if (failures.length === 0) return;
  const expected = failures.filter((error) => error instanceof RealmodeError);
  if (failures.length === 1 || expected.length === 0) throw failures[0];
  const messages = failures.map((error) => (error instanceof RealmodeError ? error.message : String(error)));
  throw new RealmodeError([...new Set(messages)].join("; also, "), { cause: new AggregateError(failures) });
}
