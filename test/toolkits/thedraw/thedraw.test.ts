import test, { type ExecutionContext } from "ava";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { toolkit } from "../../../src/ts-bindings/toolkits/thedraw/toolkit.js";
import { NASM } from "../../support/guest.js";
import { compileWithMicrosoftC, MICROSOFT_C } from "../../support/outside/microsoft-c.js";
import { external, shared, testNeeding } from "../../support/needs.js";
import { buildWith, COMPILERS } from "../../support/outside/period-compilers.js";
import { buildWithC, buildWithNasm, MODELS, screenOf, toolkitTests } from "../../support/toolkits.js";

const { open, launch } = toolkitTests(toolkit);
const SAMPLES = shared("formats/samples/thedraw");
const ORIGINAL = external("DOS_Shareware_MyMenu/TDRAW/UNCRUN_N.OBJ");

/** Yellow on blue "Hi", a new line, blink, two spaces, three hearts, an unused code, and "!". */
const IMAGE = [14, 17, 0x48, 0x69, 24, 27, 25, 1, 26, 2, 3, 30, 0x21];
const OFFSET = 2 * 160 + 10;
const C_PROGRAM = `unsigned char image[] = {${IMAGE.join(",")}};
main() { uncrunch((char far *) image, (char far *) 0xB8000000L + ${OFFSET}, sizeof image); return 0; }`;

async function screenFromTypeScript(t: ExecutionContext) {
  const { kit, machine } = await open(t);
  kit.uncrunch(Uint8Array.from(IMAGE), 0xb8000000 + OFFSET, IMAGE.length);
  return screenOf(machine);
}

async function screenFromGuest(t: ExecutionContext, program: Uint8Array) {
  const machine = await launch(t, program);
  await machine.waitForExit();
  return screenOf(machine);
}

test("each code has its documented effect, and a row starts in the first one's column", async (t) => {
  const { kit, machine } = await open(t);
  kit.uncrunch(Uint8Array.from([...IMAGE, 26, 5]), 0xb8000000 + OFFSET, IMAGE.length + 2);
  t.is(machine.screen.text().trimEnd(), "\n\n     Hi\n       ♥♥♥!");
  t.deepEqual([machine.screen.cell(5, 2).attribute, machine.screen.cell(5, 3).attribute], [0x1e, 0x9e]);
});

test("the destination wraps within its segment", async (t) => {
  const { kit, machine } = await open(t);
  kit.uncrunch("ab", 0x8000fffe, 2);
  t.deepEqual([machine.readMemory(0x8fffe, 1)[0], machine.readMemory(0x80000, 1)[0]], [0x61, 0x62]);
});

testNeeding(SAMPLES)("the samples give the screens that the original gave", async (t) => {
  const { kit } = await open(t);
  const expected = JSON.parse(readFileSync(`${SAMPLES.path}/expected.json`, "utf8"));
  for (const [name, { screenSha256 }] of Object.entries<{ screenSha256: string }>(expected)) {
    const [image, screen] = [readFileSync(`${SAMPLES.path}/${name}`), new Uint8Array(4000)];
    kit.uncrunch(image, screen, image.length);
    t.is(createHash("sha256").update(screen).digest("hex"), screenSha256, name);
  }
});

testNeeding(NASM)("assembly and TypeScript give one screen", async (t) => {
  const source = `hostcall uncrunch, image, ds, ${OFFSET}, 0B800h, ${IMAGE.length}\nret\nimage: db ${IMAGE.join(",")}`;
  t.deepEqual(await screenFromGuest(t, buildWithNasm(toolkit, source)), await screenFromTypeScript(t));
});

for (const model of MODELS) {
  testNeeding(MICROSOFT_C)(`${model}-model C and TypeScript give one screen`, async (t) => {
    const program = await buildWithC(toolkit, `#include "uncrunch.h"\n${C_PROGRAM}`, { model });
    t.deepEqual(await screenFromGuest(t, program), await screenFromTypeScript(t));
  });
}

for (const compiler of [COMPILERS.tc2, COMPILERS.msc5]) {
  for (const [model, object] of [
    ["compact", "UNCRUN_N.OBJ"],
    ["large", "UNCRUN_F.OBJ"],
  ] as const) {
    testNeeding(compiler)(`${compiler.title} links ${object} with the original's kind of declaration`, async (t) => {
      const build = { toolkits: [toolkit], model, options: object, libraries: [] };
      const { program } = await buildWith(compiler, `extern int uncrunch();\n${C_PROGRAM}`, build);
      t.deepEqual(await screenFromGuest(t, program), await screenFromTypeScript(t));
    });
  }
}

testNeeding(MICROSOFT_C, ORIGINAL)("the original object file gives the same screen", async (t) => {
  const files = { "UNCRUN_N.OBJ": readFileSync(ORIGINAL.path) };
  const program = await compileWithMicrosoftC(C_PROGRAM, { files, options: "UNCRUN_N.OBJ" });
  t.deepEqual(await screenFromGuest(t, program), await screenFromTypeScript(t));
});
