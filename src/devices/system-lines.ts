import type { Timer } from "../bus/clock.js";
import type { Board } from "../services/board.js";

const PORT_A = 0x92;

const enum PortA {
  Reset = 0x01,
  A20 = 0x02,
}

/** The A20 gate and the CPU's reset line, which the keyboard controller and port 92h both drive. */
export class SystemLines {
  private readonly resetTimer: Timer;

  constructor(private readonly board: Board) {
    this.resetTimer = board.clock.createTimer("reset", () => board.cpu.reset());
    board.ports.attach(PORT_A, 1, {
      read: () => (this.a20 ? PortA.A20 : 0),
      write: (_port, value) => {
        this.a20 = (value & PortA.A20) !== 0;
        if (value & PortA.Reset) this.resetCpu();
      },
    });
  }

  /** Whether the CPU has address lines beyond the first megabyte. */
  get hasExtendedMemory(): boolean {
    const { model } = this.board.cpu;
    return model !== "8086" && model !== "186";
  }

  get a20(): boolean {
    return this.board.memory.a20;
  }

  set a20(enabled: boolean) {
    this.board.memory.a20 = enabled && this.hasExtendedMemory;
  }

  /** Takes effect once the current instruction is done. */
  resetCpu(): void {
    this.resetTimer.after(0);
  }
}
