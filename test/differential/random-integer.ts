// Random sequences of the instructions and operand sizes that the 386 added.
import { Flag } from "../../src/cpu/cpu.js";
import type { Random } from "../support/random.js";
import { Field, type Sequence } from "./sequences.js";

const [Carry, Auxiliary, Zero, Overflow] = [Flag.Carry, Flag.Auxiliary, Flag.Zero, Flag.Overflow];
const ARITHMETIC = Carry | Flag.Parity | Auxiliary | Zero | Flag.Sign | Overflow;
const REGISTERS = { dword: "eax ecx edx ebx", word: "ax cx dx bx", byte: "al cl dl bl ah ch dh bh" };
const BITS = { dword: 32, word: 16, byte: 8 };
const CONDITIONS = "o no b ae e ne be a s ns p np l ge le g";
const EDGES = [0, 1, 2, 0x7f, 0x80, 0xff, 0x7fff, 0x8000, 0xffff, 0x10000, 0x7fffffff, 0x80000000, 0xffffffff];

type Size = keyof typeof BITS;

/** The flags that Intel's manual defines afterwards, and those that it leaves undefined. Any others are unchanged. */
interface Step {
  lines: string[];
  defines?: number;
  spoils?: number;
  reads?: number;
}

class Generator {
  private labels = 0;

  constructor(private readonly random: Random) {}

  value(bits = 32): number {
    return (this.random.below(3) === 0 ? this.random.pick(EDGES) : this.random.below(2 ** 32)) % 2 ** bits;
  }

  /** ESI, EDI and EBP stay small, so that every address falls within the record's data. */
  private memory(): string {
    const { random } = this;
    const base = random.word("esi edi ebp");
    const scaled = `${random.word("esi edi ebp")}*${random.word("1 2 4 8")}`;
    const address = random.pick([base, `nosplit ${scaled}`, `${base}+${scaled}`, `dword ${base}`, "bp+si", "di"]);
    return `[${random.pick(["", "", "fs:", "gs:", "es:"])}${address}+${32 + random.below(64)}]`;
  }

  private register(size: Size): string {
    return this.random.word(REGISTERS[size]);
  }

  private place(size: Size): string {
    return this.random.below(3) === 0 ? `${size} ${this.memory()}` : this.register(size);
  }

  private operands(size: Size): string {
    const [place, register] = [this.place(size), this.register(size)];
    return this.random.pick([`${place}, ${register}`, `${register}, ${place}`, `${place}, ${this.value(BITS[size])}`]);
  }

  step(): Step {
    const size = this.random.word("dword dword dword word byte") as Size;
    const wide = size === "byte" ? "dword" : size;
    const makers = [this.arithmetic, this.arithmetic, this.shift, this.move, this.conditional, this.string];
    const wideMakers = [this.multiply, this.divide, this.bits, this.doubleShift, this.stack];
    return this.random.below(5) < 3
      ? this.random.pick(makers).call(this, size)
      : this.random.pick(wideMakers).call(this, wide);
  }

  private arithmetic(size: Size): Step {
    const { random } = this;
    const [operands, place] = [this.operands(size), this.place(size)];
    return random.pick<Step>([
      { lines: [`${random.word("add sub cmp")} ${operands}`], defines: ARITHMETIC },
      { lines: [`${random.word("adc sbb")} ${operands}`], defines: ARITHMETIC, reads: Carry },
      { lines: [`${random.word("and or xor test")} ${operands}`], defines: ARITHMETIC, spoils: Auxiliary },
      { lines: [`${random.word("inc dec")} ${place}`], defines: ARITHMETIC & ~Carry },
      { lines: [`neg ${place}`, `not ${this.place(size)}`], defines: ARITHMETIC },
    ]);
  }

  /** A count as an immediate or in CL, with high bits that the CPU must drop. */
  private counted(instruction: string, count: number): string[] {
    const given = count + 32 * this.random.below(3);
    return this.random.below(2) ? [`${instruction}, ${given}`] : [`mov cl, ${given}`, `${instruction}, cl`];
  }

  private shift(size: Size): Step {
    const name = this.random.word("shl shr sar rol ror rcl rcr");
    const count = this.random.pick([1, this.random.below(BITS[size])]);
    const lines = this.counted(`${name} ${this.place(size)}`, count);
    const spoils = count === 1 ? 0 : Overflow;
    if (count === 0) return { lines };
    if (name.startsWith("s")) return { lines, defines: ARITHMETIC, spoils: spoils | Auxiliary };
    return { lines, defines: Carry | Overflow, spoils, reads: name.startsWith("rc") ? Carry : 0 };
  }

  private doubleShift(size: Size): Step {
    const count = this.random.below(BITS[size]);
    const lines = this.counted(`${this.random.word("shld shrd")} ${this.place(size)}, ${this.register(size)}`, count);
    return count === 0 ? { lines } : { lines, defines: ARITHMETIC, spoils: Auxiliary | (count === 1 ? 0 : Overflow) };
  }

  private multiply(size: Size): Step {
    const [place, register] = [this.place(size), this.register(size)];
    const forms = [`mul ${place}`, `imul ${place}`, `imul ${register}, ${place}`];
    const line = this.random.pick([...forms, `imul ${register}, ${place}, ${this.value(BITS[size])}`]);
    return { lines: [line], defines: Carry | Overflow, spoils: ARITHMETIC & ~(Carry | Overflow) };
  }

  /** The divisor is made large enough that the quotient fits. */
  private divide(size: Size): Step {
    const [high, divisor] = size === "dword" ? ["edx", "ebx"] : ["dx", "bx"];
    const bits = BITS[size];
    const magnitude = [`shr ${divisor}, 1`, `bts ${divisor}, ${bits - 2}`];
    const signed = [...magnitude, `${this.random.word("neg inc")} ${divisor}`, `sar ${high}, 3`, `idiv ${divisor}`];
    const unsigned = [...magnitude, `shr ${high}, 2`, `div ${divisor}`];
    const small = [
      `mov ${divisor}, ${2 + this.random.below(999)}`,
      size === "dword" ? "cdq" : "cwd",
      `idiv ${divisor}`,
    ];
    return { lines: this.random.pick([signed, unsigned, small]), spoils: ARITHMETIC };
  }

  private bits(size: Size): Step {
    const { random } = this;
    const [name, register, index] = [random.word("bt bts btr btc"), this.register(size), this.register(size)];
    const tests = [
      [`${name} ${this.place(size)}, ${random.below(256)}`],
      [`${name} ${register}, ${index}`],
      [`mov ${index}, ${random.below(400) - 200}`, `${name} ${this.memory()}, ${index}`],
    ];
    if (random.below(3) > 0) return { lines: random.pick(tests), defines: Carry, spoils: ARITHMETIC & ~Carry };
    const lines = [`${random.word("bsf bsr")} ${register}, ${this.place(size)}`];
    return { lines, defines: Zero, spoils: ARITHMETIC & ~Zero };
  }

  private move(size: Size): Step {
    const { random } = this;
    const extend = random.word("movzx movsx");
    const [wide, index] = [this.register("dword"), this.register("dword")];
    const line = random.pick([
      `mov ${this.operands(size)}`,
      `xchg ${this.place(size)}, ${this.register(size)}`,
      `${extend} ${wide}, ${this.place(random.pick(["byte", "word"]))}`,
      `${extend} ${this.register("word")}, ${this.place("byte")}`,
      `lea ${random.pick([wide, this.register("word")])}, [${wide}+${index}*${random.word("1 2 4 8")}+${this.value(31)}]`,
      `lea ${wide}, [bx+si+${this.value(16)}]`,
      `mov eax, [${random.word("word dword")} ${random.below(200)}]`,
      random.word("cwde cdq"),
    ]);
    return { lines: [line] };
  }

  private conditional(size: Size): Step {
    const label = `.skip${this.labels++}`;
    const condition = this.random.word(CONDITIONS);
    const jump = this.random.pick([`j${condition} near`, `j${condition} near dword`, "jecxz", "a32 loop", "a32 loope"]);
    const lines = this.random.pick([
      [`set${condition} ${this.place("byte")}`],
      [`${jump} ${label}`, `not ${this.place(size)}`, `${label}:`],
    ]);
    return { lines, reads: ARITHMETIC & ~Auxiliary };
  }

  private string(size: Size): Step {
    const { random } = this;
    const name = random.word("movs stos lods cmps scas");
    const compares = name === "cmps" || name === "scas";
    const prefix = `${random.word("a16 a32")} ${random.pick(["", compares ? random.word("repe repne") : "rep"])}`;
    const pointers = ["esi", "edi"].map((register) => `mov ${register}, ${64 + random.below(128)}`);
    const lines = [
      `mov ecx, ${1 + random.below(8)}`,
      ...pointers,
      random.word("cld std"),
      `${prefix} ${name}${size[0]}`,
    ];
    const kept = ["mov [0], esi", "mov [4], edi", "movzx esi, bp", "movzx edi, bp"];
    return { lines: [...lines, ...kept], defines: compares ? ARITHMETIC : 0 };
  }

  private stack(size: Size): Step {
    const { random } = this;
    const label = `.callee${this.labels++}`;
    const lines = random.pick([
      [`push ${this.place(size)}`, `pop ${this.place(size)}`],
      [`push ${size} ${this.value(BITS[size])}`, `xchg ${this.register(size)}, [esp]`, `pop ${size} [esp-8]`],
      ["pushad", "mov eax, [esp+12]", "mov [8], eax", "popad"],
      [`o32 enter ${4 * random.below(5)}, 0`, "mov eax, ebp", "o32 leave"],
      [`call dword ${label}`, `jmp ${label}_end`, `${label}: o32 ret`, `${label}_end:`],
      ["mov [20], ds", `l${random.word("fs gs es")} ${this.register("dword")}, [16]`],
    ]);
    return { lines };
  }
}

export function integerSequence(random: Random): Sequence & { undefinedFlags: number } {
  const generator = new Generator(random);
  const record = Buffer.alloc(Field.Size);
  for (let at = 0; at < Field.DataSize; at += 4) record.writeUInt32LE(generator.value(), at);
  for (let index = 0; index < 8; index++) {
    record.writeUInt32LE(index < 4 ? random.below(16) : generator.value(), Field.Registers + 4 * index);
  }
  record.writeUInt16LE(random.below(0x10000) & ARITHMETIC, Field.Flags);
  const lines: string[] = [];
  let undefinedFlags = 0;
  for (let count = 1 + random.below(8); count > 0;) {
    const { lines: more, defines = 0, spoils = 0, reads = 0 } = generator.step();
    if (reads & undefinedFlags) continue;
    lines.push(...more);
    undefinedFlags = (undefinedFlags & ~defines) | spoils;
    count--;
  }
  return { lines, record, undefinedFlags };
}
