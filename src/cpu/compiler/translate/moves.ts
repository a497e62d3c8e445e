import { Operand, Register, registerOperand, sizeOf, upperHalf, type Size } from "../../instruction.js";
import { Generation } from "../../models.js";
import { HostCall } from "../shared-state.js";
import * as w from "../wasm/code.js";
import { loadSegment, locateMemory, Use } from "./memory.js";
import { drop, locate, offsetOf, peek, push, read, readFarPointer, SP } from "./operands.js";
import type { Translation, Translations } from "./translation.js";

const BP = Operand.Word + Register.BP;
const ALL_REGISTERS = Array.from({ length: 8 }, (_, register): Register => register);

const move: Translation = (b, i) => locate(b, i, i.destination, Use.Write).write(read(b, i, i.source));

/** Instructions that move data between registers, memory, the stack and ports. */
export const moves = {
  nop: () => {},
  mov: move,
  movzx: move,
  movsx: (b, i) => b.setRegister(i.destination, w.signed(read(b, i, i.source), sizeOf(i.source))),
  lea: (b, i) => b.setRegister(i.destination, offsetOf(b, i)),

  xlat(b, i) {
    const entry = locateMemory(b, i.segment, offsetOf(b, i, b.register(Operand.AL)), 1, Use.Read);
    b.setRegister(Operand.AL, entry.read());
  },

  xchg(b, i) {
    const destination = locate(b, i, i.destination, Use.Write);
    const value = b.keep(destination.read());
    destination.write(b.register(i.source));
    b.setRegister(i.source, value);
  },

  loadFar(b, i) {
    const [offset, selector] = readFarPointer(b, i);
    loadSegment(b, i.third - Operand.Segment, selector);
    b.setRegister(i.destination, offset);
  },

  cbw(b, { size }) {
    const half = (size >> 1) as Size;
    b.setRegister(registerOperand(Register.AX, size), w.signed(b.register(registerOperand(Register.AX, half)), half));
  },

  cwd(b, { size }) {
    b.setRegister(upperHalf(size), w.sar(w.signed(b.register(registerOperand(Register.AX, size)), size), 31));
  },

  push(b, i) {
    const pushesNewSp = i.destination === SP && b.cpu.traits.generation < Generation.I286;
    push(b, i.size, [w.sub(read(b, i, i.destination), pushesNewSp ? 2 : 0)]);
  },

  pop(b, i) {
    const [value] = peek(b, i.size, 1);
    const destination = locate(b, i, i.destination, Use.Write);
    drop(b, i.size);
    destination.write(i.destination >= Operand.Segment && i.destination < Operand.Memory8 ? w.cut(value, 2) : value);
  },

  pusha(b, { size }) {
    const values = ALL_REGISTERS.map((register) => b.register(registerOperand(register, size)));
    push(b, size, values);
  },

  popa(b, { size }) {
    const values = peek(b, size, ALL_REGISTERS.length).reverse();
    for (const register of ALL_REGISTERS) {
      if (register !== Register.SP) b.setRegister(registerOperand(register, size), values[register]);
    }
    drop(b, size * ALL_REGISTERS.length);
  },

  enter(b) {
    push(b, 2, [b.register(BP)]);
    b.setRegister(BP, b.register(SP));
    b.setRegister(SP, w.sub(b.register(SP), b.immediate));
  },

  leave(b) {
    const [outerFrame] = peek(b, 2, 1, b.register(BP));
    b.setRegister(SP, w.add(b.register(BP), 2));
    b.setRegister(BP, outerFrame);
  },

  in(b, i) {
    const value = b.temporary();
    b.emit(b.callHost(HostCall.In, value, read(b, i, i.source), i.size));
    b.setRegister(i.destination, value);
  },

  out: (b, i) =>
    b.emit(b.callHost(HostCall.Out, b.temporary(), read(b, i, i.destination), i.size, read(b, i, i.source))),
} satisfies Translations;
