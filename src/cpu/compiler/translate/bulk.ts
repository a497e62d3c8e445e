import { Layout } from "../../../bus/memory.js";
import { Flag } from "../../cpu.js";
import { Operand, Register, registerOperand, Repeat, Segment } from "../../instruction.js";
import type { CachedInstruction } from "../../interpreter/cached-instruction.js";
import type { Builder } from "../builder.js";
import { BUDGET, QUADWORD } from "../locals.js";
import { Field, HostCall, Transfer } from "../shared-state.js";
import * as w from "../wasm/code.js";
import { Op, type Code } from "../wasm/code.js";

const CHUNK = 8;
/** In elements. */
const SHORTEST_BULK = 3;
const CX = Operand.Word + Register.CX;
/** By element size: what repeats an element through 32 bits. */
const REPEATERS = { 1: 0x01010101, 2: 0x00010001, 4: 1 };

/**
 * Does iterations of a REP with 16-bit addresses in a tight loop, for as far as memory is plain and the slice lasts.
 * It leaves at least one to the ordinary code, which sets the flags and meets whatever has ended the run.
 */
export class Bulk {
  private readonly skip = new w.Label();
  /** In bytes: the most that may be done, and what has been. Going down, `done` is negative. */
  private readonly length: w.Local;
  private readonly done: w.Local;
  /** Of the first element at ES:DI, and in the source. */
  private readonly to: w.Local;
  private readonly from: w.Local;
  /** -1 when going down, else 0. */
  private readonly down: w.Local;

  constructor(
    private readonly b: Builder,
    private readonly i: CachedInstruction,
  ) {
    [this.length, this.done, this.to, this.from, this.down] = Array.from({ length: 5 }, () => b.temporary());
  }

  /** Counts CX and the ticks down, and returns how far the pointers have to move. */
  run(): Code {
    const { b, i, length, done, down, skip } = this;
    const shift = i.size >> 1;
    const compares = i.operation === "cmps" || i.operation === "scas";
    const work = compares ? this.compare() : [this.transferPlanar(), this.transfer()];
    b.emit([
      done.set(0),
      down.set(w.select(w.and(b.state.get(Field.ControlFlags), Flag.Direction), -1, 0)),
      w.open(Op.Block, skip),
      length.set(w.shl(w.min(w.sub(b.register(CX), 1), b.spareTicks), shift)),
      w.branchIf(w.less(length, SHORTEST_BULK * i.size), skip),
      work,
      w.END,
    ]);
    const count = b.keep(w.shr(this.directed(done), shift));
    b.emit(BUDGET.set(w.sub(BUDGET, count)));
    b.setRegister(CX, w.sub(b.register(CX), count));
    return done;
  }

  /** Negates the value when going down. */
  private directed(value: Code): Code {
    return w.sub(w.xor(value, this.down), this.down);
  }

  /** Sets an address, and shortens `length` so that even the element after the last lies below `end`. */
  private start(address: w.Local, segment: Segment, pointer: Register, end = this.b.segmentReach(segment)): Code {
    const { b, length } = this;
    const offset = b.register(Operand.Word + pointer);
    const ahead = w.sub(w.sub(w.min(end, 0xffff), offset), 4);
    return [
      address.set(ahead),
      w.branchIf(w.less(address, 0), this.skip),
      address.set(w.select(this.down, offset, address)),
      length.set(w.min(length, address)),
      address.set(w.add(b.segmentBase(segment), offset)),
    ];
  }

  private startBoth(end?: Code): Code {
    const { operation, segment } = this.i;
    const hasSource = operation === "movs" || operation === "cmps";
    const source = hasSource ? this.start(this.from, segment, Register.SI, end) : w.NOTHING;
    return [this.start(this.to, Segment.ES, Register.DI, end), source];
  }

  /** Repeats `body` while `size` more bytes may be done. It may branch to `end`. */
  private loop(size: number, body: (end: w.Label) => Code): Code {
    const { length, done } = this;
    const [end, again] = [new w.Label(), new w.Label()];
    return [
      w.open(Op.Block, end),
      w.open(Op.Loop, again),
      w.branchIf(w.less(length, size), end),
      body(end),
      length.set(w.sub(length, size)),
      done.set(w.add(done, this.directed(size))),
      w.branch(again),
      w.END,
      w.END,
    ];
  }

  private element(address: w.Local): Code {
    return w.load(this.i.size, 0, w.add(address, this.done));
  }

  private get accumulator(): Code {
    return this.b.register(registerOperand(Register.AX, this.i.size));
  }

  private compare(): Code {
    const { operation, repeat, size } = this.i;
    const ends = repeat === Repeat.WhileEqual ? w.notEqual : w.equal;
    const left = operation === "cmps" ? this.element(this.from) : this.accumulator;
    return [this.startBoth(), this.loop(size, (end) => w.branchIf(ends(left, this.element(this.to)), end))];
  }

  private transfer(): Code {
    const { b, to, from, done, down, length, skip } = this;
    const { operation, size } = this.i;
    const copies = operation === "movs";
    const chunkAt = (address: w.Local): Code => w.add(w.add(address, w.and(down, size - CHUNK)), done);
    const inChunks = this.loop(CHUNK, (end) => [
      w.branchIf(w.not(w.apply(Op.IsZero64, w.apply(Op.Load64, chunkAt(to), undefined, Layout.GuardStart))), end),
      w.apply(Op.Store64, chunkAt(to), copies ? w.apply(Op.Load64, chunkAt(from)) : QUADWORD),
    ]);
    const inElements = this.loop(size, (end) => [
      w.branchIf(w.load(size, Layout.GuardStart, w.add(to, done)), end),
      w.store(size, 0, w.add(to, done), copies ? this.element(from) : this.accumulator),
    ]);
    const half = w.apply(Op.Widen, this.pattern);
    const fillQuadword = QUADWORD.set(w.apply(Op.Or64, half, w.apply(Op.ShiftLeft64, half, w.apply(Op.Widen, 32))));
    return [
      this.startBoth(),
      w.branchIf(b.hitsFetched(w.sub(to, w.and(down, length)), w.add(length, size)), skip),
      // A destination just ahead of the source makes the copy repeat a pattern.
      copies ? w.when(w.notBelow(this.directed(w.sub(to, from)), CHUNK), inChunks) : [fillQuadword, inChunks],
      inElements,
    ];
  }

  private get pattern(): Code {
    return w.mul(this.accumulator, REPEATERS[this.i.size]);
  }

  /** Offers the run to the VGA if it starts out of reach. */
  private transferPlanar(): Code {
    const { b, to, from, done, down, length, skip } = this;
    const { operation, size } = this.i;
    if (!b.isOftenSlow) return w.NOTHING;
    const details = w.or(
      w.shl(w.and(length, -size), Transfer.LengthShift),
      size | (operation === "stos" ? Transfer.Fills : 0),
    );
    return w.when(w.notBelow(b.register(Operand.Word + Register.DI), b.segmentReach(Segment.ES)), [
      w.branchIf(down, skip),
      this.startBoth(0xffff),
      w.branchIf(w.less(length, size), skip),
      b.callHost(HostCall.Transfer, done, to, details, operation === "stos" ? this.pattern : from),
      w.branch(skip),
    ]);
  }
}
