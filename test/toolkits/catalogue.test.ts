// What must hold for every toolkit.
import test from "ava";
import { existsSync, readFileSync } from "node:fs";
import { listToolkits, loadAllToolkits } from "../../src/cli/toolkit-listing.js";
import { headersOf, unitOf } from "../../src/sdk/outline.js";
import { referencePage } from "../../src/sdk/reference-page.js";
import { COMPANIONS } from "../../src/ts-bindings/toolkits/companions.js";
import { FREE_PASCAL } from "../support/outside/free-pascal.js";
import { NASM } from "../support/guest.js";
import { MICROSOFT_C } from "../support/outside/microsoft-c.js";
import { shared, testNeeding } from "../support/needs.js";
import { buildWithC, buildWithNasm, buildWithPascal } from "../support/toolkits.js";

const API = shared("api");
const toolkits = await loadAllToolkits();
const companions = await loadAllToolkits(COMPANIONS);

for (const { name, names } of await listToolkits()) {
  testNeeding(API)(`${name}: every name of the manual is declared`, (t) => {
    const rows = readFileSync(`${API.path}/${name}.tsv`, "utf8").trim().split("\n").slice(1);
    const documented = rows.map((row) => row.split("\t")).flatMap(([own, kind]) => (kind === "tool" ? [] : [own]));
    t.true(documented.length > 0);
    t.deepEqual(
      documented.filter((own) => !names.includes(own)),
      [],
    );
  });
}

for (const toolkit of [...toolkits, ...companions]) {
  test(`${toolkit.name}: the reference page is what \`npm run reference\` writes`, (t) => {
    t.is(
      readFileSync(`docs/toolkits/${toolkit.name}.md`, "utf8"),
      referencePage(toolkit, !companions.includes(toolkit)),
    );
  });
}

for (const toolkit of toolkits) {
  const { name } = toolkit;

  test(`${name}: its suite checks that every routine is called`, (t) => {
    const suite = `test/toolkits/${name}/${name}.test.ts`;
    t.true(existsSync(suite) && /toolkitTests\(|kit\.js"/.test(readFileSync(suite, "utf8")));
  });

  testNeeding(NASM, FREE_PASCAL)(`${name}: the NASM include and the Pascal unit build`, (t) => {
    t.notThrows(() => buildWithNasm(toolkit, "ret"));
    t.notThrows(() => buildWithPascal(toolkit, `uses ${unitOf(toolkit)}; begin end.`));
  });

  testNeeding(MICROSOFT_C)(
    `${name}: the headers compile beside the C library's, and every routine links`,
    async (t) => {
      const includes = ["stdio.h", "stdlib.h", "string.h", ...headersOf(toolkit)].map((file) => `#include <${file}>`);
      const routines = Object.entries(toolkit.routines).filter(
        ([own, { macro, hidden }]) => macro === undefined && !(hidden && toolkit.sdk?.cLeavesOut?.includes(own)),
      );
      const uses = routines.map(([own, { cName }]) => `  used = (long) ${cName ?? own};`);
      const source = [...includes, "long used;", "int main(void) {", ...uses, "  return 0;\n}\n"].join("\n");
      await t.notThrowsAsync(buildWithC(toolkit, source, { model: "large" }));
    },
  );
}
