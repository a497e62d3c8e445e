import type { ExecutionContext } from "ava";
import { readFileSync } from "node:fs";
import { toolkit } from "../../../src/ts-bindings/toolkits/wgt/toolkit.js";
import { FREE_PASCAL } from "../../support/outside/free-pascal.js";
import type { GuestOptions } from "../../support/guest.js";
import { MICROSOFT_C } from "../../support/outside/microsoft-c.js";
import { shared, testNeeding } from "../../support/needs.js";
import { buildWith, COMPILERS } from "../../support/outside/period-compilers.js";
import { buildWithC, buildWithPascal, FREEDOS, MODELS, screenOf } from "../../support/toolkits.js";
import { launch, openGraphics, sample, SAMPLES } from "./kit.js";

const MANUAL = shared("manuals/wgt.txt");
const source = (name: string) => readFileSync(`test/toolkits/wgt/${name}`, "latin1");

async function sceneInTypeScript(t: ExecutionContext) {
  const { kit, machine } = await openGraphics(t);
  const star = [50, 80, 0, 100, 20].map((x, index) => ({ x, y: [0, 90, 35, 35, 90][index], sx: 0, sy: 0 }));
  const spans = kit.create("wscanpoly");
  const [top, bot]: number[][] = [[], []];
  kit.wsetpalette(1, 1, [kit.create("color"), { r: 63, g: 40, b: 0 }]);
  kit.wfill_circle(20, 20, 15);
  kit.wsetcolor(15);
  kit.wputpixel(20, 20);
  kit.wsline(0, 199, 319, 120, top);
  kit.wsline(0, 199, 319, 199, bot);
  kit.wwarp(0, 319, top, bot, kit.wnewblock(0, 0, 40, 40));
  kit.wscan_convertpoly(star, 5, spans);
  kit.wdraw_scanpoly(100, 10, spans, (x1, x2, y) => {
    kit.wsetcolor(32 + (y % 8));
    kit.whline(x1, x2, y);
  });
  kit.wouttextxy(0, 104, null, "Name 1? Ada");
  return screenOf(machine);
}

async function sameAsTypeScript(t: ExecutionContext, program: Uint8Array, options: GuestOptions = {}) {
  const machine = await launch(t, program, options);
  await machine.play("{until Name 1?}Ada{Enter}");
  t.is((await machine.waitForExit()).exitCode, 0);
  t.deepEqual(await screenOf(machine), await sceneInTypeScript(t));
}

testNeeding(FREE_PASCAL)("Pascal and TypeScript give one screen", (t) =>
  sameAsTypeScript(t, buildWithPascal(toolkit, source("scene.pas"))),
);

testNeeding(FREE_PASCAL, FREEDOS)("a program runs under FreeDOS", (t) =>
  sameAsTypeScript(t, buildWithPascal(toolkit, source("scene.pas")), { freedos: true }),
);

for (const model of MODELS) {
  testNeeding(MICROSOFT_C)(`${model}-model C and TypeScript give one screen`, async (t) =>
    sameAsTypeScript(t, await buildWithC(toolkit, source("scene.c"), { model })),
  );
}

async function withTurboC(program: string) {
  return (await buildWith(COMPILERS.tc2, program, { toolkits: [toolkit] })).program;
}

const manualBuilds = [
  {
    need: MICROSOFT_C,
    title: "Microsoft C",
    build: (program: string) => buildWithC(toolkit, program, { model: "large" }),
  },
  { need: COMPILERS.tc2, title: "Turbo C", build: withTurboC },
];

for (const { need, title, build } of manualBuilds) {
  testNeeding(need, MANUAL)(`the calls in the manual's examples run, built with ${title}`, async (t) => {
    const manual = readFileSync(MANUAL.path, "latin1");
    const main = manual.slice(0, manual.lastIndexOf("WGTJOY.LIB"));
    const statements = main.match(/^[ \t]*(\w+ = )?(w|gettime|noclick)\w* ?\((?:[^;()]|\(\w+,\w+\))*\);/gm) ?? [];
    t.true(statements.length > 25);
    const program = `#include <wgt.h>
    block first, second, firstscr, pic, emsbl, mypicture, warp_block, mysprites[800], sprites[1001];
    wgtfont bigfont, myfont; color palette[256]; struct time time1, time2;
    int ok, years = 36, top[320], bot[320]; char name[] = "Ada", filename[13], legal_chars[] = "AB";
    int main(void) {
      vga256();
      first = wnewblock(0, 0, 319, 199); second = wnewblock(0, 0, 319, 199); firstscr = wnewblock(0, 0, 319, 199);
      ${statements.join("\n")}
      return wgetblockwidth(mypicture) + filename[0];
    }`;
    const machine = await launch(t, await build(program));
    await machine.play("?A{Enter}");
    t.is((await machine.waitForExit()).exitCode, 11 + 65);
  });
}

testNeeding(
  COMPILERS.tc2,
  MANUAL,
  SAMPLES,
)("the manual's animation player shows every frame", async (t) => {
  const player = /block buffer;.*?wfreeblock \(buffer\);/s.exec(readFileSync(MANUAL.path, "latin1"))?.[0];
  const program = `#include <wgt4.h>
    #include <wgtflic.h>
    int result;
    void play(void) { ${player} }
    int main(void) { vga256(); play(); return result; }`;
  const animation = sample("flc/2422.flc");
  let shown = 0;
  const trace = (line: string) => void (shown += Number(line.startsWith("wgt copyflic")));
  const machine = await launch(t, await withTurboC(program), { files: { "MYFLIC.FLC": animation }, trace });
  t.is((await machine.waitForExit()).exitCode, 0);
  t.is(shown, animation.readUInt16LE(6));
});
