import { isMemory } from "../../instruction.js";
import type { Template } from "./templates.js";

// What is commonest in compiled and hand-written code, by counts over builds with four compilers of the time.

// prettier-ignore
const COMMON = [
  "mov Gv,Ev", "mov Ev,Gv", "mov Gb,Eb", "mov Eb,Gb", "mov Ev,Iv", "mov Eb,Ib", "mov Zv,Iv", "mov Zb,Ib",
  "mov eAX,Ov", "mov Ov,eAX", "mov AL,Ob", "mov Ob,AL", "lea Gv,M", "xchg eAX,Zv", "cbw", "xlat AL,Xb",
  "loadFar Gv,M,ES", "lods b", "stos b", "lods v",
  "push Zv", "pop Zv", "push Ev", "push CS", "push DS", "push ES", "pop ES", "pop DS",
  "inc Zv", "dec Zv", "inc Ev", "add Gv,Ev", "add eAX,Iv", "sub eAX,Iv", "and eAX,Iv", "and AL,Ib",
  "cmp Eb,Ib", "cmp Ev,Is", "cmp Gv,Ev", "cmp AL,Ib", "cmp eAX,Iv", "test Eb,Ib", "test AL,Ib",
  "j Jb", "jmp Jb", "jmp Jv", "loop Jb", "jcxz Jb", "call Jv", "ret", "ret Iw", "callFar Ap", "retf", "retf Iw",
];

// prettier-ignore
const COMMON_WITH_REGISTERS = [
  "or Gv,Ev", "xor Gv,Ev", "sub Gv,Ev", "and Gv,Ev", "or Gb,Eb", "xor Gb,Eb", "sub Gb,Eb", "add Gb,Eb", "cmp Gb,Eb",
  "add Ev,Is", "sub Ev,Is", "cmp Ev,Iv", "shl Ev,1", "xchg Ev,Gv",
];

/**
 * Whether the baseline's main function has the handler, rather than calling it. Not all are there, because a JavaScript
 * engine optimises a whole function at a time, runs it slowly meanwhile, and under Node cannot exit until it is done.
 */
export function isCommon({ name, instruction: { destination, source } }: Template): boolean {
  if (COMMON.includes(name)) return true;
  return COMMON_WITH_REGISTERS.includes(name) && !isMemory(destination) && !isMemory(source);
}
