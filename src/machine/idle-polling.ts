import { linear } from "../bus/address.js";
import { VideoWindow } from "../bus/memory.js";
import type { Timer } from "../bus/clock.js";
import type { Board } from "../services/board.js";

/** Polls further apart than this many instructions have real work between them. */
const LONGEST_IDLE_LOOP = 20_000;
const POLLS_BEFORE_PROBE = 16;
/** An idle loop may poll from several places. */
const POLLS_IN_A_PROBE = 8;
/** The return addresses at the top of the stack tell those places apart. */
const STACK_BYTES = 48;
const NAP_SECONDS = 0.002;
/** How long a probe's verdict stands. */
const IDLE_VERDICT_SECONDS = 0.25;
const BUSY_VERDICT_SECONDS = 0.05;

function mix(hash: number, value: number): number {
  return (Math.imul(hash, 0x01000193) + value) | 0;
}

/**
 * Halts the CPU in a loop that does nothing but ask for input. A loop counts as idle only if one pass leaves the
 * registers and conventional memory as they were, so a program that computes between its polls is never slowed.
 */
export class IdlePolling {
  private readonly state = {
    /** Instructions executed up to the last poll. */
    lastPoll: 0,
    streak: 0,
    /** Hashes from the poll that began the last probe. */
    registers: 0,
    memory: 0,
    probePollsLeft: 0,
    idleUntil: 0,
    busyUntil: 0,
  };
  private readonly alarm: Timer;
  private readonly conventionalMemory: Int32Array;

  constructor(private readonly board: Board) {
    board.states.keep("idlePolling", this.state);
    this.alarm = board.clock.createTimer("idlePolling", () => (board.cpu.halted = false));
    this.conventionalMemory = new Int32Array(board.memory.buffer, 0, VideoWindow.Start / Int32Array.BYTES_PER_ELEMENT);
  }

  /** To be called from a trap handler when the guest asked for input and there was none. */
  poll(): void {
    const { state } = this;
    const { now, idleTicks } = this.board.clock;
    const gap = now - idleTicks - state.lastPoll;
    state.lastPoll += gap;
    if (gap > LONGEST_IDLE_LOOP) {
      state.streak = state.probePollsLeft = state.idleUntil = 0;
    } else if (now < state.idleUntil) {
      if (this.hashRegisters() === state.registers) this.nap();
    } else if (state.probePollsLeft > 0) {
      this.continueProbe();
    } else if (++state.streak >= POLLS_BEFORE_PROBE && now >= state.busyUntil) {
      state.registers = this.hashRegisters();
      state.memory = this.hashMemory();
      state.probePollsLeft = POLLS_IN_A_PROBE;
    }
  }

  private continueProbe(): void {
    const { state } = this;
    const { clock } = this.board;
    const samePlace = this.hashRegisters() === state.registers;
    state.probePollsLeft = samePlace ? 0 : state.probePollsLeft - 1;
    if (samePlace && this.hashMemory() === state.memory) {
      state.idleUntil = clock.now + clock.ticksIn(IDLE_VERDICT_SECONDS);
    } else if (state.probePollsLeft === 0) {
      state.busyUntil = clock.now + clock.ticksIn(BUSY_VERDICT_SECONDS);
    }
  }

  private nap(): void {
    const { clock, cpu } = this.board;
    cpu.halted = true;
    this.alarm.after(clock.ticksIn(NAP_SECONDS));
    clock.endSlice();
  }

  private hashRegisters(): number {
    const { eax, ebx, ecx, edx, esi, edi, ebp, esp, cs, ds, es, ss, ip } = this.board.cpu;
    let hash = [eax, ebx, ecx, edx, esi, edi, ebp, esp, cs, ds, es, ss, ip].reduce(mix);
    for (let at = 0; at < STACK_BYTES; at++) hash = mix(hash, this.board.memory.peek8(linear(ss, esp + at)));
    return hash;
  }

  private hashMemory(): number {
    const words = this.conventionalMemory;
    let hash = 0;
    for (let index = 0; index < words.length; index++) hash = mix(hash, words[index]);
    return hash;
  }
}
