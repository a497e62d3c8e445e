import test, { type ExecutionContext } from "ava";
import { readFileSync } from "node:fs";
import { generateSdk } from "../../../src/sdk/sdk.js";
import { toolkit } from "../../../src/ts-bindings/toolkits/cmm-stack/toolkit.js";
import { assemble, NASM, pcOf, type GuestOptions } from "../../support/guest.js";
import { MICROSOFT_C } from "../../support/outside/microsoft-c.js";
import { testNeeding } from "../../support/needs.js";
import { sketch } from "../../support/pixels.js";
import { buildWithC, FREEDOS, MODELS, screenOf, toolkitTests } from "../../support/toolkits.js";

const { open, launch } = toolkitTests(toolkit);
const NOT_ENOUGH_MEMORY = 8;
/** Exits with the length of its command tail. */
const CHILD = Uint8Array.of(0xa0, 0x80, 0x00, 0xb4, 0x4c, 0xcd, 0x21);

async function graphics(t: ExecutionContext) {
  const opened = await open(t);
  pcOf(opened.machine).videoBios.setMode(19);
  return opened;
}

test("pixels are combined", async (t) => {
  const { kit } = await graphics(t);
  const after = (change: (x: number, y: number) => void) => (
    kit.putpixel19(3, 4, 12),
    change(3, 4),
    kit.getpixel19(3, 4)
  );
  const mixes = [kit.addpixel19, kit.subpixel19, kit.andpixel19, kit.orpixel19, kit.xorpixel19];
  t.deepEqual(
    mixes.map((mix) => after((x, y) => mix(x, y, 250))),
    [6, 18, 8, 254, 246],
  );
  t.deepEqual([kit.notpixel19, kit.negpixel19].map(after), [243, 244]);
  t.is(kit.getpixel19(323, 3), 244);
});

test("bars, boxes, lines and images are drawn", async (t) => {
  const { kit, machine } = await graphics(t);
  const buffer = kit.allocsegment(1);
  kit.bar19(0, 0, 3, 2, 1);
  kit.xorbar19(2, 1, 2, 2, 3);
  kit.notbar19(0, 3, 2, 1);
  kit.box19(5, 0, 3, 4, 4);
  kit.xorbox19(7, 0, 3, 3, 1);
  kit.notbox19(11, 0, 3, 3);
  kit.line19(19, 1, 15, 0, 6);
  kit.getimage19(2, 0, 2, 2, buffer, 0);
  kit.putimage19(15, 2, buffer * 0x10000);
  kit.overimage19(18, 1, Uint8Array.of(2, 0, 2, 0, 7, 9, 9, 7), 9);
  t.deepEqual(sketch(machine, 0, 0, 20, 4), [
    "111..44511.***.66...",
    "1123.4.5.1.*.*...676",
    "..33.4.511.***.1...7",
    "**...444.......23...",
  ]);
  kit.freesegment(buffer);
  t.is(kit.allocsegment(1), buffer);
  kit.bar19(0, 0, 0xffff, 0xffff, 2);
  t.deepEqual([kit.getpixel19(319, 199), machine.readMemory(0x9ffff, 1)[0]], [2, 0]);
});

test("strings are measured, joined and converted", async (t) => {
  const { kit } = await open(t);
  const [text, counted] = [new Uint8Array(6), new Uint8Array(5)];
  t.is(kit.passtr(text, Uint8Array.of(2, 65, 66, 67)), 2);
  kit.strcat(text, "cd");
  kit.strpas(counted, text);
  t.deepEqual([kit.STRLEN(text), [...counted]], [{ ax: 4, bx: 4 }, [4, 65, 66, 99, 100]]);
});

test("random numbers are the original's", async (t) => {
  const { kit, machine } = await open(t);
  t.deepEqual(
    [1, 2, 3, 4].map(() => kit.rand().ax),
    [0x3619, 0x78e4, 0x211a, 0xe497],
  );
  kit.srand(0x62e9, 0x3619);
  t.deepEqual(kit.rand(), { ax: 0x78e4, bx: 0x78e4 });
  const ticks = Buffer.from(machine.readMemory(0x46c, 4));
  kit.randomize();
  const first = kit.rand();
  kit.srand(ticks.readUInt16LE(0), ticks.readUInt16LE(2));
  t.deepEqual(kit.rand(), first);
});

test("files are written, added to and read, and programs run", async (t) => {
  const { kit, machine } = await open(t, { files: { "IN.TXT": "abcdef", "CHILD.COM": CHILD } });
  const buffer = kit.allocsegment(8);
  t.is(await kit.readfile("IN.TXT", buffer, 1, 100), 6);
  t.deepEqual([await kit.writefile("IN.TXT", buffer, 3, 2), await kit.appendfile("IN.TXT", buffer, 1, 1)], [2, 1]);
  await kit.appendfile("NEW.TXT", buffer, 1, 3);
  t.deepEqual([await machine.files.readText("IN.TXT"), await machine.files.readText("NEW.TXT")], ["cda", "abc"]);
  await t.throwsAsync(kit.readfile("NONE", buffer, 0, 1), { message: /NONE does not exist/ });
  t.is(await kit.spawn("NONE.COM", "\0\r", 0), 2);
  t.is(await kit.spawn("CHILD.COM", "\x02 a\r", 0), 0);
  t.deepEqual([await kit.RESIZEMEM(buffer, 2), await kit.RESIZEMEM(buffer, 0xffff)], [0, NOT_ENOUGH_MEMORY]);
});

test("extended memory is allocated, locked, copied and freed", async (t) => {
  const { kit, machine } = await open(t);
  const buffer = kit.allocsegment(1);
  const version = await kit.XMSgetversion();
  t.true(version.ax >= 0x200 && version.dx === 1);
  const { dx: free = 0 } = await kit.XMSqueryfreeEMB();
  const { ax, dx: handle = 0 } = await kit.XMSallocateEMB(100);
  t.deepEqual([ax, await kit.XMSreallocateEMB(200, handle), (await kit.XMSqueryfreeEMB()).dx], [1, 1, free - 200]);
  kit.strcat(buffer * 0x10000, "data");
  t.is(await kit.XMSmoveEMB(1, 2, handle, buffer, 0, 0, 0, 4), 1);
  await kit.XMSlocalenableA20();
  const { dx: high = 0, bx: low = 0 } = await kit.XMSlockEMB(handle);
  t.is(Buffer.from(machine.readMemory(high * 0x10000 + low + 0x10002, 4)).toString(), "data");
  const { bx = 0, dx } = await kit.XMSgetEMBinfo(handle);
  t.deepEqual([bx >> 8, dx], [1, 200]);
  t.deepEqual([await kit.XMSfreeEMB(handle), await kit.XMSunlockEMB(handle), await kit.XMSfreeEMB(handle)], [0, 1, 1]);
});

test("the HMA, A20 and upper memory are taken and given back", async (t) => {
  const { kit } = await open(t);
  t.deepEqual([await kit.XMSrequestHMA(0xffff), await kit.XMSrequestHMA(0xffff), await kit.XMSreleaseHMA()], [1, 0, 1]);
  for (const [enable, disable] of [
    [kit.XMSlocalenableA20, kit.XMSlocaldisableA20],
    [kit.XMSglobalenableA20, kit.XMSglobaldisableA20],
  ]) {
    t.deepEqual([await enable(), await kit.XMSqueryA20(), await disable(), await kit.XMSqueryA20()], [1, 1, 1, 0]);
  }
  t.is((await kit.XMSrequestUMB(0xffff)).ax, 0);
  const { ax, bx = 0 } = await kit.XMSrequestUMB(16);
  t.deepEqual([ax, bx >= 0xc800, await kit.XMSreleaseUMB(bx), await kit.XMSreleaseUMB(bx)], [1, true, 1, 0]);
});

test("without a driver the version is 0", async (t) => {
  const { kit } = await open(t, { xms: false });
  t.deepEqual([(await kit.XMSgetversion()).ax, (await kit.XMSallocateEMB(1)).ax], [0, 0]);
});

/** The C-- include holds only bytes and jumps, so it can be respelled for NASM and called as C-- calls it. */
function includeForNasm(): string {
  return Buffer.from(generateSdk(toolkit, "small")["cmmstack.h--"])
    .toString("latin1")
    .replace(/\/\*.*?\*\/|^(inline|[{}]|\?.*)\r$/gm, "")
    .replace(/^(?:void|byte|word) (\w+) \(.*\)/gm, "$1:")
    .replace(/^\$/gm, "");
}

const STACK_SCENE = `
%macro stack 1-*
%rep %0 - 1
%rotate 1
        push    word %1
%endrep
%rotate 1
        call    %1
%endmacro
        mov     bp, sp
        mov     ax, 19
        int     10h
        stack   bar19, 10, 10, 12, 6, 4
        stack   rand
        shr     bx, 8
        stack   line19, 300, 150, 0, 0, bx
        stack   getimage19, 5, 5, 20, 10, ds, image
        stack   overimage19, 100, 20, image, 0
        mov     ax, cs
        mov     bx, 1000h
        call    RESIZEMEM
        stack   spawn, child, tail, 0
        mov     ah, 4Dh
        int     21h
        sub     bp, sp
        add     bp, ax
        mov     ax, child
        call    STRLEN
        lea     ax, [bp + 4C00h]
        add     ax, bx
        int     21h
child:  db      "CHILD.COM", 0
tail:   db      3, " /X", 13
image:  times   204 db 0
`;

async function sameAsTypeScript(t: ExecutionContext, program: Uint8Array, exitCode: number, options?: GuestOptions) {
  const { kit, machine } = await graphics(t);
  const buffer = kit.allocsegment(13);
  kit.bar19(10, 10, 12, 6, 4);
  kit.line19(300, 150, 0, 0, kit.rand().ax >> 8);
  kit.getimage19(5, 5, 20, 10, buffer, 0);
  kit.overimage19(100, 20, buffer * 0x10000, 0);
  const guest = await launch(t, program, { ...options, files: { "CHILD.COM": CHILD } });
  t.is((await guest.waitForExit()).exitCode, exitCode);
  t.deepEqual(await screenOf(guest), await screenOf(machine));
}

const throughInclude = (t: ExecutionContext, options?: GuestOptions) =>
  sameAsTypeScript(t, assemble(STACK_SCENE + includeForNasm()), " /X".length + "CHILD.COM".length, options);

testNeeding(NASM)("the C-- include and TypeScript give one screen", (t) => throughInclude(t));
testNeeding(NASM, FREEDOS)("a program runs under FreeDOS", (t) => throughInclude(t, { freedos: true }));

for (const model of MODELS) {
  testNeeding(MICROSOFT_C)(`${model}-model C and TypeScript give one screen`, async (t) =>
    sameAsTypeScript(t, await buildWithC(toolkit, readFileSync("test/toolkits/cmm-stack/scene.c"), { model }), 0),
  );
}
