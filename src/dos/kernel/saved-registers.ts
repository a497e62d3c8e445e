// DOS saves the caller's registers on the caller's stack, under the interrupt frame. Critical error handlers read
// them there, and a parent gets them back from there when its child ends.
import { linear, type FarPointer } from "../../bus/address.js";
import type { Board } from "../../services/board.js";

const SAVED_REGISTERS = ["ax", "bx", "cx", "dx", "si", "di", "bp", "ds", "es"] as const;
export const SAVED_REGISTERS_SIZE = 2 * SAVED_REGISTERS.length;
export const INTERRUPT_FRAME_SIZE = 6;

/** Writes the registers below the stack pointer, without moving it. */
export function storeRegisters({ cpu, memory }: Board): void {
  const { ss, sp } = cpu;
  const values = [cpu.ax, cpu.bx, cpu.cx, cpu.dx, cpu.si, cpu.di, cpu.bp, cpu.ds, cpu.es];
  for (let index = 0; index < values.length; index++) {
    memory.write16(linear(ss, sp - SAVED_REGISTERS_SIZE + 2 * index), values[index]);
  }
}

export function pushRegisters(board: Board): void {
  storeRegisters(board);
  board.cpu.sp -= SAVED_REGISTERS_SIZE;
}

export function popRegisters({ cpu }: Board): void {
  for (const register of SAVED_REGISTERS) cpu[register] = cpu.pop16();
}

/** Where the interrupt frame on top of the stack returns to. */
export function returnAddress({ cpu, memory }: Board): FarPointer {
  return memory.read32(linear(cpu.ss, cpu.sp));
}
