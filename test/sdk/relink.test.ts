// A slice of `npm run relink`, and programs that an earlier release linked.
import test from "ava";
import { readFileSync } from "node:fs";
import { loadAllToolkits } from "../../src/cli/toolkit-listing.js";
import { checkProgram, guestProgram, trial, variantsOf } from "../relink/trials.js";
import { testNeeding } from "../support/needs.js";
import { COMPILERS } from "../support/outside/period-compilers.js";
import { RELEASED } from "./released.js";

const toolkits = await loadAllToolkits();

for (const { toolkit, program, source } of RELEASED) {
  test(`${toolkit}: a program that was linked against the first release runs`, (t) =>
    t.notThrowsAsync(checkProgram(readFileSync(program), source)));
}

for (const toolkit of toolkits) {
  test(`${toolkit.name} has a guest program`, (t) => {
    t.truthy(guestProgram(toolkit, COMPILERS.tc2) ?? guestProgram(toolkit, COMPILERS.tp4));
  });

  // The oldest Pascal, and C++, are the strictest.
  for (const tool of [COMPILERS.tp4, COMPILERS.tcpp1]) {
    testNeeding(tool)(`${toolkit.name} builds with ${tool.title}`, (t) =>
      t.notThrowsAsync(trial(toolkit, tool, variantsOf(tool).at(-1) ?? {})),
    );
  }
}
