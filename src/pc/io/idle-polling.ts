import { clamp } from "../../base/numbers.js";
import { linear } from "../../bus/address.js";
import { VideoWindow } from "../../bus/memory.js";
import type { Timer } from "../../bus/clock.js";
import type { Board } from "../../services/board.js";

/** Polls further apart than this many instructions have real work between them. */
const LONGEST_IDLE_LOOP = 20_000;
const POLLS_BEFORE_PROBE = 16;
/** An idle loop may poll from several places. */
const POLLS_IN_A_PROBE = 16;
/** Two polls in one pass may look alike, and differ in what lies below the stack. */
const COMPARISONS_IN_A_PROBE = 2;
/** The return addresses at the top of the stack tell those places apart. */
const STACK_BYTES = 48;
/** An interrupt ends a nap early. It is longer for a long loop, so that running the loop stays a small share. */
const SHORTEST_NAP_SECONDS = 0.005;
const LONGEST_NAP_SECONDS = 0.05;
const NAP_PER_PASS = 200;
/** How long a probe's verdict stands. That of busy starts short, and doubles each time it is confirmed. */
const IDLE_VERDICT_SECONDS = 0.25;
const FIRST_BUSY_VERDICT_SECONDS = 0.002;
const LONGEST_BUSY_VERDICT_SECONDS = 0.1;

function mix(hash: number, value: number): number {
  return (Math.imul(hash, 0x01000193) + value) | 0;
}

/**
 * Halts the CPU in a loop that does nothing but ask for input. A loop counts as idle only if one pass leaves the
 * registers and conventional memory as they were, so a program that computes between its polls is never slowed.
 */
export class IdlePolling {
  private readonly state = {
    /** Instructions executed up to the last poll, and up to the last nap. */
    lastPoll: 0,
    lastNap: 0,
    streak: 0,
    /** Hashes from the poll that began the last probe. */
    registers: 0,
    memory: 0,
    probePollsLeft: 0,
    comparisonsLeft: 0,
    idleUntil: 0,
    busyUntil: 0,
    busySeconds: 0,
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
      this.startAfresh();
    } else if (now < state.idleUntil) {
      if (this.hashRegisters() === state.registers) this.nap();
    } else if (state.probePollsLeft > 0) {
      this.continueProbe();
    } else if (++state.streak >= POLLS_BEFORE_PROBE && now >= state.busyUntil) {
      state.registers = this.hashRegisters();
      state.memory = this.hashMemory();
      state.probePollsLeft = POLLS_IN_A_PROBE;
      state.comparisonsLeft = COMPARISONS_IN_A_PROBE;
    }
  }

  /** For when the loop may have work to do. */
  startAfresh(): void {
    this.state.streak = this.state.probePollsLeft = this.state.idleUntil = 0;
  }

  private continueProbe(): void {
    const { state } = this;
    const { clock } = this.board;
    const samePlace = this.hashRegisters() === state.registers;
    if (samePlace && this.hashMemory() === state.memory) {
      state.probePollsLeft = state.busySeconds = 0;
      state.lastNap = state.lastPoll;
      state.idleUntil = clock.now + clock.ticksIn(IDLE_VERDICT_SECONDS);
    } else if (--state.probePollsLeft === 0 || (samePlace && --state.comparisonsLeft === 0)) {
      state.probePollsLeft = 0;
      state.busySeconds = clamp(2 * state.busySeconds, FIRST_BUSY_VERDICT_SECONDS, LONGEST_BUSY_VERDICT_SECONDS);
      state.busyUntil = clock.now + clock.ticksIn(state.busySeconds);
    }
  }

  private nap(): void {
    const { clock, cpu } = this.board;
    const { state } = this;
    const passSeconds = (state.lastPoll - state.lastNap) / clock.ticksPerSecond;
    state.lastNap = state.lastPoll;
    cpu.halted = true;
    this.alarm.after(clock.ticksIn(clamp(passSeconds * NAP_PER_PASS, SHORTEST_NAP_SECONDS, LONGEST_NAP_SECONDS)));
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
