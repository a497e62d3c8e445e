import { readFileSync } from "node:fs";
import { generateSdk } from "../../../src/sdk/sdk.js";
import { toolkit } from "../../../src/ts-bindings/toolkits/pcw/toolkit.js";
import { MICROSOFT_C, runMicrosoftTools } from "../../support/outside/microsoft-c.js";
import { shared, testNeeding } from "../../support/needs.js";
import { launch } from "./kit.js";

const MANUAL = shared("manuals/pcw.txt");

/** The manual's own slips that stop a compiler. */
const SLIPS: [RegExp, string][] = [
  [/for \(row=1,row </, "for (row=1;row <"],
  [/int row, col\s*\n/, "int row, col;\n"],
];

/** Each `main`, with the includes and declarations that stand before it. */
function examplesIn(manual: string): string[] {
  return [...manual.matchAll(/(?:void|int) main\s*\(\s*void\s*\)\s*\{/g)].map(({ index, 0: heading }) => {
    const start = manual.indexOf("\n", manual.lastIndexOf("Example", index));
    let end = index + heading.length;
    for (let depth = 1; depth > 0; end++) depth += Number(manual[end] === "{") - Number(manual[end] === "}");
    const source = SLIPS.reduce((text, [slip, mended]) => text.replace(slip, mended), manual.slice(start, end));
    return source.includes("pcwproto.h") ? source : `#include <pcwproto.h>${source}`;
  });
}

testNeeding(MANUAL, MICROSOFT_C)("the manual's complete examples compile, link and run", async (t) => {
  const examples = examplesIn(readFileSync(MANUAL.path, "latin1"));
  const sources = Object.fromEntries(examples.map((source, index) => [`E${index}.C`, `${source}\n`]));
  const commands = Object.keys(sources).map((name) => `CL /AM /Od ${name} /link PCW.LIB`);
  const { files } = await runMicrosoftTools(commands, { ...generateSdk(toolkit, "medium"), ...sources });
  t.true(examples.length >= 35);
  for (const [index, source] of examples.entries()) {
    const trace: string[] = [];
    const machine = await launch(t, files[`E${index}.EXE`], { trace: (line) => trace.push(line), speed: 2 });
    for (let keys = 0; machine.running && keys < 40; keys++) {
      await machine.runFor(2000);
      if (machine.running) await machine.keyboard.press("Space");
    }
    t.false(machine.running, source);
    t.true(
      trace.some((line) => line.startsWith("pcw ")),
      source,
    );
    t.deepEqual(
      trace.filter((line) => /^pcw (wframe|wexplode|wpush|wputs|wtitle|qputs)\(.* -> (0|0000:0000)$/.test(line)),
      [],
    );
    await machine.close();
  }
});
