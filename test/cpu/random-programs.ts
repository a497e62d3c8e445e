// Seeded random programs on a bare CPU with a timer, ports and a video card, for comparing the two engines.
import { createHash } from "node:crypto";
import { createBus, type Bus } from "../../src/bus/bus.js";
import type { Tuning } from "../../src/cpu/compiler/tuning.js";
import type { CpuModel, Engine } from "../../src/cpu/cpu.js";
import { Decoder, DECODER_REACH } from "../../src/cpu/decoder.js";
import { Instruction, isMemory, Operand, Register, Repeat } from "../../src/cpu/instruction.js";
import { MODELS } from "../../src/cpu/models.js";
import { Processor } from "../../src/cpu/processor.js";
import { createVideoAdapter } from "../../src/vga/adapter.js";

/** Compiles, merges and recompiles after a few runs, so that short programs meet all of it. */
export const EAGER: Tuning = {
  ticksAlone: 0,
  warm: 2,
  hot: 4,
  hotWhenOld: 4,
  coldShare: 4,
  mostSteps: 60,
  passagesBeforeMerging: 100,
  sampleSize: 40,
  mostMergedSteps: 400,
  passagesPerStep: 0,
  fallbacks: 6,
};

/** Compiles nothing, so that the baseline runs all that it can. */
export const RELUCTANT: Tuning = { ...EAGER, warm: 1e6, hot: 1e9, hotWhenOld: 1e9, fallbacks: 1e9 };
const TUNINGS = [EAGER, EAGER, { ...EAGER, warm: 10, hot: 60, hotWhenOld: 60, fallbacks: 40 }, RELUCTANT];

const CODE_SEGMENT = 0x1000;
const TIMER_VECTOR = 0x20;
const HANDLERS = 0xf_0000;
const TICKS = 30_000;
/** push bp / mov bp,sp / inc word [bp+2] / and byte [bp+7],FEh / pop bp / iret: steps over a fault, ends tracing. */
const FAULT_HANDLER = [0x55, 0x89, 0xe5, 0xff, 0x46, 0x02, 0x80, 0x66, 0x07, 0xfe, 0x5d, 0xcf];
const IRET = 0xcf;
const FAULTS = [0, 1, 5, 6, 12, 13];
const SEGMENTS = [0x2000, 0x2000, 0x3000, 0x3000, 0x9800, 0xa000, 0xb000, 0xf000, 0xffff, CODE_SEGMENT];
const EDGES = [0, 1, 2, -1, -2, 0x7f, 0x80, 0xff, 0x7fff, 0x8000, 0xffff, 0x7fff_ffff, 0x8000_0000];
const STRING_OPCODES = [0xa4, 0xa5, 0xa6, 0xa7, 0xaa, 0xab, 0xac, 0xad, 0xae, 0xaf];
/** cli; sti; std; cld; pushf / popf; push ss / pop ss; int 40h; in al,dx; out dx,al; push ds / pop es */
// prettier-ignore
const SYSTEM_IDIOMS = [
  [0xfa], [0xfb], [0xfd], [0xfc], [0x9c, 0x9d], [0x16, 0x17], [0xcd, 0x40], [0xec], [0xee], [0x1e, 0x07],
];
/** Enough loads, pops and FNINITs to keep ordinary numbers on the stack. */
// prettier-ignore
const COMMON_X87 = [
  [0xdb, 0xe3], [0xd9, 0xe8], [0xd9, 0xeb], [0xdf, 0x06], [0xdb, 0x04], [0xd9, 0xc0], [0xd9, 0xc9], [0xde, 0xf9],
  [0xd8, 0xc1], [0xdd, 0xd8], [0xdd, 0x1d], [0xdd, 0x05], [0xd9, 0x1d], [0xdf, 0x1d], [0xd9, 0xfa], [0xdf, 0xe0],
  [0xdb, 0x2d], [0xdb, 0x3d], [0xdf, 0x2d], [0xdf, 0x3d], [0xd9, 0xfc], [0xd9, 0xee], [0xd9, 0xe0], [0xd9, 0xe5],
  [0xdb, 0xe2],
];
const VGA_REGISTERS = [[0x3c4, 2], ...[0, 1, 2, 3, 4, 5, 5, 7, 8].map((register) => [0x3ce, register])];
const WANDERING = /^(j|loop|call|ret|iret|hlt|invalid|overlong|protected|l[gi]dt|lmsw|movSystem|int1)/;

type Taste = "plain" | "x87" | "vga";

class Dice {
  constructor(private state: number) {}

  below(limit: number) {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) | 0;
    return Math.floor(((Math.imul(this.state ^ (this.state >>> 15), 0x2c1b3c6d) >>> 0) / 2 ** 32) * limit);
  }

  oneIn(count: number) {
    return this.below(count) === 0;
  }

  pick<Item>(items: readonly Item[]) {
    return items[this.below(items.length)];
  }

  value() {
    return this.oneIn(2) ? this.pick(EDGES) : this.below(2 ** 32);
  }
}

const word = (value: number) => [value & 0xff, (value >> 8) & 0xff];

/** Writes loops, branches, calls and patches around instructions that are drawn from the CPU's own table. */
class Author {
  readonly code: number[] = [];
  private readonly decoder: Decoder;
  private readonly routines: { start: number; far: boolean }[] = [];
  private readonly fields: number[] = [];

  constructor(
    private readonly dice: Dice,
    private readonly model: CpuModel,
    private readonly taste: Taste,
  ) {
    this.decoder = new Decoder(MODELS[model]);
  }

  /** Returns where the program starts. */
  write() {
    const { code, dice } = this;
    for (let count = dice.below(4); count > 0; count--) {
      const routine = { start: code.length, far: dice.oneIn(2) };
      this.statements(1 + dice.below(4), 1, false);
      code.push(routine.far ? 0xcb : 0xc3);
      this.routines.push(routine);
    }
    const start = code.length;
    this.statements(4 + dice.below(12), 2, true);
    code.push(0xfb, 0xe9, ...word(start - code.length - 4));
    return start;
  }

  private statements(count: number, depth: number, mayUseStack: boolean) {
    for (let left = count; left > 0; left--) this.statement(depth, mayUseStack);
  }

  private statement(depth: number, mayUseStack: boolean) {
    const { code, dice } = this;
    const start = code.length;
    const choice = dice.below(16);
    if (choice < 2 && depth > 0) {
      code.push(dice.oneIn(6) ? 0xe0 + dice.below(4) : 0x70 + dice.below(16), 0);
      this.statements(1 + dice.below(3), depth - 1, mayUseStack);
      code[start + 1] = Math.min(code.length - start - 2, 0x7f);
    } else if (choice === 2 && depth > 0) {
      code.push(0xb9, ...word(1 + dice.below(9)), 0x51);
      this.statements(1 + dice.below(4), depth - 1, false);
      code.push(0x59, 0xe2, Math.max(start - code.length, -0x80) & 0xff);
    } else if (choice === 3 && this.routines.length > 0) {
      const routine = dice.pick(this.routines);
      if (routine.far) code.push(0x9a, ...word(routine.start), ...word(CODE_SEGMENT));
      else if (dice.oneIn(2)) code.push(0xe8, ...word(routine.start - start - 3));
      else code.push(0xbb, ...word(routine.start), 0xff, 0xd3);
    } else if (choice === 4) {
      code.push(0xb8 + dice.pick([0, 1, 2, 3, 5, 6, 7]), ...word(dice.value()));
    } else if (choice === 5 && dice.oneIn(2)) {
      code.push(0xb8, ...word(dice.pick(SEGMENTS)), 0x8e, dice.pick([0xc0, 0xd8]));
    } else if (choice === 6 && dice.oneIn(2)) {
      // xor [cs:target],al, mostly on an operand, sometimes on whatever comes next
      const target = this.fields.length > 0 && !dice.oneIn(6) ? dice.pick(this.fields) : start + 5 + dice.below(8);
      code.push(0x2e, 0x30, 0x06, ...word(target));
    } else if (choice === 7) {
      const prefixes = dice.pick([[0xf3], [0xf2], [0x26, 0xf3], [], this.model === "386" ? [0x66, 0xf3] : [0xf3]]);
      // mov si,di / sub si,n: source and destination overlap
      if (dice.oneIn(3)) code.push(0x89, 0xfe, 0x83, 0xee, (dice.below(21) - 10) & 0xff);
      code.push(0xb9, ...word(dice.pick([0, 1, 2, 5, 9, 70])), ...prefixes, dice.pick(STRING_OPCODES));
    } else if (choice > 11 && this.taste === "vga") {
      const [port, register] = dice.pick(VGA_REGISTERS);
      const value = register === 5 && !dice.oneIn(20) ? dice.below(16) : dice.below(256);
      const outs = dice.oneIn(2) ? [0xef] : [0xee, 0x42, 0x88, 0xe0, 0xee];
      code.push(0xb8, ...word(0xa000), 0x8e, 0xc0, 0xba, ...word(port), 0xb8, register, value, ...outs);
      code.push(0x26, dice.pick([0x88, 0x89, 0x8a, 0x8b, 0x86, 0x09]), 0x1e, ...word(dice.below(6)));
      // push es / pop ds, or not; mov cx,n; rep movs or stos
      const source = dice.oneIn(2) ? [0x06, 0x1f] : [];
      if (dice.oneIn(3)) code.push(...source, 0xb9, ...word(dice.below(30)), 0xf3, dice.pick([0xa4, 0xa5, 0xaa, 0xab]));
    } else if (choice === 8) {
      code.push(...dice.pick(SYSTEM_IDIOMS));
    } else {
      this.instruction(mayUseStack);
    }
  }

  private instruction(mayUseStack: boolean): void {
    const { code, dice } = this;
    const bytes = Uint8Array.from({ length: DECODER_REACH }, () => (dice.oneIn(5) ? dice.value() : dice.below(256)));
    const prefixes = this.model === "386" ? [[], [], [0x66], [0x66], [0x0f], [0x66, 0x0f], [0x67]] : [[]];
    const escape = this.taste === "x87" && !dice.oneIn(4) ? [0xd8 + dice.below(8)] : undefined;
    bytes.set(escape ?? dice.pick(prefixes));
    if (escape && dice.oneIn(2)) bytes.set(dice.pick(COMMON_X87));
    const i = new Instruction();
    this.decoder.decode(i, bytes, 0, false);
    const operands = [i.destination, i.source];
    const movesStack =
      /^(push|pop|enter|leave)/.test(i.operation) ||
      [Operand.Word, Operand.Dword].some((size) => operands.includes(size + Register.SP));
    const loadsCodeOrStack = [1, 2].some((segment) => [i.destination, i.third].includes(Operand.Segment + segment));
    const isRisky = WANDERING.test(i.operation) || loadsCodeOrStack || (movesStack && !mayUseStack);
    if (isRisky && !dice.oneIn(40)) return this.instruction(mayUseStack);
    if (i.repeat !== Repeat.None) code.push(0xb9, ...word(dice.below(100)));
    if (i.addressMask !== 0xffff && operands.some(isMemory)) {
      for (const register of [i.base, i.index]) {
        if (register !== Register.None && register !== Register.SP)
          code.push(0x66, 0x81, 0xe0 + register, 255, 15, 0, 0);
      }
      bytes.fill(0, i.displacementStart + 2, Math.max(i.displacementStart + 2, i.immediateStart));
    }
    if (i.displacementStart < i.length) this.fields.push(code.length + i.displacementStart);
    code.push(...bytes.subarray(0, i.length));
  }
}

function attachPlanarVga(bus: Bus) {
  createVideoAdapter(bus, "vga");
  bus.ports.write8(0x3c2, 0xe3);
  for (const pair of [0x0604, 0x0f02]) bus.ports.write16(0x3c4, pair);
  for (const pair of [0x0506, 0xff08]) bus.ports.write16(0x3ce, pair);
}

/** Runs the program of one seed, and returns all that could be observed of it. */
export function runRandomProgram(seed: number, engine: Engine, ticks = TICKS) {
  const dice = new Dice(seed);
  const model = dice.pick<CpuModel>(["8086", "186", "286", "386", "386", "386"]);
  const bus = createBus();
  const { memory, clock, ports } = bus;
  const cpu = new Processor(bus, { model, fpu: true, engine }, TUNINGS[seed % TUNINGS.length]);
  const events: string[] = [];
  const note = (what: string) => events.push(`${clock.now} ${what}`);

  const taste = dice.pick<Taste>(["plain", "plain", "x87", "vga"]);
  const author = new Author(dice, model, taste);
  cpu.ip = author.write();
  memory.writeBytes(CODE_SEGMENT << 4, author.code);
  const noise = Uint8Array.from({ length: 0x403 }, () =>
    dice.oneIn(3) ? dice.pick([0x3f, 0x40, 0xc0]) : dice.value(),
  );
  for (let address = 0x2_0000; address < 0x4_0000; address += noise.length) memory.writeBytes(address, noise);
  memory.loadRom(HANDLERS, Uint8Array.of(IRET, ...FAULT_HANDLER));
  for (let vector = 0; vector < 256; vector++) memory.write32(4 * vector, (HANDLERS << 12) + +FAULTS.includes(vector));
  memory.a20 = dice.oneIn(2);
  for (let register = 0; register < 8; register++) cpu.dwords[register] = dice.value();
  Object.assign(cpu, { cs: CODE_SEGMENT, ds: 0x2000, es: 0x3000, ss: 0x4000, esp: dice.oneIn(8) ? 0x21 : 0x8000 });
  cpu.flags = 0x200;

  let latch = 0;
  memory.attachVideo({
    read: (address) => (latch = (address * 7) & 0xff),
    peek: (address) => (address * 7) & 0xff,
    write: (address, value) => void note(`video ${address} ${value} ${latch}`),
  });
  const source = {
    pending: false,
    acknowledge() {
      source.pending = false;
      note(`interrupt ${cpu.cs}:${cpu.ip} ${cpu.flags}`);
      return TIMER_VECTOR;
    },
  };
  const request = () => {
    source.pending = true;
    clock.endSlice();
  };
  cpu.interruptSource = source;
  ports.attach(0, 0x1_0000, {
    read: (port) => (clock.charge(port & 3), clock.now),
    write(port, value) {
      note(`out ${port} ${value}`);
      if (value % 16 === 1) request();
      if (value % 16 === 2) memory.a20 = !memory.a20;
      if (value % 16 === 3 && taste !== "vga") memory.mapVideoAsRam(0xa_0000, value & 16 ? 0x1_0000 : 0);
      if (value === 4 && port & 1) restart();
    },
  });
  if (taste === "vga") attachPlanarVga(bus);
  const period = dice.pick([37, 301, 2003]);
  const timer = clock.createTimer("timer", () => {
    // A program that has lost its way would spend the rest of its time on zeros.
    const isLost = cpu.halted || (cpu.cs === CODE_SEGMENT ? cpu.ip > author.code.length : cpu.cs << 4 !== HANDLERS);
    if (isLost) restart();
    request();
    timer.after(period);
  });
  timer.after(period);
  const { ip: start } = cpu;
  const restart = () => {
    cpu.reset();
    Object.assign(cpu, { cs: CODE_SEGMENT, ip: start, ds: 0x2000, ss: 0x4000, sp: 0x8000, flags: 0x200 });
  };
  cpu.shutDown.listen(restart);

  try {
    while (clock.now < ticks) {
      clock.beginSlice(ticks);
      cpu.run();
      clock.fireDueTimers();
    }
  } catch (error) {
    if ((error as Error).name !== "RealmodeError") throw error;
    note(String(error));
  }
  const ram = createHash("md5").update(memory.ram.subarray(0, 0x11_0000)).digest("hex");
  return { observed: { state: bus.states.save(), ram, events }, compiledSteps: cpu.compiler?.totals.steps ?? 0, cpu };
}
