// Expected values follow Intel's 387 programmer's reference and IEEE 754.
import test from "ava";
import fc from "fast-check";
import { Signal } from "../../src/base/events.js";
import { createBus } from "../../src/bus/bus.js";
import type { CpuModel } from "../../src/cpu/cpu.js";
import { Fpu } from "../../src/cpu/x87/fpu.js";
import { describeFpuInstruction } from "../../src/cpu/x87/mnemonics.js";

const ENCODINGS = new Map<string, [number, number]>();
for (let opcode = 0xdf; opcode >= 0xd8; opcode--) {
  for (let modrm = 0; modrm < 0x100; modrm++) {
    const form = describeFpuInstruction(opcode, modrm);
    if (form) ENCODINGS.set(`${form.mnemonic} ${form.registers}${form.size}`.trim(), [opcode, modrm]);
  }
}

const [INVALID, DENORMAL, ZERO_DIVIDE, OVERFLOW, UNDERFLOW, PRECISION, STACK_FAULT] = [1, 2, 4, 8, 16, 32, 64];
const [C0, C1, C2, C3] = [0x100, 0x200, 0x400, 0x4000];
const INDEFINITE = 0xffff_c000000000000000n;
const INFINITY = 0x7fff_8000000000000000n;

class Bench {
  bus = createBus();
  cpu = { ax: 0 };
  memory = Buffer.alloc(108);
  errors = 0;
  wide = false;
  fpu: Fpu;

  constructor(model: CpuModel = "386") {
    const errorLine = new Signal();
    errorLine.listen(() => this.errors++);
    this.fpu = new Fpu(this.bus, model, this.cpu, errorLine);
  }

  encoded(opcode: number, modrm: number) {
    if (modrm >= 0xc0) return this.fpu.executeRegister(opcode, modrm, 0x12345);
    const { memory, wide } = this;
    this.fpu.executeMemory(opcode, modrm, 0x12345, {
      check: (length) => {
        if (length > memory.length) throw new RangeError("fault");
      },
      read16: (at) => memory.readUInt16LE(at),
      read32: (at) => memory.readInt32LE(at),
      write16: (at, value) => memory.writeUInt16LE(value, at),
      write32: (at, value) => memory.writeInt32LE(value | 0, at),
      address: 0xabcde,
      wide,
    });
  }

  run(...lines: string[]) {
    for (const line of lines) this.encoded(...(ENCODINGS.get(line) as [number, number]));
    return this;
  }

  load(line: string, bits: bigint | number) {
    this.memory.set(Buffer.from(BigInt.asUintN(80, BigInt(bits)).toString(16).padStart(20, "0"), "hex").reverse());
    return this.run(line);
  }

  store(line: string) {
    this.memory.fill(0);
    this.run(line);
    return BigInt(`0x${Buffer.from(this.memory.subarray(0, 10)).reverse().toString("hex")}`);
  }

  push(...values: number[]) {
    for (const value of values) {
      this.memory.writeDoubleLE(value);
      this.run("fld qword");
    }
    return this;
  }

  pop() {
    return this.run("fstp qword").memory.readDoubleLE();
  }

  get status() {
    return Number(this.store("fnstsw word"));
  }
}

test("80-bit values keep every bit through loads, copies and stores", (t) => {
  const x87 = new Bench();
  const exponent = fc.oneof(fc.nat(0xffff), fc.constantFrom(0, 0x3c00, 0x3c01, 0x3fff, 0x403e, 0x43fe, 0x43ff, 0x7fff));
  const significand = fc.oneof(fc.bigInt(0n, 2n ** 64n - 1n), fc.constantFrom(2n ** 63n, 2n ** 64n - 2048n));
  const keeps = (top: number, rest: bigint) => {
    const bits = (BigInt(top) << 64n) | rest;
    x87.load("fld tword", bits).run("fld st0", "fld1", "fxch st1", "fchs", "fchs", "fnsave", "frstor");
    t.is(x87.store("fstp tword"), bits);
    x87.run("fninit");
  };
  fc.assert(fc.property(exponent, significand, keeps), { seed: 87, numRuns: 2000 });
});

test("64-bit integers keep every bit, also when added", (t) => {
  const x87 = new Bench();
  const keeps = (value: bigint) => {
    t.is(x87.load("fild qword", value).store("fistp qword"), BigInt.asUintN(64, value));
  };
  fc.assert(fc.property(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), keeps), { seed: 87, numRuns: 1000 });
  x87.load("fild qword", 2n ** 62n + 1n).run("fld1", "faddp st1,st0");
  t.is(x87.store("fistp qword"), 2n ** 62n + 2n);
});

test("packed decimals hold 18 digits and a sign", (t) => {
  const x87 = new Bench().load("fbld tword", 0x80_987654321098765432n).run("fld st0");
  t.is(x87.store("fistp qword"), BigInt.asUintN(64, -987654321098765432n));
  t.is(x87.store("fbstp tword"), 0x80_987654321098765432n);
  t.is(x87.push(1e18).store("fbstp tword"), INDEFINITE);
});

test("each CPU's coprocessor answers the usual detection", (t) => {
  const detect = (model: CpuModel) => {
    const x87 = new Bench(model).run("fninit");
    if ((x87.status & 0xff) !== 0 || (x87.store("fnstcw word") & 0x103fn) !== 0x3fn) return "none";
    if (x87.load("fldcw word", 0x37f).run("fndisi").store("fnstcw word") & 0x80n) return "8087";
    x87.run("fninit", "fld1", "fldz", "fdivp st1,st0", "fld st0", "fchs", "fcompp");
    return x87.status & C3 ? "287" : "387";
  };
  t.deepEqual((["8086", "186", "286", "386"] as const).map(detect), ["8087", "8087", "287", "387"]);
});

test("the four rounding modes apply to integers and to arithmetic", (t) => {
  const inEachMode = (use: (x87: Bench) => number) =>
    [0, 1, 2, 3].map((mode) => use(new Bench().load("fldcw word", 0x27f | (mode << 10))));
  const integer = (value: number) => (x87: Bench) => x87.push(value).run("fistp word").memory.readInt16LE();
  t.deepEqual(inEachMode(integer(2.5)), [2, 2, 3, 2]);
  t.deepEqual(inEachMode(integer(-3.5)), [-4, -4, -3, -3]);
  const [below, above] = [-0.33333333333333337, -0.3333333333333333];
  const third = (x87: Bench) => x87.push(1, -3).run("fdivp st1,st0").pop();
  t.deepEqual(inEachMode(third), [above, below, above, above]);
});

test("arithmetic has the range of the extended format", (t) => {
  const x87 = new Bench().push(2 ** 1000).run("fld st0", "fmul st0,st0", "fld st0");
  t.is(x87.store("fstp tword"), 0x47cf_8000000000000000n);
  t.is(x87.run("fdiv st0,st1").pop(), 2 ** 1000);
  t.is(x87.status & 0x3f, 0);
});

test("masked exceptions give their default results", (t) => {
  const cases: [number[], string[], bigint, number][] = [
    [[1, 0], ["fdivp st1,st0"], INFINITY, ZERO_DIVIDE],
    [[0, 0], ["fdivp st1,st0"], INDEFINITE, INVALID],
    [[-1], ["fsqrt"], INDEFINITE, INVALID],
    [[20000, 1], ["fscale"], INFINITY, OVERFLOW | PRECISION],
    [[-20000, 1], ["fscale"], 0n, UNDERFLOW | PRECISION],
    [[2 ** -1074], [], 0x3bcd_8000000000000000n, DENORMAL],
    [[1], ["fadd st0,st1"], INDEFINITE, INVALID | STACK_FAULT],
    [[1, 2, 3, 4, 5, 6, 7, 8], ["fld1"], INDEFINITE, INVALID | STACK_FAULT],
    [[1, 4], ["fdivp st1,st0"], 0x3ffd_8000000000000000n, 0],
  ];
  for (const [operands, lines, result, flags] of cases) {
    const x87 = new Bench().push(...operands).run(...lines);
    t.deepEqual([x87.status & 0xff, x87.store("fstp tword"), x87.errors], [flags, result, 0], `${operands} ${lines}`);
  }
  t.is(new Bench().push(1, 3).run("fdivp st1,st0").status & 0xff, PRECISION);
  t.is(new Bench().push(32768).store("fistp word"), 0x8000n);
});

test("an unmasked exception raises the error line once and leaves the operands", (t) => {
  const x87 = new Bench().load("fldcw word", 0x37b).push(5, 0).run("fdivp st1,st0", "fdivp st1,st0");
  t.is(x87.errors, 1);
  t.is(x87.status, 0xb084);
  t.deepEqual([x87.run("fnclex").status, x87.pop(), x87.pop()], [0x3000, 0, 5]);
});

test("unmasking a recorded exception raises the line, unless an 8087 has interrupts disabled", (t) => {
  const divide = (model: CpuModel) => new Bench(model).push(5, 0).run("fdivp st1,st0").load("fldcw word", 0x3fb);
  t.deepEqual([divide("386").errors, divide("8086").errors, divide("8086").run("fneni").errors], [1, 0, 1]);
});

test("an unmasked overflow stores nothing in memory and wraps the exponent in a register", (t) => {
  const x87 = new Bench().load("fldcw word", 0x377).push(1e300);
  t.is(x87.store("fstp dword"), 0n);
  t.is(x87.pop(), 1e300);
  t.is(x87.push(24577, 1).run("fscale").pop(), 2);
});

test("FXAM names each class", (t) => {
  const classOf = (bits: bigint) => new Bench().load("fld tword", bits).run("fxam").status & (C0 | C1 | C2 | C3);
  const values = [0n, 1n, 0x3fff_0000000000000001n, 0xbfff_8000000000000000n, INFINITY, INDEFINITE];
  t.deepEqual(values.map(classOf), [C3, C3 | C2, 0, C2 | C1, C2 | C0, C1 | C0]);
  t.is(new Bench().run("fxam").status, C3 | C0);
});

test("FPREM reports the quotient's low bits, and asks for more rounds when operands are far apart", (t) => {
  const near = new Bench().push(3, 20).run("fprem");
  t.deepEqual([near.status & (C0 | C1 | C2 | C3), near.pop()], [C0 | C3, 2]);
  t.is(new Bench().push(3, 20).run("fprem1").pop(), -1);
  const far = new Bench().push(7, 2 ** 200).run("fprem");
  t.truthy(far.status & C2);
  while (far.status & C2) far.run("fprem");
  t.is(far.pop(), Number(2n ** 200n % 7n));
});

test("the saved environment has the real-mode layout in both sizes", (t) => {
  const x87 = new Bench().run("fldz").push(Infinity, 1).run("fnstenv");
  t.is(x87.memory.toString("hex", 0, 14), "7f030028ff6345238715debc00a0");
  x87.wide = true;
  t.is(x87.run("fnstenv").memory.toString("hex", 8, 28), "ff63ffff4523ffff87150000debcffff00a00000");
});

test("a faulting operand changes nothing", (t) => {
  const x87 = new Bench().push(7);
  const before = structuredClone(x87.bus.states.save());
  x87.memory = Buffer.alloc(4);
  for (const line of ["fstp qword", "fld tword", "fadd qword", "fnsave"]) t.throws(() => x87.run(line));
  t.deepEqual(x87.bus.states.save(), before);
});

test("no instruction throws on any state, and a restored machine carries on alike", (t) => {
  const instruction = fc.tuple(
    fc.integer({ min: 0xd8, max: 0xdf }),
    fc.oneof(fc.nat(0xff), fc.integer({ min: 0xe0, max: 0xff })),
  );
  const state = fc.array(fc.oneof(fc.nat(0xff), fc.constantFrom(0, 0xff, 0x80, 0x7f, 0x3f)), {
    minLength: 94,
    maxLength: 94,
  });
  const pairs = (["8086", "386"] as const).map((model) => [new Bench(model), new Bench(model)]);
  const agree = (bytes: number[], program: [number, number][]) => {
    for (const [original, copy] of pairs) {
      original.memory.set(bytes);
      copy.memory.set(original.run("frstor").memory);
      copy.bus.states.restore(structuredClone(original.bus.states.save()));
      for (const x87 of [original, copy]) for (const encoding of program) x87.encoded(...encoding);
      t.deepEqual(copy.run("fnsave").memory, original.run("fnsave").memory);
    }
  };
  fc.assert(fc.property(state, fc.array(instruction, { minLength: 20 }), agree), { seed: 87, numRuns: 500 });
});
