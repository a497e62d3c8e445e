import type { Signal } from "../base/events.js";
export type CpuModel = "8086" | "186" | "286" | "386";
export type Engine = "auto" | "interpreter";

export interface CpuOptions {
  readonly model: CpuModel;
  /** Whether the matching x87 is fitted. */
  readonly fpu: boolean;
  readonly engine: Engine;
}

export const enum Flag {
  Carry = 0x0001,
  Parity = 0x0004,
  Auxiliary = 0x0010,
  Zero = 0x0040,
  Sign = 0x0080,
  Trap = 0x0100,
  Interrupt = 0x0200,
  Direction = 0x0400,
  Overflow = 0x0800,
}

/** The registers by name. Values read as unsigned, and are cut to the register's width when written. */
export interface Registers {
  al: number;
  ah: number;
  bl: number;
  bh: number;
  cl: number;
  ch: number;
  dl: number;
  dh: number;
  ax: number;
  bx: number;
  cx: number;
  dx: number;
  si: number;
  di: number;
  bp: number;
  sp: number;
  eax: number;
  ebx: number;
  ecx: number;
  edx: number;
  esi: number;
  edi: number;
  ebp: number;
  esp: number;
  cs: number;
  ds: number;
  es: number;
  ss: number;
  fs: number;
  gs: number;
  ip: number;
  flags: number;
}

/** The CPU's side of the interrupt controller, which ends the clock's slice whenever `pending` becomes true. */
export interface InterruptSource {
  readonly pending: boolean;
  /** Returns the vector of the request that is being served. */
  acknowledge(): number;
}

/** What the host trap, FE 38 executed from ROM, is wired to. */
export interface TrapHandler {
  /** Runs with IP after those two bytes, and may change any register. */
  dispatch(): void;
}

/** The CPU as the rest of the machine sees it. */
export interface Cpu extends Registers {
  readonly model: CpuModel;
  readonly hasFpu: boolean;
  /** Set by HLT; cleared by an interrupt, or by the host to wake the guest. */
  halted: boolean;
  interruptSource: InterruptSource;
  trapHandler: TrapHandler;
  /**
   * A trap handler sets this if it changed only registers and the flags on the stack, and would do just the same until
   * a timer fires. A loop that polls such a service can then be skipped.
   */
  trapIsSteady: boolean;
  /** A fault could not be delivered. Unless someone listens, as a PC's board does, the CPU resets itself. */
  readonly shutDown: Signal;
  /** The x87 has raised its error line, which a PC wires to IRQ 13. */
  readonly fpuError: Signal;

  reset(): void;
  /** Takes a pending interrupt if it may, then executes until the clock's slice is spent. It may shorten the slice. */
  run(): void;
  /** Pushes FLAGS, CS and IP and enters a vector's handler, as INT does. Like the stack calls below, it never faults. */
  interrupt(vector: number): void;
  push16(value: number): void;
  pop16(): number;
}
