import type { CachedInstruction } from "../../interpreter/cached-instruction.js";
import { ControlWord, Exception, FpuLayout, StatusWord, Tag } from "../../x87/layout.js";
import { Image } from "../../x87/stack.js";
import type { Builder, FpuKnowledge } from "../builder.js";
import { FPU_REGISTERS, FPU_TOP } from "../locals.js";
import { Exit } from "../shared-state.js";
import * as w from "../wasm/code.js";
import { Op, type Code } from "../wasm/code.js";

const SMALLEST_DOUBLE = 2 ** -1022;
/** The tag bits that are clear in a register whose double is its exact value. */
const EXACT = Tag.Empty | Tag.Image;

function slotAt(position: number): Code {
  return position === 0 ? FPU_TOP : w.and(w.add(FPU_TOP, position), 7);
}

/** Emits the steps of one x87 instruction. All that is required must come before anything that is changed. */
export class InlineFpu {
  /** Given a label, the code goes there when a requirement is not met; otherwise it gives the instruction up. */
  constructor(
    readonly b: Builder,
    private readonly base: number,
    private readonly failure?: w.Label,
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
    this.b.emit(w.when(w.not(condition), this.fail()));
  }

  requireSilentRounding(): void {
    if (this.knowledge.roundsSilently) return;
    this.knowledge.roundsSilently = true;
    this.require(w.equal(w.and(this.get(FpuLayout.Control), ControlWord.FastMask), ControlWord.Fast));
    this.require(w.and(this.get(FpuLayout.Status), Exception.Precision));
  }

  /** Requires a normal number, unless `exception` holds. */
  requireNormal(value: Code, exception: Code, smallest = SMALLEST_DOUBLE): void {
    const magnitude = w.apply(Op.AbsF64, value);
    const isTiny = w.not(w.apply(Op.GreaterOrEqualF64, magnitude, w.float(smallest)));
    this.b.emit(w.when(isTiny, w.when(w.not(exception), this.fail())));
    this.require(w.apply(Op.LessF64, magnitude, w.float(Infinity)));
  }

  /** Loads the double of ST(index), which may be only the nearest to its value, or NaN. */
  read(index: number, into: w.Local, forbiddenTags = Tag.Empty): Code {
    const position = this.position(index);
    const { registers } = this.knowledge;
    const known = typeof registers[position] === "number" ? registers[position] : 0;
    const slot = slotAt(position);
    if (forbiddenTags & ~known) this.require(w.not(w.and(this.tag(slot), forbiddenTags)));
    if (!known) this.b.emit(FPU_REGISTERS[position].set(w.apply(Op.LoadF64, w.shl(slot, 3), undefined, this.values)));
    registers[position] = known | forbiddenTags;
    this.b.emit(into.set(FPU_REGISTERS[position]));
    return into;
  }

  readExact(index: number, into: w.Local): Code {
    return this.read(index, into, EXACT);
  }

  write(index: number, value: Code): void {
    const position = this.position(index);
    const { registers } = this.knowledge;
    this.b.emit(FPU_REGISTERS[position].set(value));
    this.b.emit(w.apply(Op.StoreF64, w.shl(slotAt(position), 3), FPU_REGISTERS[position], this.values));
    if (registers[position] !== EXACT) this.setTag(slotAt(position), Tag.Double);
    registers[position] = EXACT;
  }

  push(value: Code): void {
    const position = this.position(-1);
    if (this.knowledge.registers[position] !== "empty") this.require(w.and(this.tag(slotAt(position)), Tag.Empty));
    this.write(-1, value);
    this.moveTop(position);
  }

  /** Makes ST(0), which has just been written, hold these three words if the condition is 1. */
  keepImageIf(condition: Code, words: readonly Code[]): void {
    const { top, registers } = this.knowledge;
    this.setTag(slotAt(top), w.mul(condition, Tag.Image));
    registers[top] = Tag.Empty;
    words.forEach((word, index) => this.b.emit(w.store(4, this.base + FpuLayout.Images + 4 * index, this.image, word)));
  }

  /** Of ST(0). */
  imageWord(word: Image): Code {
    return w.load(4, this.base + FpuLayout.Images + 4 * word, this.image);
  }

  get topTag(): Code {
    return this.tag(slotAt(this.knowledge.top));
  }

  pop(): void {
    const { top, registers } = this.knowledge;
    this.setTag(slotAt(top), registers[top] === EXACT ? Tag.Empty : w.or(this.tag(slotAt(top)), Tag.Empty));
    registers[top] = "empty";
    this.moveTop(this.position(1));
  }

  /** Records what an exception handler would want to know. */
  remember({ address, detail }: CachedInstruction, operandAddress?: Code): void {
    this.set(FpuLayout.LastInstruction, address);
    this.set(FpuLayout.LastOpcode, detail & 0x7ff);
    if (operandAddress !== undefined) this.set(FpuLayout.LastOperand, operandAddress);
  }

  private get image(): Code {
    return w.mul(slotAt(this.knowledge.top), 4 * Image.Words);
  }

  private get values(): number {
    return this.base + FpuLayout.Values;
  }

  private get knowledge(): FpuKnowledge {
    if (!this.b.fpuKnowledge) this.b.emit(FPU_TOP.set(this.get(FpuLayout.Top)));
    return (this.b.fpuKnowledge ??= { top: 0, roundsSilently: false, registers: [] });
  }

  private fail(): Code {
    return this.failure ? w.branch(this.failure) : this.b.giveUp(Exit.Slow);
  }

  private position(index: number): number {
    return (this.knowledge.top + index) & 7;
  }

  private moveTop(position: number): void {
    this.knowledge.top = position;
    this.set(FpuLayout.Top, slotAt(position));
  }

  private tag(slot: Code): Code {
    return w.load(1, this.base + FpuLayout.Tags, slot);
  }

  private setTag(slot: Code, tag: Code): void {
    this.b.emit(w.store(1, this.base + FpuLayout.Tags, slot, tag));
  }
}
