import { Flag } from "../../cpu.js";
import { Condition, Register, registerOperand, Repeat, Segment, type Operand } from "../../instruction.js";
import type { CachedInstruction } from "../../interpreter/cached-instruction.js";
import type { Builder } from "../builder.js";
import { Field } from "../shared-state.js";
import * as w from "../wasm/code.js";
import type { Code } from "../wasm/code.js";
import { Bulk } from "./bulk.js";
import { countDown } from "./control.js";
import { locateMemory, Use, type Location } from "./memory.js";
import { pointerRegister } from "./operands.js";
import type { Translation, Translations } from "./translation.js";

/** With 32-bit addresses, only the interpreter works in bulk. This many elements repay the trip there. */
const SHORTEST_BULK = 48;

/** A REP is a loop of one instruction, so it takes its ticks and lets interrupts in as any loop does. */
export const strings = {
  movs: repeatable([Register.SI, Register.DI], (b, i) => {
    const from = source(b, i);
    destination(b, i, Use.Write).write(from.read());
  }),
  stos: repeatable([Register.DI], (b, i) => destination(b, i, Use.Write).write(b.register(accumulator(i)))),
  lods: repeatable([Register.SI], (b, i) => b.setRegister(accumulator(i), source(b, i).read())),
  cmps: repeatable([Register.SI, Register.DI], (b, i) => {
    const [left, right] = [source(b, i), destination(b, i, Use.Read)];
    b.calculate("sub", i.size, left.read(), right.read());
  }),
  scas: repeatable([Register.DI], (b, i) => {
    b.calculate("sub", i.size, b.register(accumulator(i)), destination(b, i, Use.Read).read());
  }),
} satisfies Translations;

function accumulator(i: CachedInstruction): Operand {
  return registerOperand(Register.AX, i.size);
}

function source(b: Builder, i: CachedInstruction): Location {
  return locateMemory(b, i.segment, b.register(pointerRegister(i, Register.SI)), i.size, Use.Read);
}

function destination(b: Builder, i: CachedInstruction, use: Use): Location {
  return locateMemory(b, Segment.ES, b.register(pointerRegister(i, Register.DI)), i.size, use);
}

function advance(b: Builder, i: CachedInstruction, pointers: readonly Register[], distance: Code): void {
  for (const pointer of pointers) {
    b.setRegister(pointerRegister(i, pointer), w.add(b.register(pointerRegister(i, pointer)), distance));
  }
}

function repeatable(pointers: readonly Register[], iterate: Translation): Translation {
  return (b, i) => {
    const { operation, repeat, size } = i;
    if (repeat !== Repeat.None) {
      const count = b.register(pointerRegister(i, Register.CX));
      b.goOnIf(w.not(count));
      if (i.addressMask === 0xffff && operation !== "lods") advance(b, i, pointers, new Bulk(b, i).run());
      else if (operation === "movs" || operation === "stos") b.giveUpIf(w.notBelow(count, SHORTEST_BULK));
    }
    iterate(b, i);
    advance(b, i, pointers, b.keep(w.select(w.and(b.state.get(Field.ControlFlags), Flag.Direction), -size, size)));
    if (repeat === Repeat.None) return b.goOn();
    const compares = operation === "cmps" || operation === "scas";
    const mayGoOn = compares ? b.condition(repeat === Repeat.WhileEqual ? Condition.Equal : Condition.NotEqual) : 1;
    b.repeatIf(w.select(mayGoOn, countDown(b, i), 0));
  };
}
