import anyTest from "ava";
import type { Engine } from "../../src/cpu/cpu.js";
import { PollingSkipper } from "../../src/cpu/polling.js";
import { assemble, NASM, pcOf, runGuest } from "../support/guest.js";
import { testNeeding } from "../support/needs.js";
import { BarePc } from "./bare.js";
import { EAGER, runRandomProgram } from "./random-programs.js";

const test = testNeeding(NASM);
/** More with: REALMODE_SEEDS=5000 node scripts/test.js test/cpu/engines.test.ts */
const SEEDS = Number(process.env.REALMODE_SEEDS ?? 100);

anyTest("random programs that patch themselves and are interrupted end the same on both engines", (t) => {
  let compiledSteps = 0;
  for (let seed = 0; seed < SEEDS; seed++) {
    const compiled = runRandomProgram(seed, "auto");
    t.deepEqual(compiled.observed, runRandomProgram(seed, "interpreter").observed, `seed ${seed}`);
    compiledSteps += compiled.compiledSteps;
  }
  t.true(compiledSteps > 50 * SEEDS);
});

/** Adds `step` to AX 200 times over. */
const summing = (step: number) => `
        xor ax, ax
        mov cx, 200
again:  add ax, strict word ${step}
        loop again
        hlt`;

test("code that comes back to the same address is not compiled again", (t) => {
  const pc = new BarePc("", { tuning: EAGER });
  const overlays = [3, 5].map((step) => assemble(summing(step)));
  const sums = [0, 1, 0, 1, 0, 1].map((overlay) => (pc.load(overlays[overlay]), pc.run().ax));
  t.deepEqual(sums, [600, 1000, 600, 1000, 600, 1000]);
  const { regions } = pc.cpu.compiler?.totals ?? {};
  for (let round = 0; round < 50; round++) {
    pc.load(overlays[round & 1]);
    pc.run();
  }
  t.is(pc.cpu.compiler?.totals.regions, regions);
});

test("the cache makes room when more code has been compiled than it holds", (t) => {
  const pc = new BarePc("", { tuning: EAGER });
  const program = assemble(summing(0));
  const immediate = 6;
  for (let step = 1; step <= 1200; step++) {
    new DataView(program.buffer).setUint16(immediate, step, true);
    pc.load(program);
    t.is(pc.run().ax, (200 * step) & 0xffff);
  }
  t.true((pc.cpu.compiler?.totals.regions ?? 0) >= 1200);
});

test("a variable beside code, or an immediate that is patched all the time, does not cost a compilation each time", (t) => {
  const pc = new BarePc(
    `   mov cx, 5000
again:  mov [patched + 2], cx
        inc word [count]
        jmp patched
count:  dw 0
patched: add bx, strict word 0
        loop again
        mov ax, [count]
        hlt`,
    { tuning: EAGER },
  );
  t.like(pc.run(), { ax: 5000, bx: ((5000 * 5001) / 2) & 0xffff });
  t.true([1, 2, 3, 4].includes(pc.cpu.compiler?.totals.regions ?? 0));
});

test.serial("where WebAssembly may not be compiled, the interpreter runs alone", (t) => {
  const { Module } = WebAssembly;
  t.teardown(() => (WebAssembly.Module = Module));
  WebAssembly.Module = function () {
    throw new WebAssembly.CompileError("refused by the content security policy");
  } as never;
  const cpu = new BarePc(summing(3), { tuning: EAGER }).run();
  t.is(cpu.ax, 600);
  t.is(cpu.compiler?.totals.regions, 0);
});

const WAITS = {
  "the tick count in memory": "push 40h\npop es\nmov ax, [es:6Ch]\n.wait: cmp ax, [es:6Ch]\nje .wait",
  "the tick count from the BIOS": "xor ah, ah\nint 1Ah\nmov bx, dx\n.wait: xor ah, ah\nint 1Ah\ncmp bx, dx\nje .wait",
  "the vertical retrace": "mov dx, 3DAh\n.in: in al, dx\ntest al, 8\njnz .in\n.out: in al, dx\ntest al, 8\njz .out",
};

for (const [what, wait] of Object.entries(WAITS)) {
  test.serial(`polling ${what} is skipped, and ends at the same instruction`, async (t) => {
    const source = `mov si, 12\nagain:\n${wait}\ndec si\njnz again\nret`;
    const outcome = async (engine: Engine, skips: boolean) => {
      const { look } = PollingSkipper.prototype;
      if (!skips) PollingSkipper.prototype.look = () => {};
      const { machine } = await runGuest(source, { engine }).finally(() => (PollingSkipper.prototype.look = look));
      const { cpu, clock } = pcOf(machine).board;
      return { end: clock.now, skipped: (cpu as BarePc["cpu"]).polling.skipped };
    };
    const executed = await outcome("auto", false);
    for (const engine of ["auto", "interpreter"] as const) {
      const { end, skipped } = await outcome(engine, true);
      t.is(end, executed.end);
      t.true(skipped > end / 2, `${skipped} of ${end} ticks were skipped`);
    }
  });
}
