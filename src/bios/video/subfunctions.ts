import { hex } from "../../base/numbers.js";
import type { Board } from "../../services/board.js";
import type { Service } from "../../services/interrupts.js";

export type Subfunctions = Readonly<Record<number, (() => void) | undefined>>;

/** A function that a second register divides further. What it lacks leaves the registers as they were. */
export function withSubfunctions(board: Board, name: string, register: "al" | "bl", table: Subfunctions): Service {
  const { cpu, trace } = board;
  const chosen = (): string => `${register.toUpperCase()}=${hex(cpu[register], 2)}h`;
  return {
    name,
    inputs: chosen,
    run() {
      const run = table[cpu[register]];
      if (run) run();
      else trace.unsupported(`INT 10h/${hex(cpu.ah, 2)}h ${chosen()}`);
    },
  };
}
