// The expected values are those of Microsoft's Mouse Programmer's Reference.
import test from "ava";
import { linear } from "../../src/bus/address.js";
import { MouseButton, type MouseReport } from "../../src/mouse/mouse.js";
import { callInterrupt } from "../../src/services/tasks.js";
import { runTask } from "../support/guest-task.js";
import { assemble, launch, launchGuest, NASM, pcOf, runGuest } from "../support/guest.js";
import { external, testNeeding } from "../support/needs.js";
import { testProbeAgainstDosbox } from "../support/probe.js";

const FREEDOS = external("images/freedos722.img");
const BUFFER_SEGMENT = 0x8000;

async function start(mode = 3, options = {}) {
  const machine = await launch({ drives: { C: {} }, ...options });
  await machine.exec("rem");
  const { mouse, videoBios, board } = pcOf(machine);
  videoBios.setMode(mode);
  const call = (ax: number, bx = 0, cx = 0, dx = 0, others = {}) => mouse.call({ ax, bx, cx, dx, ...others });
  const settle = () => machine.waitFor(() => !mouse.busy);
  const position = async () => (await settle(), [call(3).cx, call(3).dx]);
  call(0);
  return { machine, mouse, videoBios, memory: board.memory, call, settle, position };
}

testProbeAgainstDosbox("the driver answers and draws as DOSBox's does", "test/mouse/probe.com");

test("X runs to 639 in steps of two in narrow modes, text snaps to cells, and a mode change resets it", async (t) => {
  const { videoBios, call, position } = await start();
  const expected: [mode: number, corner: number[], inside: number[]][] = [
    [3, [632, 192], [104, 72]],
    [1, [624, 192], [96, 72]],
    [4, [638, 199], [110, 77]],
    [0x13, [638, 199], [110, 77]],
    [0x12, [639, 479], [111, 77]],
    [0x103, [799, 599], [111, 77]],
  ];
  for (const [mode, corner, inside] of expected) {
    call(7, 0, 0, 50);
    videoBios.setMode(mode);
    call(4, 0, 2000, 2000);
    t.deepEqual(await position(), corner);
    call(4, 0, 111, 77);
    t.deepEqual(await position(), inside);
  }
});

test("the hand points at cells and pixels", async (t) => {
  const { mouse, videoBios, position, call } = await start();
  videoBios.fonts.setCellHeight(8);
  mouse.moveToCell(79, 49);
  t.deepEqual(await position(), [632, 392]);
  videoBios.setMode(0x13);
  mouse.moveToPixel(100, 50);
  t.deepEqual(await position(), [200, 50]);
  call(7, 0, 0, 2559);
  mouse.moveToPixel(160, 50);
  t.deepEqual(await position(), [1280, 50]);
});

test("mickeys, their ratio, the sensitivity and acceleration", async (t) => {
  const { mouse, call, position, memory } = await start(0x12);
  mouse.moveBy(10, -9);
  mouse.moveBy(0, -1);
  t.deepEqual(await position(), [330, 235]);
  t.like(call(0x0b), { cx: 10, dx: 0xfff6 });
  t.like(call(0x0b), { cx: 0, dx: 0 });
  call(0x0f, 0, 16, 4);
  mouse.moveBy(10, 10);
  t.deepEqual(await position(), [335, 255]);
  call(0x1a, 100, 25, 50);
  mouse.moveBy(10, 10);
  t.deepEqual(await position(), [345, 265]);
  const { es, si } = call(0x2c);
  const profiles = memory.readBytes(linear(es, si), 0x144);
  profiles[4 + 4 * 32 + 32] = 0x30;
  memory.writeBytes(linear(BUFFER_SEGMENT, 0), profiles);
  t.is(call(0x2b, 2, 0, 0, { es: BUFFER_SEGMENT }).ax, 0);
  mouse.moveBy(10, 0);
  t.deepEqual(await position(), [375, 265]);
});

test("presses and releases are counted where they happen", async (t) => {
  const { mouse, call, settle } = await start();
  for (const column of [1, 2]) {
    mouse.moveToCell(column, 3);
    mouse.setButton(MouseButton.Right, true);
    mouse.moveToCell(column + 10, 4);
    mouse.setButton(MouseButton.Right, false);
  }
  mouse.setButton(MouseButton.Middle, true);
  await settle();
  t.like(call(5, 1), { ax: 4, bx: 2, cx: 16, dx: 24 });
  t.like(call(6, 1), { ax: 4, bx: 2, cx: 96, dx: 32 });
  t.deepEqual([call(5, 1).bx, call(5, 0).bx, call(5, 2).bx], [0, 0, 1]);
});

test("the cursor follows the hand, keeps to its page and leaves the exclusion area", async (t) => {
  const { machine, mouse, call, settle, memory } = await start();
  const attributeAt = (column: number) => machine.screen.cell(column, 0).attribute;
  call(1);
  call(0x10, 0, 80, 0, { si: 160, di: 7 });
  mouse.moveToCell(9, 0);
  await settle();
  t.is(attributeAt(9), 0x70);
  mouse.moveToCell(10, 0);
  await settle();
  t.deepEqual([attributeAt(9), attributeAt(10)], [7, 7]);
  call(1);
  t.is(attributeAt(10), 0x70);
  t.is(
    mouse.withCursorLifted(() => attributeAt(10)),
    7,
  );
  call(0x1d, 1);
  t.deepEqual([attributeAt(10), memory.read8(0xb9000 + 21)], [7, 0x70]);
  call(0x1d, 0);
  call(0x0a, 1, 2, 5);
  t.deepEqual([attributeAt(10), machine.screen.cursor], [7, { x: 10, y: 0 }]);
});

test("the arrow is drawn in each kind of graphics memory, and is cut at the edge", async (t) => {
  for (const [mode, white] of [
    [6, 1],
    [0x12, 15],
    [0x13, 15],
    [0x101, 15],
  ]) {
    const { machine, mouse, call, settle } = await start(mode);
    const { width, height } = machine.screen.mode;
    const empty = await machine.screen.png();
    call(1);
    mouse.moveToPixel(width - 4, height - 5);
    await settle();
    const row = [-4, -3, -2, -1].map((x) => machine.screen.pixel(width + x, height - 3).colour);
    t.deepEqual(row, [0, white, white, 0]);
    t.is(machine.screen.pixel(0, height - 1).colour, 0);
    call(2);
    t.deepEqual(await machine.screen.png(), empty);
  }
});

test("the cursor in four colours, in mode X and on a Hercules card", async (t) => {
  const cga = await start(4);
  const modeX = await start(0x13);
  const hercules = await start(7, { video: "hercules" });
  const portsOf = ({ machine }: typeof cga) => pcOf(machine).board.ports;
  for (const [port, value] of [
    [0x3c4, 0x0604],
    [0x3d4, 0x0014],
    [0x3d4, 0xe317],
  ])
    portsOf(modeX).write16(port, value);
  portsOf(hercules).write8(0x3bf, 1);
  portsOf(hercules).write8(0x3b8, 0x0a);
  [0x35, 0x2d, 0x2e, 7, 0x5b, 2, 0x57, 0x57, 2, 3].forEach((value, index) =>
    portsOf(hercules).write16(0x3b4, index | (value << 8)),
  );
  // The arrow's fifth row is 0111 1000, and in four colours a pixel takes two of those bits.
  for (const [{ machine, mouse, call, settle }, expected] of [
    [cga, [1, 3, 2, 0, 0, 0]],
    [modeX, [0, 15, 15, 15, 15, 0]],
    [hercules, [0, 1, 1, 1, 1, 0]],
  ] as const) {
    call(1);
    mouse.moveToPixel(101, 50);
    await settle();
    t.deepEqual(
      expected.map((_, x) => machine.screen.pixel(101 + x, 54).colour),
      [...expected],
    );
  }
});

test("saved state brings back the cursor, the ranges and the handlers", async (t) => {
  const { call, mouse, memory } = await start(0x12);
  const buffer = { es: BUFFER_SEGMENT };
  call(7, 0, -10 & 0xffff, 20);
  call(1);
  call(0x0c, 0, 0, 0xabcd, { es: 0x9876 });
  t.is(call(0x18, 0, 0x22, 0x1111, { es: 0x2222 }).ax, 0x18);
  memory.fill(linear(BUFFER_SEGMENT, 0), 1024, 0x55);
  call(0x16, 0, 0, 0, buffer);
  t.is(memory.read8(linear(BUFFER_SEGMENT, call(0x15).bx)), 0x55);
  call(0);
  t.is(call(0x19, 0, 0x22).cx, 0);
  call(0x17, 0, 0, 0, buffer);
  t.true(mouse.cursorVisible);
  t.like(call(0x31), { ax: 0xfff6, bx: 0, cx: 20, dx: 479 });
  t.like(call(0x14), { dx: 0xabcd, es: 0x9876 });
  t.like(call(0x19, 0, 0x22), { bx: 0x2222, cx: 0x22, dx: 0x1111 });
});

test("both buttons put the light pen down", async (t) => {
  const { machine, mouse, call, settle } = await start();
  const pens: number[][] = [];
  const readPen = () =>
    runTask(machine, function* () {
      const { ax, dx } = yield* callInterrupt(0x10, { ax: 0x0400, dx: 0 });
      pens.push([ax >> 8, dx]);
    });
  mouse.moveToCell(5, 6);
  mouse.setButton(MouseButton.Left, true);
  mouse.setButton(MouseButton.Right, true);
  await settle();
  await readPen();
  call(0x0e);
  await readPen();
  t.deepEqual(pens[0], [1, 0x0605]);
  t.is(pens[1][0], 0);
});

test("a disabled driver hears nothing", async (t) => {
  const { mouse, call, settle } = await start();
  const reports: MouseReport[] = [];
  mouse.observe((report) => reports.push(report));
  t.is(call(0x1f).ax, 0x1f);
  mouse.moveToCell(1, 1);
  await settle();
  call(0x20);
  mouse.moveToCell(2, 2);
  await settle();
  t.like(reports, [{ conditions: 1, x: 16, y: 16 }]);
  t.is(reports.length, 1);
});

test("no register values make the driver throw", async (t) => {
  const { mouse, settle, memory } = await start();
  const values = [0, 1, 3, 0x13, 0x7fff, 0x8000, 0xffff];
  let seed = 1;
  const next = () => (seed = (seed * 48271) % 0x7fffffff);
  const any = () => (next() % 3 ? values[next() % values.length] : next() & 0xffff);
  for (let round = 0; round < 3000; round++) {
    const ax = next() % 0x36;
    // Handlers would be called.
    if ([0x0c, 0x14, 0x18].includes(ax)) continue;
    mouse.call({ ax, bx: any(), cx: any(), dx: any(), si: any(), di: any(), es: BUFFER_SEGMENT });
    if (round % 100 === 0) memory.fill(linear(BUFFER_SEGMENT, 0), 0x10000, next());
    mouse.moveBy(any(), -any());
  }
  await t.notThrowsAsync(settle);
});

testNeeding(NASM)("handlers are called from an interrupt, one event at a time, with every register kept", async (t) => {
  const machine = await launchGuest(`
        xor ax, ax
        int 33h
        mov ax, 0Ch
        mov cx, 0Bh
        mov dx, handler
        int 33h
        mov ax, 18h
        mov cx, 42h
        mov dx, withCtrl
        int 33h
        mov bp, 1234h
spin:   cmp bp, 1234h
        je spin
        ret
withCtrl:
        or ah, 80h
handler:
        pusha
        push 8000h
        pop es
        mov di, [cs:next]
        mov bp, sp
%assign slot 0
%rep 8
        mov ax, [bp + slot]
        stosw
%assign slot slot + 2
%endrep
        mov ecx, 400000
.slow:  a32 loop .slow
        mov [cs:next], di
        add sp, 16
        retf
next:   dw 0`);
  await machine.runFor(50);
  const { mouse, board } = pcOf(machine);
  mouse.moveToCell(41, 13);
  mouse.setButton(MouseButton.Left, true);
  mouse.setButton(MouseButton.Left, false);
  mouse.setButton(MouseButton.Right, true);
  await machine.runFor(200);
  board.memory.write8(0x417, 0x04);
  mouse.setButton(MouseButton.Left, true);
  await machine.runFor(100);
  const calls = [0, 1, 2, 3, 4].map((index) => {
    const [di, si, , , bx, dx, cx, ax] = new Uint16Array(machine.readMemory(0x80000 + 16 * index, 16).buffer);
    return [ax, bx, cx, dx, si, di];
  });
  const place = [328, 104, 8, 8];
  t.deepEqual(calls, [
    [1, 0, ...place],
    [2, 1, ...place],
    [8, 2, ...place],
    [0x8042, 3, ...place],
    [0, 0, 0, 0, 0, 0],
  ]);
  t.true(machine.running);
});

testNeeding(FREEDOS)("the driver serves a DOS that was booted from a disk", async (t) => {
  const machine = await launch({ target: FREEDOS.path });
  await machine.play("{until A:\\>}edit{Enter}{until Utilities}{wait 500}");
  await machine.mouse.click("File");
  t.truthy(await machine.waitForText("Save as..."));
  await machine.close();
});

testNeeding(NASM)("MOUSE.COM takes the vector back, and BASIC's entry passes registers by reference", async (t) => {
  const { mouse } = await start();
  const files = {
    "MOUSE.COM": mouse.driverProgram,
    // Clears the vector.
    "CLEAR.COM": assemble("xor ax, ax\nmov ds, ax\nmov [33h * 4], ax\nmov [33h * 4 + 2], ax\nret"),
  };
  const source = `
        mov ax, 3533h
        int 21h
        add bx, 2
        mov [entry], bx
        mov [entry + 2], es
        push values
        push values + 2
        push values + 4
        push values + 6
        call far [entry]
        mov al, [values + 6]
        mov ah, 4Ch
        int 21h
entry:  dd 0
values: dw 3, 0, 0, 0`;
  t.is((await runGuest(source, { files, exec: ["CLEAR", "MOUSE", "GUEST"] })).exitCode, 96);
});
