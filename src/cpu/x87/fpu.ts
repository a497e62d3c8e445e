import type { Bus } from "../../bus/bus.js";
import type { CpuModel, Registers } from "../cpu.js";
import type { FpuOperand } from "./operand.js";

/** The coprocessor that matches a CPU: an 8087, a 287 or a 387. */
export class Fpu {
  /** Called when an unmasked exception raises the error line, which a PC wires to IRQ 13. */
  onError: () => void = () => {};

  constructor(
    readonly bus: Bus,
    readonly model: CpuModel,
    readonly cpu: Pick<Registers, "ax">,
  ) {}

  reset(): void {}

  /** Executes D8 to DF with a ModR/M byte of C0 or more. `address` is the instruction's linear address. */
  executeRegister(opcode: number, modrm: number, address: number): void {
    void [opcode, modrm, address];
  }

  /** Executes D8 to DF with a memory operand. If the operand faults, nothing has changed. */
  executeMemory(opcode: number, modrm: number, address: number, operand: FpuOperand): void {
    void [opcode, modrm, address, operand];
  }
}
