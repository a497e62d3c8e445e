import type { CachedInstruction } from "../../interpreter/cached-instruction.js";
import { ControlWord, Exception, FpuLayout, StatusWord, Tag } from "../../x87/layout.js";
import type { BlockBuilder } from "../block-builder.js";
import * as w from "../wasm/code.js";
import { Op, type Code } from "../wasm/code.js";

const SMALLEST_DOUBLE = 2 ** -1022;

/** Emits the steps of one x87 instruction. All that is required must come before anything that is changed. */
export class InlineFpu {
  /** Where the code goes when a requirement is not met. */
  readonly failure = new w.Label();

  constructor(
    readonly b: BlockBuilder,
    private readonly base: number,
  ) {}

  get statusWord(): Code {
    return w.or(this.get(FpuLayout.Status), w.shl(this.get(FpuLayout.Top), StatusWord.TopShift));
  }

  get(field: FpuLayout): Code {
    return w.load(4, this.base + field);
  }

  set(field: FpuLayout, value: Code): void {
    this.b.emit(w.store(4, this.base + field, 0, value));
  }

  require(condition: Code): void {
    this.b.emit(w.branchIf(w.not(condition), this.failure));
  }

  requireSilentRounding(): void {
    this.require(w.equal(w.and(this.get(FpuLayout.Control), ControlWord.FastMask), ControlWord.Fast));
    this.require(w.and(this.get(FpuLayout.Status), Exception.Precision));
  }

  /** Requires a normal number, unless `exception` holds. */
  requireNormal(value: Code, exception: Code, smallest = SMALLEST_DOUBLE): void {
    const magnitude = w.apply(Op.AbsF64, value);
    const isFinite = w.apply(Op.LessF64, magnitude, w.float(Infinity));
    const isNormal = w.and(w.apply(Op.GreaterOrEqualF64, magnitude, w.float(smallest)), isFinite);
    this.b.emit(w.when(w.not(isNormal), w.branchIf(w.not(exception), this.failure)));
  }

  /** Loads the double of ST(index), which may be only the nearest to its value, or NaN. */
  read(index: number, into: w.Local, forbiddenTags = Tag.Empty): Code {
    const slot = this.slot(index);
    this.require(w.not(w.and(this.tag(slot), forbiddenTags)));
    this.b.emit(into.set(w.apply(Op.LoadF64, w.shl(slot, 3), undefined, this.base + FpuLayout.Values)));
    return into;
  }

  readExact(index: number, into: w.Local): Code {
    return this.read(index, into, Tag.Empty | Tag.Image);
  }

  write(index: number, value: Code): void {
    const slot = this.slot(index);
    this.b.emit(w.apply(Op.StoreF64, w.shl(slot, 3), value, this.base + FpuLayout.Values));
    this.setTag(slot, Tag.Double);
  }

  push(value: Code): void {
    const slot = this.slot(-1);
    this.require(w.and(this.tag(slot), Tag.Empty));
    this.write(-1, value);
    this.set(FpuLayout.Top, slot);
  }

  pop(): void {
    const slot = this.slot(0);
    this.setTag(slot, w.or(this.tag(slot), Tag.Empty));
    this.set(FpuLayout.Top, w.and(w.add(slot, 1), 7));
  }

  /** Records what an exception handler would want to know. */
  remember({ address, detail }: CachedInstruction, operandAddress?: Code): void {
    this.set(FpuLayout.LastInstruction, address);
    this.set(FpuLayout.LastOpcode, detail & 0x7ff);
    if (operandAddress !== undefined) this.set(FpuLayout.LastOperand, operandAddress);
  }

  private slot(index: number): Code {
    const top = this.get(FpuLayout.Top);
    return this.b.keep(index === 0 ? top : w.and(w.add(top, index), 7));
  }

  private tag(slot: Code): Code {
    return w.load(1, this.base + FpuLayout.Tags, slot);
  }

  private setTag(slot: Code, tag: Code): void {
    this.b.emit(w.store(1, this.base + FpuLayout.Tags, slot, tag));
  }
}
