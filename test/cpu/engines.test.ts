import anyTest, { type ExecutionContext } from "ava";
import { Flag, type Engine } from "../../src/cpu/cpu.js";
import { PollingSkipper } from "../../src/cpu/polling.js";
import { assemble, NASM, pcOf, runGuest } from "../support/guest.js";
import { testNeeding } from "../support/needs.js";
import { Random } from "../support/random.js";
import { BarePc } from "./bare.js";
import { EAGER, RELUCTANT, runRandomProgram } from "./random-programs.js";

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

const DATA = 0x2000;

/** Runs a program again and again on the interpreter, the baseline and regions, and compares their state and data. */
function agreeOn(t: ExecutionContext, source: string, prepare: (pc: BarePc, round: number) => void, rounds: number) {
  const machines = [{ engine: "interpreter" as const }, { tuning: RELUCTANT }, { tuning: EAGER }].map(
    (options) => new BarePc(source, options),
  );
  const differences = [];
  for (let round = 0; round < rounds; round++) {
    const [expected, ...others] = machines.map((pc) => {
      Object.assign(pc.cpu, { ip: 0x100, halted: false });
      prepare(pc, round);
      pc.run();
      return (
        JSON.stringify(pc.bus.states.save()) + Buffer.from(pc.bus.memory.readBytes(DATA << 4, 0x100)).toString("hex")
      );
    });
    if (others.some((other) => other !== expected)) differences.push(round);
  }
  t.deepEqual(differences, [], source);
  t.true((machines[2].cpu.compiler?.totals.regions ?? 0) > 0);
}

test("a REP does the same in bulk, whichever way it runs and however its operands overlap", (t) => {
  const operations = ["rep movs", "rep stos", "repe cmps", "repne cmps", "repe scas", "repne scas"];
  for (const instruction of operations.flatMap((name) => [`${name}b`, `${name}w`, `${name}d`])) {
    const prepare = ({ cpu, bus }: BarePc, round: number) => {
      const random = new Random(`${round}`);
      const variety = random.pick([2, 20, 256]);
      const bytes = Array.from({ length: 0x100 }, (_, at) => (variety === 20 ? +!random.below(20) : at % variety));
      bus.memory.writeBytes(DATA << 4, bytes);
      const di = 0x70 + random.below(16);
      Object.assign(cpu, { ds: DATA, es: DATA, di, si: di + random.below(21) - 10, cx: random.below(24) });
      Object.assign(cpu, { eax: random.pick([0, 1, 0x7f7e7d7c]), flags: random.pick([0, Flag.Direction]) });
    };
    agreeOn(t, `jmp short $+2\nnop\n${instruction}\nhlt`, prepare, 150);
  }
});

test("compiled code loads and stores 80-bit numbers and 64-bit integers as the x87 does", (t) => {
  const source = `
        fninit
        fld1
        fldpi
        fdivp               ; sets the precision flag, as any real program soon has
        fstp st0
        mov cx, 3
again:  fld tword [0]
        fld st0
        fstp tword [10h]
        fld tword [0]
        fadd st0, st0
        fstp tword [20h]
        fstp tword [30h]
        fild qword [0]
        fld st0
        fistp qword [40h]
        fmul dword [cs:third]
        frndint
        fxam
        fnstsw [60h]
        fistp qword [50h]
        loop again
        hlt
third:  dd 0.3333`;
  const prepare = ({ cpu, bus }: BarePc, round: number) => {
    const random = new Random(`${round}`);
    const anyWord = () => random.below(2 ** 32);
    const exponent = random.pick([0, 1, -1, 52, 53, 63, 64, 1022, 1023, 1024, -1022, -1023, -0x3fff, 0x4000]);
    bus.memory.write32(DATA << 4, random.pick([0, 0, 0x800, 0x400, -1, anyWord()]));
    bus.memory.write32((DATA << 4) + 4, random.pick([0, 1 << 31, -1, 1 << 21, anyWord() | (1 << 31), anyWord()]));
    bus.memory.write16((DATA << 4) + 8, 0x3fff + exponent + random.pick([0, 0x8000]));
    cpu.ds = DATA;
  };
  agreeOn(t, source, prepare, 400);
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
