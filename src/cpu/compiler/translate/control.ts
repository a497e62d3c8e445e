import { Flag } from "../../cpu.js";
import { Condition, Operand, Register, Segment } from "../../instruction.js";
import type { CachedInstruction } from "../../interpreter/cached-instruction.js";
import type { Builder } from "../builder.js";
import { Hazard } from "../shared-state.js";
import * as w from "../wasm/code.js";
import type { Code } from "../wasm/code.js";
import { clearControlFlags, giveUpOn, loadFlags, wholeFlags } from "./bits.js";
import { drop, peek, pointerRegister, push, read, readFarPointer } from "./operands.js";
import type { Translations } from "./translation.js";

/** Jumps, calls, returns and software interrupts, all with a 16-bit operand size. */
export const control = {
  jmp: (b) => b.goToTarget(),
  j: (b, i) => b.goToTargetIf(b.condition(i.detail)),
  jcxz: (b, i) => b.goToTargetIf(w.not(b.register(pointerRegister(i, Register.CX)))),
  loop: (b, i) => b.goToTargetIf(countDown(b, i)),
  loope: (b, i) => b.goToTargetIf(w.select(b.condition(Condition.Equal), countDown(b, i), 0)),
  loopne: (b, i) => b.goToTargetIf(w.select(b.condition(Condition.NotEqual), countDown(b, i), 0)),
  jmpIndirect: (b, i) => b.goToComputed(b.keep(read(b, i, i.destination))),
  jmpFar: (b, i) => goFar(b, i, []),
  callFar: (b, i) => goFar(b, i, [b.selector(Segment.CS), b.followingIp]),

  call(b) {
    push(b, 2, [b.followingIp]);
    b.goToTarget();
  },

  callIndirect(b, i) {
    const target = b.keep(read(b, i, i.destination));
    push(b, 2, [b.followingIp]);
    b.goToComputed(target);
  },

  ret(b) {
    const [ip] = peek(b, 2, 1);
    drop(b, w.add(b.immediate, 2));
    b.goToComputed(ip);
  },

  retf(b) {
    const [ip, cs] = peek(b, 2, 2);
    drop(b, w.add(b.immediate, 4));
    b.goToComputed(ip, cs);
  },

  iret(b) {
    const [ip, cs, flags] = peek(b, 2, 3);
    loadFlags(b, flags);
    drop(b, 6);
    b.goToComputed(ip, cs);
  },

  int(b) {
    giveUpOn(b, Hazard.InterruptTableMoved);
    const [ip, cs] = [0, 2].map((part) => b.keep(w.load(2, part, w.shl(b.immediate, 2))));
    push(b, 2, [wholeFlags(b), b.selector(Segment.CS), b.followingIp]);
    clearControlFlags(b, Flag.Interrupt);
    b.goToComputed(ip, cs);
  },
} satisfies Translations;

/** Returns the new count. */
export function countDown(b: Builder, i: CachedInstruction): Code {
  const counter = pointerRegister(i, Register.CX);
  b.setRegister(counter, w.sub(b.register(counter), 1));
  return b.register(counter);
}

function goFar(b: Builder, i: CachedInstruction, pushed: readonly Code[]): void {
  const pointer = i.destination === Operand.Immediate ? undefined : readFarPointer(b, i);
  if (pushed.length > 0) push(b, 2, pushed);
  if (pointer) b.goToComputed(...pointer);
  else b.goToTarget();
}
