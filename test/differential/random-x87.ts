// Random sequences of x87 instructions.
import type { Random } from "../support/random.js";
import { Field, type Sequence } from "./sequences.js";

/** Where a sequence leaves its results. Each of its steps has `StepSize` bytes for what it stores. */
export const enum Result {
  Steps = 128,
  StepSize = 16,
  /** What is left on the stack, as doubles. */
  Stack = Field.DataSize,
}

const STEPS = 8;
const CONTROL_WORD = 120;
const INPUTS = { qword: [0, 8, 16, 24], dword: [32, 36, 40, 44], tword: [48, 58] };
const INTEGERS = { word: [68, 70], dword: [72, 76], qword: [80] };
const CONDITION_CODES = 0x4500;

/** Each leaves one result, after bringing its operand into the range where the instruction is defined and well conditioned. */
const FUNCTIONS = [
  "fld1|fpatan|fsin",
  "fld1|fpatan|fcos",
  "fld1|fpatan|fsincos|fsubp",
  "fld1|fpatan|fsin|fptan|faddp",
  "fld1|fpatan|fsin|f2xm1",
  "fabs|fld1|faddp|fldln2|fxch|fyl2x",
  "fld1|fpatan|fldpi|fdivp|fabs|fldlg2|fmulp|fldl2t|fxch|fyl2xp1",
  "fldl2e|fxch|fpatan",
];

function inputs(random: Random): Buffer {
  const record = Buffer.alloc(Field.Size);
  const number = () => (random.below(2 ** 32) - 2 ** 31) / random.pick([2 ** 31, 1e7, 12345.678]) || 1;
  const input = () => random.pick([number(), number(), random.below(40) / 2 - 10.25, 0.5 + random.below(5)]);
  for (const at of INPUTS.qword) record.writeDoubleLE(input(), at);
  for (const at of INPUTS.dword) record.writeFloatLE(input(), at);
  for (const at of INPUTS.tword) {
    record.writeUInt32LE(random.below(2 ** 21) * 2 ** 11, at);
    record.writeUInt32LE(2 ** 31 + random.below(2 ** 31), at + 4);
    record.writeUInt16LE(random.pick([0x3ff8, 0xbff8]) + random.below(16), at + 8);
  }
  for (const at of INTEGERS.word) record.writeInt16LE(random.below(0x10000) - 0x8000 || 1, at);
  for (const at of INTEGERS.dword) record.writeInt32LE(random.below(2 ** 32) | 1, at);
  record.writeBigInt64LE(BigInt(random.below(2 ** 32) | 1) * 1000n, INTEGERS.qword[0]);
  return record;
}

/** Unlike the chip, v86 applies precision control to FSCALE and FPREM. */
function atFullPrecision(text: string): string {
  return `fldcw [${CONTROL_WORD + 2}]|${text}|fldcw [${CONTROL_WORD}]`;
}

/** The instructions that fit a stack of `depth` values, each with the change that it makes to the depth. */
function choices(random: Random, depth: number, output: number): [string, number][] {
  const operand = (places: Record<string, number[]>, sizes: string) => {
    const size = random.word(sizes);
    return `${size} [${random.pick(places[size])}]`;
  };
  const loads: [string, number][] = [
    [`fld ${operand(INPUTS, "dword qword tword")}`, 1],
    [`fild ${operand(INTEGERS, "word dword qword")}`, 1],
    ["fld1", 1],
  ];
  if (depth === 0) return loads;
  const operation = random.word("add sub subr mul div divr");
  const other = `st${random.below(depth)}`;
  const recordCodes = `fnstsw ax|and ax, ${CONDITION_CODES}|mov [${output}], ax`;
  const withOne: [string, number][] = [
    [`f${operation} ${operand(INPUTS, "dword qword")}`, 0],
    [`fi${operation} ${operand(INTEGERS, "word dword")}`, 0],
    [`f${operation} ${random.pick([`st0, ${other}`, `${other}, st0`])}`, 0],
    [random.pick(["fchs", "fabs", "fabs|fsqrt", "frndint", `fxch ${other}`, `fst ${other}`]), 0],
    [`${random.pick([`fst dword`, "fst qword", "fist word", "fist dword"])} [${output}]`, 0],
    [`${random.pick(["fstp tword", "fistp qword", "fistp dword", "fbstp"])} [${output}]`, -1],
    [`${random.pick(["ftst", "fxam", `fcom ${other}`, `fucom ${other}`])}|${recordCodes}`, 0],
    [`${random.pick([`fcomp ${operand(INPUTS, "qword")}`, `ficomp ${operand(INTEGERS, "word")}`])}|${recordCodes}`, -1],
  ];
  const withTwo: [string, number][] = [
    [`f${operation}p st${1 + random.below(Math.max(1, depth - 1))}, st0`, -1],
    [`${random.word("fcompp fucompp")}|${recordCodes}`, -2],
  ];
  const growing: [string, number][] = [
    ...loads,
    [`fld ${other}`, 1],
    [atFullPrecision("fld qword [0]|fxtract|fstp st0|fxch|fscale"), 1],
    [atFullPrecision("fld dword [32]|fild word [68]|fabs|fprem|fstp st1"), 1],
  ];
  return [...withOne, ...(depth > 1 ? withTwo : []), ...(depth < 6 ? growing : [])];
}

/**
 * An exact sequence runs at 24 or 53 bits in any rounding mode, where doubles must give the chip's very result. The
 * others end in a transcendental function or a step at 64 bits, and are right to within a tolerance.
 */
export function x87Sequence(random: Random): Sequence & { exact: boolean } {
  const record = inputs(random);
  const exact = random.below(3) > 0;
  const precision = random.pick([0x000, 0x200, 0x200]);
  record.writeUInt16LE(0x7f | precision | (random.pick([0, 0, 1, 2, 3]) << 10), CONTROL_WORD);
  record.writeUInt16LE(0x37f, CONTROL_WORD + 2);
  const steps = ["fninit", `fldcw [${CONTROL_WORD}]`];
  let depth = 0;
  for (let step = 0; step < STEPS; step++) {
    const [text, change] = random.pick(choices(random, depth, Result.Steps + step * Result.StepSize));
    steps.push(text);
    depth += change;
  }
  if (!exact) {
    const last = random.pick([...FUNCTIONS, "fldpi|fmulp", "fdiv qword [8]", "fabs|fsqrt"]);
    steps.push(`fldcw [${CONTROL_WORD + 2}]|fld qword [16]|${last}`);
    depth++;
  }
  for (let index = 0; index < depth; index++) steps.push(`fstp qword [${Result.Stack + 8 * index}]`);
  return { lines: [...steps.flatMap((text) => text.split("|")), "xor ax, ax", "sahf"], record, exact };
}
