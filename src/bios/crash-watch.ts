import { hex } from "../base/numbers.js";
import { formatPointer, linear } from "../bus/address.js";
import type { Board } from "../services/board.js";

/** A little more than the stub takes to return to the instruction. */
const RETRY_TICKS = 24;
const RETRIES_OF_A_CRASH = 8;

/**
 * The BIOS returns from a fault to the instruction that caused it, so a PC hangs there. That is kept, and reported.
 * Hardware interrupts and chained handlers come through the same stubs, but never over and over from one place.
 */
export function watchForCrashes(board: Board, report: (cause: string) => void): void {
  const { cpu, memory, clock } = board;
  const state = board.states.keep("bios.faults", { place: 0, tick: 0, retries: 0 });
  board.traps.on("bios.fault", () => {
    const place = memory.read32(linear(cpu.ss, cpu.sp));
    if (place !== state.place) state.retries = 0;
    else if (clock.now - state.tick <= RETRY_TICKS) state.retries++;
    state.place = place;
    state.tick = clock.now;
    if (state.retries !== RETRIES_OF_A_CRASH) return;
    state.retries++;
    const bytes = [...memory.readBytes(linear(place >>> 16, place), 4)].map((byte) => hex(byte, 2)).join(" ");
    const cause = `the instruction at ${formatPointer(place)} (${bytes}) faults on a ${cpu.model}, and nothing handles it`;
    board.trace.line(cause);
    report(cause);
  });
}
