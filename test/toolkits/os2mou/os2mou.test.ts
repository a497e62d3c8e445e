import test, { type ExecutionContext } from "ava";
import type { Machine } from "../../../src/scripting/machine.js";
import { toolkit } from "../../../src/ts-bindings/toolkits/os2mou/toolkit.js";
import { NASM, pcOf } from "../../support/guest.js";
import { testNeeding } from "../../support/needs.js";
import { buildWith, COMPILERS, runCompiler, sdkFiles } from "../../support/outside/period-compilers.js";
import { pictureAround, roll, SQUARE } from "../../support/pointer.js";
import { buildWithNasm, cBuilds, pascalBuild, sameScreenTests, toolkitTests } from "../../support/toolkits.js";

const tests = toolkitTests(toolkit);
const { open, launch } = tests;
const INVALID = 387;

function figure(call: (output: { value: number }, handle: number) => number): number {
  const output = { value: -1 };
  return call(output, 0) || output.value;
}

for (const prefix of ["Mou", "Mou16"] as const) {
  test(`${prefix}: settings are kept, and bad ones refused`, async (t) => {
    const { kit, machine } = await open(t);
    const [scale, place] = [kit.create("SCALEFACT"), kit.create("PTRLOC")];
    t.deepEqual([figure(kit[`${prefix}GetEventMask`]), figure(kit[`${prefix}GetDevStatus`])], [0, 0]);
    t.true([2, 3].includes(figure(kit[`${prefix}GetNumButtons`])));
    t.is(figure(kit[`${prefix}GetNumMickeys`]), Math.round(200 / 2.54));
    kit[`${prefix}GetScaleFact`](scale, 0);
    kit[`${prefix}GetPtrPos`](place, 0);
    t.deepEqual(
      [scale, place],
      [
        { rowScale: 16, colScale: 8 },
        { row: 12, col: 40 },
      ],
    );
    t.is(kit[`${prefix}SetScaleFact`]({ rowScale: 0, colScale: 1 }, 0), INVALID);
    t.is(kit[`${prefix}SetPtrPos`]({ row: 25, col: 0 }, 0), INVALID);
    t.is(kit[`${prefix}SetDevStatus`]({ value: 1 }, 0), INVALID);
    kit[`${prefix}SetScaleFact`]({ rowScale: 4, colScale: 2 }, 0);
    kit[`${prefix}SetPtrPos`]({ row: 1, col: 1 }, 0);
    await roll(machine, 4, 4);
    kit[`${prefix}GetPtrPos`](place, 0);
    t.deepEqual(place, { row: 2, col: 3 });
  });

  test(`${prefix}: the mask chooses events, which give the state of every button`, async (t) => {
    const { kit, machine } = await open(t);
    const [event, queue] = [kit.create("MOUEVENTINFO"), kit.create("MOUQUEINFO")];
    const read = async (wait = 0) => (
      await kit[`${prefix}ReadEventQue`](event, { value: wait }, 0),
      [event.fs, event.row, event.col]
    );
    kit[`${prefix}SetEventMask`]({ value: 0x06 }, 0);
    await machine.mouse.move({ x: 1, y: 2 });
    await machine.mouse.down();
    await machine.mouse.move({ x: 3, y: 4 });
    await machine.mouse.up();
    await machine.mouse.down({ button: "right" });
    kit[`${prefix}GetNumQueEl`](queue, 0);
    t.deepEqual([queue.cEvents, await read(), await read(), await read()], [3, [4, 2, 1], [2, 4, 3], [0, 4, 3]]);
    t.deepEqual([await read(), event.time], [[0, 0, 0], 0]);
    t.deepEqual((await Promise.all([read(1), machine.mouse.down()]))[0], [0x14, 4, 3]);
    t.true(event.time > 0 && event.time <= machine.time);
    kit[`${prefix}SetDevStatus`]({ value: kit.MOUSE_MICKEYS }, 0);
    await roll(machine, 5, 7);
    t.deepEqual(await read(), [0x0a, 7, 5]);
    await roll(machine, 5, 7);
    kit.MouFlushQue(0);
    t.deepEqual(await read(), [0, 0, 0]);
  });

  test(`${prefix}: the pointer is drawn outside the collision area only`, async (t) => {
    const { kit, machine } = await open(t);
    const drawn = () => machine.screen.text().includes("*");
    t.is(
      figure((handle) => kit.MouOpen(null, handle)),
      1,
    );
    kit.MouSetPtrShape(Uint8Array.of(0, 0, 0x2a, 0x4e), { cb: 4, col: 1, row: 1, colHot: 0, rowHot: 0 }, 0);
    t.false(drawn());
    kit.MouDrawPtr(0);
    t.true(drawn());
    kit[`${prefix}RemovePtr`]({ row: 10, col: 30, cRow: 12, cCol: 40 }, 0);
    t.false(drawn());
    await machine.mouse.move({ x: 41, y: 12 });
    t.true(drawn());
    kit.MouClose(0);
    t.false(drawn());
  });
}

test("an opened mouse reports every event, and a missing one is an error", async (t) => {
  const { kit } = await open(t);
  kit.MouOpen(null, { value: 0 });
  t.is(figure(kit.Mou16GetEventMask), 0x7f);
  const { kit: bare } = await open(t, { mouse: false });
  const read = await bare.MouReadEventQue(bare.create("MOUEVENTINFO"), { value: bare.MOU_WAIT }, 0);
  t.deepEqual([bare.MouOpen(null, { value: 0 }), bare.MouDrawPtr(0), read], [385, 385, 385]);
});

test("a graphics pointer is set and read back, and a short buffer is told the size", async (t) => {
  const { kit, machine } = await open(t);
  const [masks, shape] = [Uint8Array.of(0xff, 0xff, 0xc0, 0xc0), { cb: 4, col: 8, row: 2, colHot: 1, rowHot: 1 }];
  const [copy, read] = [new Uint8Array(4), kit.create("PTRSHAPE")];
  pcOf(machine).videoBios.setMode(0x12);
  kit.MouSetPtrShape(masks, shape, 0);
  kit.MouSetPtrPos({ row: 100, col: 100 }, 0);
  kit.MouDrawPtr(0);
  t.deepEqual(pictureAround(machine, 100, 100), SQUARE);
  t.deepEqual([kit.MouGetPtrShape(copy, read, 0), read.cb], [INVALID, 4]);
  t.deepEqual([kit.MouGetPtrShape(copy, read, 0), copy, read], [0, masks, shape]);
});

testNeeding(NASM)("the two event records lie as their manuals say", async (t) => {
  const source = `hostcall MouSetEventMask, mask, 0
    hostcall MouReadEventQue, wide, waits, 0
    hostcall Mou16ReadEventQue, narrow, waits, 0
    hostcall MouFlushQue, 0
    mov ah, 40h
    mov bx, 1
    mov cx, 28
    mov dx, wide
    int 21h
    ret
    mask: dd 4
    waits: dd 1
    wide: times 16 db 0FFh
    narrow: times 12 db 0FFh`;
  const machine = await launch(t, buildWithNasm(toolkit, source));
  await machine.mouse.click({ x: 3, y: 9 });
  const bytes = Buffer.from((await machine.waitForExit()).stdoutBytes);
  t.deepEqual(
    [0, 4, 8].map((at) => bytes.readUInt32LE(at)),
    [4, 9, 3],
  );
  t.deepEqual(
    [16, 22, 24, 26].map((at) => bytes.readUInt16LE(at)),
    [0, 9, 3, 0xffff],
  );
  t.true(bytes.readUInt32LE(18) > bytes.readUInt32LE(12));
});

const act = (machine: Machine) => machine.mouse.click({ x: 10, y: 4 });

/** Gives the exit status of a program that is clicked at column 10 of row 4. */
async function clicked(t: ExecutionContext, program: Uint8Array): Promise<number> {
  const machine = await launch(t, program);
  await act(machine);
  return (await machine.waitForExit()).exitCode;
}

for (const compiler of [COMPILERS.tc2, COMPILERS.qc2]) {
  testNeeding(compiler)(`${compiler.title}: a figure may be a USHORT or a ULONG`, async (t) => {
    const source = `#define INCL_MOU
      #include <os2.h>
      USHORT narrow[2] = { 9, 9 }, mask = MOUSE_BN1_DOWN, wait = MOU_WAIT;
      ULONG wide = 0xFFFFFFFFL;
      int main(void) {
        MOUEVENTINFO event;
        MouSetEventMask(&mask, 0);
        MouGetEventMask(narrow, 0);
        MouGetEventMask(&wide, 0);
        MouReadEventQue(&event, &wait, 0);
        return narrow[0] == mask && narrow[1] == 9 && wide == mask ? (int) (10 * event.col + event.row) : 0;
      }`;
    const { program, output } = await buildWith(compiler, source, { toolkits: [toolkit], model: "small" });
    t.notRegex(output, /warning/i);
    t.is(await clicked(t, program), 104);
  });
}

testNeeding(COMPILERS.tc2)("a program with Microsoft's own declarations gets the 16-bit routines", async (t) => {
  const source = `struct { unsigned state; unsigned long time; unsigned row, col, after; } event;
    extern unsigned far pascal MOUOPEN(char far *, unsigned far *), far pascal MOUREADEVENTQUE(void far *, unsigned far *, unsigned);
    unsigned handle, wait = 1;
    main() {
      MOUOPEN(0L, &handle);
      do MOUREADEVENTQUE(&event, &wait, handle); while (event.state != 4);
      return 10 * event.col + event.row + event.after;
    }`;
  t.is(await clicked(t, (await buildWith(COMPILERS.tc2, source, { toolkits: [toolkit] })).program), 104);
});

for (const assembler of [COMPILERS.masm, COMPILERS.tasm]) {
  testNeeding(assembler, COMPILERS.tc2)(
    `${assembler.title} calls MouReadEventQue as its manual binds it`,
    async (t) => {
      const source = `EXTRN MouSetEventMask:FAR, MouReadEventQue:FAR
      .MODEL LARGE
      .STACK
      .DATA
      event DW 5 DUP (0)
      events DW 4
      waits DW 1
      .CODE
      pass MACRO variable
        push ds
        mov ax, OFFSET DGROUP:variable
        push ax
      ENDM
      start: mov ax, DGROUP
        mov ds, ax
        pass events
        push bx
        call MouSetEventMask
        pass event
        pass waits
        push bx
        call MouReadEventQue
        mov al, BYTE PTR event + 8
        mov ah, 4Ch
        int 21h
      END start\n`.replaceAll("\n", "\r\n");
      const command = assembler === COMPILERS.masm ? "MASM MAIN;" : "TASM MAIN";
      const assembled = await runCompiler(assembler, [command], { ...sdkFiles([toolkit]), "MAIN.ASM": source });
      const { files } = await runCompiler(COMPILERS.tc2, ["TLINK MAIN,MAIN,,OS2MOU"], assembled.files);
      t.is(await clicked(t, files["MAIN.EXE"]), 10);
    },
  );
}

const PASCAL = `uses Os2Mou;
const
  Mask: ULONG = MOUSE_BN1_DOWN;
  Wait: ULONG = MOU_WAIT;
var
  Event: MOUEVENTINFO;
begin
  MouSetEventMask(Mask, 0);
  MouReadEventQue(Event, Wait, 0);
  MemW[$B800:160 * Event.row + 2 * Event.col] := $4E30 + Event.fs
end.`;
const C = `#define INCL_MOU
#define INCL_16
#include <os2.h>
main() {
  USHORT mask = MOUSE_BN1_DOWN, wait = MOU_WAIT;
  MOUEVENTINFO event;
  HMOU mouse;
  if (MouOpen(NULL, (PHMOU) &mouse) || mouse == FALSE) return (SHORT) 1;
  MouSetEventMask(&mask, mouse);
  MouReadEventQue(&event, &wait, mouse);
  ((PUSHORT) 0xB8000000L)[80 * event.row + event.col] = 0x4E30 + event.fs;
}`;

sameScreenTests(tests, { ...pascalBuild(toolkit, PASCAL), ...cBuilds(toolkit, C) }, act, async (kit, machine) => {
  const event = kit.create("MOUEVENTINFO");
  kit.MouSetEventMask({ value: kit.MOUSE_BN1_DOWN }, 0);
  await Promise.all([kit.MouReadEventQue(event, { value: kit.MOU_WAIT }, 0), act(machine)]);
  pcOf(machine).videoBios.writeCell(event.col, event.row, 0x30 + event.fs, 0x4e);
});
