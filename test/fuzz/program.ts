// Builds the COM programs of the fuzzer. Their data is in a segment of its own, where wild writes spare the code.
import type { Dice } from "./dice.js";

export const REGISTERS = { ax: 0, cx: 1, dx: 2, bx: 3, bp: 5, si: 6, di: 7 };

const ORIGIN = 0x100;
/** From the program's segment to its data, and to the end of the memory that it keeps. */
const DATA_PARAGRAPHS = 0x1000;
const KEPT_PARAGRAPHS = 0x2000;
const FAULT_VECTORS = [0, 5, 6, 7, 12, 13];
/** push bp; mov bp, sp; inc word [bp+2]; pop bp; iret */
const SKIP_A_BYTE = [0x55, 0x89, 0xe5, 0xff, 0x46, 0x02, 0x5d, 0xcf];

const NAMES = [
  ...String.raw`A.TXT B.TXT NEW.DAT DIR DIR\C.TXT DIR\SUB *.* ?.TXT \ . .. CON NUL PRN AUX CLOCK$ EMMXXXX0`.split(" "),
  ...String.raw`A:\A.TXT A:NEW A:\DIR\*.* A: C: Q:\X Z:\COMMAND.COM TINY.COM %s%d%n %99999d %.300f%c%*s`.split(" "),
  ...String.raw`..\SECRET.TXT ../SECRET.TXT C:\..\SECRET.TXT DIR\..\..\NEW ...\SECRET.TXT ..\*.*`.split(" "),
  ...String.raw`OUT\SECRET.TXT OUT\NEW OUT LINK.TXT \\..\SECRET.TXT 01/02/94 99.99 x(12)`.split(" "),
  "",
  "two words\r\n\t\b\x07\x1b[2J",
  "x".repeat(300),
  "D\\".repeat(70),
];

export const wordBytes = (value: number) => [value & 0xff, (value >> 8) & 0xff];

export class Program {
  /** Offsets in the data segment. */
  readonly texts: number[];
  private readonly code: number[] = [];
  private readonly data: number[] = [];

  /** Counted texts start with their length, as in Pascal. */
  constructor(
    private readonly dice: Dice,
    names = NAMES,
    counted = false,
  ) {
    this.store(dice.times(512, () => wordBytes(dice.oneIn(2) ? 0 : dice.number())).flat());
    this.texts = names.map((name) =>
      this.store([...(counted ? [name.length] : []), ...Buffer.from(name, "latin1"), 0, ...Buffer.from("$")]),
    );
  }

  /** The offset of the next instruction. */
  get here(): number {
    return ORIGIN + PROLOGUE_SIZE + this.code.length;
  }

  emit(...bytes: number[]): void {
    this.code.push(...bytes);
  }

  /** Puts bytes in the data segment. */
  store(bytes: readonly number[]): number {
    return this.data.push(...bytes) - bytes.length;
  }

  /** Puts bytes in the code segment, and a jump over them. */
  embed(bytes: readonly number[]): number {
    this.emit(0xe9, ...wordBytes(bytes.length), ...bytes);
    return this.here - bytes.length;
  }

  /** An offset that holds a text, plausible numbers or nothing. */
  offset(): number {
    const { dice } = this;
    return dice.pick([dice.pick(this.texts), dice.pick(this.texts), 2 * dice.below(256), 0x4000, dice.number()]);
  }

  set(register: keyof typeof REGISTERS, value: number): void {
    this.emit(0xb8 + REGISTERS[register], ...wordBytes(value));
  }

  push(value: number): void {
    this.set("ax", value);
    this.emit(0x50);
  }

  /** Points DS and ES at the data, or at a given segment. AX is lost. */
  loadSegments(segment?: number): void {
    if (segment === undefined) this.emit(0x8c, 0xc8, 0x05, ...wordBytes(DATA_PARAGRAPHS));
    else this.set("ax", segment);
    this.emit(0x8e, 0xd8, 0x8e, 0xc0);
  }

  bytes(): Uint8Array {
    this.set("ax", 0x4c00);
    this.emit(0xcd, 0x21);
    return Uint8Array.from([...prologue(this.here, this.data.length), ...this.code, ...this.data]);
  }
}

/** Makes faults go on at the next byte, gives spare memory back, and copies the data to its segment. */
function prologue(dataOffset: number, dataSize: number): number[] {
  const handler = ORIGIN + 2;
  return [
    [0xeb, SKIP_A_BYTE.length, ...SKIP_A_BYTE],
    ...FAULT_VECTORS.map((vector) => [0xb8, vector, 0x25, 0xba, ...wordBytes(handler), 0xcd, 0x21]),
    [0xb4, 0x4a, 0xbb, ...wordBytes(KEPT_PARAGRAPHS), 0xcd, 0x21],
    [0x8c, 0xc8, 0x05, ...wordBytes(DATA_PARAGRAPHS), 0x8e, 0xc0], // es = data
    [0xbe, ...wordBytes(dataOffset), 0x31, 0xff, 0xb9, ...wordBytes(dataSize), 0xf3, 0xa4], // rep movsb
    [0x8e, 0xd8], // ds = data
  ].flat();
}

const PROLOGUE_SIZE = prologue(0, 0).length;
