import { Flag } from "../../cpu.js";
import { Condition, Operand, Register } from "../../instruction.js";
import type { CachedInstruction } from "../../interpreter/cached-instruction.js";
import type { BlockBuilder } from "../block-builder.js";
import { Hazard } from "../shared-state.js";
import * as w from "../wasm/code.js";
import type { Code } from "../wasm/code.js";
import { clearControlFlags, giveUpOn, loadFlags, wholeFlags } from "./bits.js";
import { drop, peek, pointerRegister, push, read, readFarPointer } from "./operands.js";
import type { Translations } from "./translation.js";

/** Jumps, calls, returns and software interrupts, all with a 16-bit operand size. */
export const control = {
  jmp: (b) => b.goTo(b.step.target),
  j: (b, i) => jumpIf(b, b.condition(i.detail)),
  jcxz: (b, i) => jumpIf(b, w.not(b.register(pointerRegister(i, Register.CX)))),
  loop: (b, i) => jumpIf(b, countDown(b, i)),
  loope: (b, i) => jumpIf(b, w.select(b.condition(Condition.Equal), countDown(b, i), 0)),
  loopne: (b, i) => jumpIf(b, w.select(b.condition(Condition.NotEqual), countDown(b, i), 0)),
  jmpIndirect: (b, i) => b.goToComputed(b.keep(read(b, i, i.destination))),
  jmpFar: (b, i) => goFar(b, i, []),
  callFar: (b, i) => goFar(b, i, [b.step.cs, returnIp(b)]),

  call(b) {
    push(b, 2, [returnIp(b)]);
    b.goTo(b.step.target);
  },

  callIndirect(b, i) {
    const target = b.keep(read(b, i, i.destination));
    push(b, 2, [returnIp(b)]);
    b.goToComputed(target);
  },

  ret(b, i) {
    const [ip] = peek(b, 2, 1);
    drop(b, 2 + i.immediate);
    b.goToComputed(ip);
  },

  retf(b, i) {
    const [ip, cs] = peek(b, 2, 2);
    drop(b, 4 + i.immediate);
    b.goToComputed(ip, cs);
  },

  iret(b) {
    const [ip, cs, flags] = peek(b, 2, 3);
    loadFlags(b, flags);
    drop(b, 6);
    b.goToComputed(ip, cs);
  },

  int(b, { immediate: vector }) {
    giveUpOn(b, Hazard.InterruptTableMoved);
    const [ip, cs] = [b.keep(w.load(2, 4 * vector)), b.keep(w.load(2, 4 * vector + 2))];
    push(b, 2, [wholeFlags(b), b.step.cs, returnIp(b)]);
    clearControlFlags(b, Flag.Interrupt);
    b.goToComputed(ip, cs);
  },
} satisfies Translations;

function returnIp({ step }: BlockBuilder): number {
  return step.ip + step.instruction.length;
}

function jumpIf(b: BlockBuilder, condition: Code): void {
  b.fork(condition, b.step.target, b.step.following);
}

/** Returns the new count. */
export function countDown(b: BlockBuilder, i: CachedInstruction): Code {
  const counter = pointerRegister(i, Register.CX);
  b.setRegister(counter, w.sub(b.register(counter), 1));
  return b.register(counter);
}

function goFar(b: BlockBuilder, i: CachedInstruction, pushed: readonly Code[]): void {
  const pointer = i.destination === Operand.Immediate ? undefined : readFarPointer(b, i);
  if (pushed.length > 0) push(b, 2, pushed);
  if (pointer) b.goToComputed(...pointer);
  else b.goTo(b.step.target);
}
