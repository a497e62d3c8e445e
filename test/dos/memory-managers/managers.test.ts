// The expected values are those of the XMS 3.0 and LIM EMS 4.0 specifications.
import test from "ava";
import { farPointer } from "../../../src/bus/address.js";
import type { Memory } from "../../../src/bus/memory.js";
import { callFar, callInterrupt, type GuestTask, type RegisterInputs } from "../../../src/services/tasks.js";
import { runTask } from "../../support/guest-task.js";
import { launch, NASM, runGuest } from "../../support/guest.js";
import { testNeeding } from "../../support/needs.js";
import { testProbeAgainstDosbox } from "../../support/probe.js";

const SEGMENT = 0x8000;
const BUFFER = SEGMENT * 16;
const FRAME = 0xe0000;
const PAGE = 0x4000;
const POINTERS = { ds: SEGMENT, si: 0, es: SEGMENT, di: 0x100 };

const words = (...values: number[]) => values.flatMap((value) => [value & 0xff, (value >> 8) & 0xff]);

async function inGuest(task: (memory: Memory) => GuestTask, options = {}) {
  await runTask(await launch({ drives: { C: {} }, ...options }), ({ memory }) => task(memory));
}

function* xms(ah: number, inputs: RegisterInputs = {}) {
  const { es, bx } = yield* callInterrupt(0x2f, { ax: 0x4310 });
  const results = yield* callFar(farPointer(es, bx), { ...POINTERS, ...inputs, ah });
  return { ...results, status: results.ax === 0 ? results.bx & 0xff : 0 };
}

function* ems(ax: number, inputs: RegisterInputs = {}) {
  const results = yield* callInterrupt(0x67, { ...POINTERS, ...inputs, ax });
  return { ...results, status: results.ax >> 8 };
}

testProbeAgainstDosbox("XMS answers as DOSBox's does", "test/dos/memory-managers/xms.com");
testProbeAgainstDosbox("EMS answers as DOSBox's does", "test/dos/memory-managers/ems.com");

test("XMS: the HMA has one owner, and A20 stays open while anyone wants it", (t) =>
  inGuest(function* (memory) {
    const statuses = [];
    for (const ah of [1, 1, 2, 2]) statuses.push((yield* xms(ah, { dx: 0xffff })).status);
    t.deepEqual(statuses, [0, 0x91, 0, 0x93]);
    const gate = [];
    for (const ah of [5, 5, 3, 6, 6, 4]) gate.push((yield* xms(ah), memory.a20));
    t.deepEqual(gate, [true, true, true, true, true, false]);
    t.is((yield* xms(0x11, { dx: 0x1234 })).status, 0xb2);
  }));

test("XMS: a block lies at its locked address, keeps its bytes when it moves, and reaches the HMA", (t) =>
  inGuest(function* (memory) {
    const { dx: handle } = yield* xms(9, { dx: 1 });
    yield* xms(9, { dx: 1 });
    memory.writeBytes(BUFFER, [...words(4, 0, 0, 16, SEGMENT, handle, 1020, 0), 1, 2, 3, 4]);
    yield* xms(0x0b);
    t.is((yield* xms(0x8f, { dx: handle, ebx: 4096 })).status, 0);
    const { dx, bx } = yield* xms(0x0c, { dx: handle });
    t.is((yield* xms(0x0a, { dx: handle })).status, 0xab);
    memory.writeBytes(BUFFER, words(4, 0, handle, 1020, 0, 0, 0x10, 0xffff));
    yield* xms(0x0b);
    t.false(memory.a20);
    yield* xms(5);
    t.deepEqual([memory.read32(dx * 0x10000 + bx + 1020), memory.read32(0x100000)], [0x04030201, 0x04030201]);
  }));

test("XMS is absent on an 8086", (t) =>
  inGuest(
    function* () {
      t.is((yield* callInterrupt(0x2f, { ax: 0x4300 })).ax, 0x4300);
    },
    { cpu: "8086" },
  ));

test("EMS: names, and the limits of allocation", (t) =>
  inGuest(function* (memory) {
    const { dx: total } = yield* ems(0x4200);
    const { dx: first } = yield* ems(0x4300, { bx: total - 1 });
    t.deepEqual([(yield* ems(0x4300, { bx: total + 1 })).status, (yield* ems(0x4300, { bx: 2 })).status], [0x87, 0x88]);
    const { dx: second } = yield* ems(0x4300, { bx: 1 });
    memory.writeBytes(BUFFER, Buffer.from("REALMODE"));
    t.is((yield* ems(0x5401)).status, 0xa0);
    yield* ems(0x5301, { dx: second });
    t.is((yield* ems(0x5301, { dx: first })).status, 0xa1);
    t.is((yield* ems(0x5401)).dx, second);
    t.is((yield* ems(0x5400)).ax, 3);
    t.is(memory.readString(BUFFER + 0x100 + 22, 8), "REALMODE");
    yield* ems(0x4700, { dx: first });
    t.is((yield* ems(0x4500, { dx: first })).status, 0x86);
  }));

test("EMS: moves report overlaps and bad regions", (t) =>
  inGuest(function* (memory) {
    const { dx: handle } = yield* ems(0x4300, { bx: 2 });
    yield* ems(0x4400, { dx: handle, bx: 0 });
    memory.write32(FRAME, 0x04030201);
    const expanded = (offset: number, page = 0) => [1, ...words(handle, offset, page)];
    const conventional = (segment: number, offset = 0) => [0, ...words(0, offset, segment)];
    const cases: [number, number[], number[], number][] = [
      [0x5700, expanded(0), expanded(2), 0x92],
      [0x5701, expanded(0), expanded(2), 0x97],
      [0x5700, expanded(0), conventional(0xe000, 2), 0x94],
      [0x5700, expanded(PAGE), expanded(0), 0x95],
      [0x5700, expanded(PAGE - 2, 1), expanded(0), 0x93],
      [0x5700, expanded(0, 2), expanded(0), 0x8a],
      [0x5700, expanded(0), conventional(0xffff, 14), 0xa2],
    ];
    for (const [ax, source, target, status] of cases) {
      memory.writeBytes(BUFFER, [...words(4, 0), ...source, ...target]);
      t.is((yield* ems(ax)).status, status);
    }
    t.deepEqual([...memory.readBytes(FRAME, 6)], [1, 2, 1, 2, 3, 4]);
  }));

test("no request makes a manager throw", (t) =>
  inGuest(function* (memory) {
    let seed = 1;
    const next = () => (seed = (seed * 48271) % 0x7fffffff);
    const any = () => (next() % 8 ? next() % 4 : next() & 0xffff);
    for (let round = 0; round < 4000; round++) {
      memory.writeBytes(BUFFER, words(...Array.from({ length: 12 }, any)));
      const [emsFunction, xmsFunction] = [0x40 + (next() % 0x20), next() % 0x14];
      // These would jump to, or write at, whatever the request names.
      if (emsFunction < 0x55 || emsFunction > 0x57)
        yield* ems((emsFunction << 8) | (next() % 4), { bx: any(), cx: any(), dx: any() });
      if (xmsFunction !== 0x0b) yield* xms(xmsFunction, { bx: any(), dx: any() });
    }
    t.is((yield* ems(0x4000)).status, 0);
  }));

testNeeding(NASM)("EMS: code runs from the page that is mapped, also through an alias and function 56h", async (t) => {
  const { exitCode } = await runGuest(`
%macro map 2
        mov ax, 4400h + %1
        mov bx, %2
        int 67h
%endmacro
        mov ah, 43h
        mov bx, 2
        int 67h
        push 0E000h
        pop es
        xor cl, cl
        map 0, 0
        mov dword [es:0], 0CB01C180h    ; add cl, 1; retf
        call 0E000h:0
        map 0, 1
        mov dword [es:0], 0CB02C180h
        call 0E000h:0
        map 1, 1
        mov byte [es:4002h], 4
        call 0E000h:0
        mov [request + 7], cs
        mov [request + 12], cs
        mov si, request
        mov ax, 5600h
        int 67h
        add cl, ah
        call 0E000h:0
        mov al, cl
        mov ah, 4Ch
        int 21h
request:
        dw 0, 0E000h
        db 1
        dw new, 0
        db 1
        dw old, 0
new:    dw 0, 0
old:    dw 1, 0`);
  t.is(exitCode, 1 + 2 + 4 + 1 + 4);
});
