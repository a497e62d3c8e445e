import { Layout } from "../../../bus/memory.js";
import { LOCAL_TYPE_SHIFT, MOST_LOCALS, Op, Type, type Code, type Node } from "./code.js";

/** Bytes that each instance of a module puts into memory. */
export interface Data {
  readonly address: number;
  readonly bytes: Uint8Array;
}

/** What a function takes. All return one integer. */
// prettier-ignore
export const enum Signature { OneInteger, ThreeIntegers }

/** A module with a function, exported as `run`, that takes an integer. */
export interface ModuleDescription {
  readonly body: Code;
  /** Imported from `host`, as is `memory`. Each takes three integers and returns one. */
  readonly functions: readonly string[];
  /** Whether it also imports a `table` of functions like its own. */
  readonly importsTable?: boolean;
  /** Whether it takes three integers instead, so that it can stand in for such a function. */
  readonly isHostCall?: boolean;
  /** More functions, which take three integers, and which a table of the module's own lists in order. */
  readonly subroutines?: readonly Code[];
  readonly data?: readonly Data[];
}

// prettier-ignore
const enum Section { Type = 1, Import, Function, Table, Export = 7, Element = 9, Code, Data }
// prettier-ignore
const enum Kind { Function, Table, Memory }

const PREAMBLE = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const FUNCTION_TYPE = 0x60;
const FUNCTION_REFERENCE = 0x70;
const MEMORY_PAGES = leb128(Layout.Size / 0x1_0000);
const NO_LIMITS = [0, 0];
/** Knowing its size lets an engine drop the checks on fixed addresses. */
const HAS_MAXIMUM = 1;
const IS_SHARED = 2;
const MEMORY_LIMITS = [0, ...MEMORY_PAGES];
const SHARED_MEMORY_LIMITS = [HAS_MAXIMUM | IS_SHARED, ...MEMORY_PAGES, ...MEMORY_PAGES];
const UNUSED = -1;
const PADDED_SIZE_BYTES = 4;
/** More than any one instruction takes, the labels of a branch table apart. */
const HEADROOM = 32;

/** Writes the binary format. */
export class Encoder {
  private bytes = new Uint8Array(0x1_0000);
  private length = 0;
  private depth = 0;
  /** Of the function being written: the index of each local by its number, and the types by index. */
  private readonly localIndexes = new Int8Array(MOST_LOCALS);
  private localTypes: Type[] = [];

  constructor(private readonly memoryIsShared: boolean) {}

  /** The result is valid until the next call. */
  encode(description: ModuleDescription): Uint8Array<ArrayBuffer> {
    const { body, functions, importsTable, isHostCall, subroutines = [], data } = description;
    const imports = [
      ...functions.map((name) => importOf(name, [Kind.Function, Signature.ThreeIntegers])),
      importOf("memory", [Kind.Memory, ...(this.memoryIsShared ? SHARED_MEMORY_LIMITS : MEMORY_LIMITS)]),
      ...(importsTable ? [importOf("table", [Kind.Table, FUNCTION_REFERENCE, ...NO_LIMITS])] : []),
    ];
    this.length = this.depth = 0;
    this.raw(PREAMBLE);
    this.section(Section.Type, [
      [FUNCTION_TYPE, 1, Type.Int32, 1, Type.Int32],
      [FUNCTION_TYPE, 3, Type.Int32, Type.Int32, Type.Int32, 1, Type.Int32],
    ]);
    this.section(Section.Import, imports);
    this.section(Section.Function, [
      [isHostCall ? Signature.ThreeIntegers : Signature.OneInteger],
      ...subroutines.map(() => [Signature.ThreeIntegers]),
    ]);
    const tableSize = leb128(subroutines.length);
    if (subroutines.length > 0)
      this.section(Section.Table, [[FUNCTION_REFERENCE, HAS_MAXIMUM, ...tableSize, ...tableSize]]);
    this.section(Section.Export, [[...nameOf("run"), Kind.Function, functions.length]]);
    if (subroutines.length > 0) {
      const numbers = subroutines.flatMap((_, index) => leb128(functions.length + 1 + index));
      this.section(Section.Element, [[...segmentAt(0, subroutines.length), ...numbers]]);
    }
    this.raw([Section.Code]);
    this.sized(() => {
      this.raw(leb128(1 + subroutines.length));
      this.function(isHostCall ? 3 : 1, body);
      for (const each of subroutines) this.function(3, each);
    });
    if (data)
      this.section(
        Section.Data,
        data.map(({ address, bytes }) => [...segmentAt(address, bytes.length), ...bytes]),
      );
    return this.bytes.subarray(0, this.length);
  }

  /** Declares only the locals that are used, since each costs time to compile and, at first, at every call. */
  private function(parameterCount: number, body: Code): void {
    this.localTypes = new Array<Type>(parameterCount).fill(Type.Int32);
    this.localIndexes.fill(UNUSED).set([...this.localTypes.keys()]);
    this.sized(() => {
      const start = this.length;
      this.code(body);
      this.raw([Op.Unreachable, Op.End]);
      const types = this.localTypes.slice(parameterCount);
      const declarations = [...leb128(types.length), ...types.flatMap((type) => [1, type])];
      this.reserve(declarations.length);
      this.bytes.copyWithin(start + declarations.length, start, this.length).set(declarations, start);
      this.length += declarations.length;
    });
  }

  private indexOfLocal(local: number): number {
    const number = local & (MOST_LOCALS - 1);
    if (this.localIndexes[number] === UNUSED) {
      this.localIndexes[number] = this.localTypes.push(local >> LOCAL_TYPE_SHIFT) - 1;
    }
    return this.localIndexes[number];
  }

  private section(section: Section, entries: number[][]): void {
    this.raw([section]);
    this.sized(() => {
      this.raw(leb128(entries.length));
      for (const entry of entries) this.raw(entry);
    });
  }

  private sized(writeContents: () => void): void {
    const start = this.length;
    this.length += PADDED_SIZE_BYTES;
    writeContents();
    const size = this.length - start - PADDED_SIZE_BYTES;
    for (let index = 0; index < PADDED_SIZE_BYTES; index++) {
      this.bytes[start + index] = ((size >> (7 * index)) & 0x7f) | (index < PADDED_SIZE_BYTES - 1 ? 0x80 : 0);
    }
  }

  private code(code: Code): void {
    if (typeof code === "number") {
      this.opcode(Op.Const);
      this.integer(code);
    } else if (typeof code === "function") {
      this.code(code());
    } else if (Array.isArray(code)) {
      for (let index = 0; index < code.length; index++) this.code(code[index]);
    } else {
      this.node(code as Node);
    }
  }

  private node({ op, first, second, immediate, labels }: Node): void {
    if (first !== undefined) this.code(first);
    if (second !== undefined) this.code(second);
    this.opcode(op);
    if (op > Op.ConstF64) return;
    if (op === Op.LocalGet || op === Op.LocalSet) {
      this.integer(this.indexOfLocal(immediate));
    } else if (op === Op.Call) {
      this.integer(immediate);
    } else if (op >= Op.Load32 && op <= Op.Store16) {
      // No promise of alignment.
      this.bytes[this.length++] = 0;
      this.integer(immediate);
    } else if (op >= Op.Block && op <= Op.If) {
      this.bytes[this.length++] = immediate;
      this.depth++;
      if (labels) labels[0].depth = this.depth;
    } else if (op === Op.End) {
      this.depth--;
    } else if (labels) {
      if (op === Op.BranchTable) this.integer(labels.length - 1);
      this.reserve(HEADROOM + 3 * labels.length);
      for (let index = 0; index < labels.length; index++) this.integer(this.depth - labels[index].depth);
    } else if (op === Op.CallIndirect) {
      this.raw([immediate, 0]);
    } else if (op === Op.ConstF64) {
      this.raw(new Uint8Array(Float64Array.of(immediate).buffer));
    }
  }

  private opcode(op: Op): void {
    if (this.length + HEADROOM > this.bytes.length) this.reserve(HEADROOM);
    this.bytes[this.length++] = op;
  }

  /** As signed LEB128, which for a number that is not negative is valid unsigned LEB128 too. */
  private integer(value: number): void {
    const { bytes } = this;
    let rest = value | 0;
    for (; rest < -0x40 || rest >= 0x40; rest >>= 7) bytes[this.length++] = rest | 0x80;
    bytes[this.length++] = rest & 0x7f;
  }

  private raw(bytes: ArrayLike<number>): void {
    this.reserve(bytes.length + HEADROOM);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  private reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.bytes);
    this.bytes = larger;
  }
}

/** For a number that is not negative. It is valid whether read as signed or not. */
function leb128(value: number): number[] {
  return value < 0x40 ? [value] : [(value & 0x7f) | 0x80, ...leb128(value >> 7)];
}

/** The head of a segment that fills the first table or memory. */
function segmentAt(offset: number, length: number): number[] {
  return [0, Op.Const, ...leb128(offset), Op.End, ...leb128(length)];
}

function nameOf(name: string): number[] {
  return [name.length, ...Array.from(name, (character) => character.charCodeAt(0))];
}

function importOf(name: string, description: number[]): number[] {
  return [...nameOf("host"), ...nameOf(name), ...description];
}
