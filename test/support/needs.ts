// What a suite may need beyond Node. A test whose needs are not met is skipped, and its title says what is missing.
import test from "ava";
import type { Need } from "./prerequisites.js";

export * from "./prerequisites.js";

/** Ava's `test`, or a stand-in that skips (in CI: fails) and names what is missing. */
export function testNeeding(...needs: Need[]) {
  const missing = needs.filter((need) => !need.present);
  if (missing.length === 0) return test;
  const reason = `needs ${missing.map((need) => need.description).join(", ")}`;
  const mustRun = process.env.CI && !missing.some((need) => need.optionalInCi);
  const declare = mustRun ? test : test.skip;
  const standIn = (title: string) => declare(`${title} [${reason}]`, (t) => t.fail(reason));
  return Object.assign(standIn, { serial: standIn }) as unknown as typeof test;
}
