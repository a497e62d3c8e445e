import { Bda } from "../bios/data-area.js";
import type { Pc } from "../pc/pc.js";
import { modifiersOf } from "./key-words.js";
import type { MenusState } from "./stored/format.js";

/** Twice the longest script. Past this the application is not reading, and keys are lost as on a full buffer. */
const MOST_WAITING = 8000;
/** A program may look once or twice between two pieces of work. */
const REQUESTS_THAT_SHOW_REST = 4;
/** How long a key is kept from an application that looks for one only now and then: a tick of the BIOS's timer. */
const SLOW_POLL_SECONDS = 0.055;
/** How long it is kept from one that has not looked, and from one that has shown that it never does. */
const PATIENCE_SECONDS = 2;
const UNASKED_SECONDS = 0.02;
/**
 * QuickBASIC takes the keyboard's interrupt. It looks in the buffer only after that has come, and empties the buffer into
 * a queue of its own before it acts on the keys. Such a program gets this many instructions for either.
 */
const HOOKED_REACTION_TICKS = 150_000;
/** A make code that no keyboard has, which causes an interrupt and nothing else. */
const NO_KEY = 0x55;
/** What the BIOS stores for Ctrl+Break, after it has emptied its buffer. */
const BREAK = 0;

/**
 * Types into the BIOS's key buffer, one key each time that the application wants one. Editors such as FreeDOS EDIT
 * empty the buffer after a cursor key, so that the cursor stops with the key, and would lose whatever lay there.
 */
export class KeyFeed {
  /** Whether the key that is entering the buffer is one of ours. */
  feeding = false;

  constructor(
    private readonly pc: Pc,
    private readonly state: MenusState,
  ) {}

  get pending(): boolean {
    return this.state.keys.length > 0 || this.state.waking || this.state.modifiers !== 0;
  }

  /** Whether keys are waiting, and the application is taking them. */
  get flowing(): boolean {
    return this.state.keys.length > 0 && this.quietSeconds < 2 * PATIENCE_SECONDS;
  }

  /** Whether the application has dealt with every key and asks for more. */
  get settled(): boolean {
    const rests = this.state.requests >= REQUESTS_THAT_SHOW_REST && !this.isReacting;
    return rests && !this.pending && this.pc.bios.keyBuffer.empty;
  }

  /** The application sees nothing until `deliver`. */
  type(words: readonly number[]): void {
    const { keys } = this.state;
    keys.push(...words.slice(0, Math.max(0, MOST_WAITING - keys.length)));
  }

  /** Puts a key of the user's behind ours, which it must not overtake. Returns whether there were any. */
  queueBehind(word: number): boolean {
    const { state } = this;
    if (word === BREAK) state.keys = [];
    // Standard input only lends its keys to the buffer, and takes them back.
    const queues = state.keys.length > 0 && this.pc.stdin.unread === 0;
    if (queues) this.type([word]);
    else this.noteKey();
    return queues;
  }

  noteRequest(blocking: boolean): void {
    const { state } = this;
    if (state.requests === 0) state.quietSince = this.pc.board.clock.seconds;
    state.requests = Math.min(REQUESTS_THAT_SHOW_REST, blocking ? Infinity : state.requests + 1);
    state.unasked = false;
  }

  /** No keyboard interrupt comes with our keys, to rouse a program that waits for one. */
  wake(): void {
    const { board, bios, chipset, inputDemand } = this.pc;
    if (this.state.waking && !bios.keyBuffer.empty) {
      board.cpu.halted = false;
      if (this.isReacting) return;
      if (inputDemand.keyboardHooked) chipset.keyboard.strike([NO_KEY]);
    }
    this.state.waking = false;
  }

  /** `blocking` if the application has just asked, and cannot go on without a key. */
  deliver(blocking = false): void {
    const { inputDemand, bios } = this.pc;
    const { state } = this;
    const isDue = bios.keyBuffer.empty && !this.isReacting && this.quietSeconds >= this.pauseSeconds;
    if (state.keys.length === 0 && (isDue || this.quietSeconds >= SLOW_POLL_SECONDS)) this.hold(0);
    if (state.keys.length === 0 || !isDue) return;
    // A program that polls sees the modifiers change first, as it would under a hand. It need not ask again.
    if (this.hold(modifiersOf(state.keys[0])) && !blocking && !inputDemand.blocked) {
      state.unasked = true;
      return this.noteKey();
    }
    state.waking = state.requests > 0 || inputDemand.keyboardHooked;
    state.unasked = state.requests === 0;
    this.feeding = true;
    bios.keyBuffer.put(state.keys[0]);
    this.feeding = false;
    state.keys.shift();
    this.noteKey();
    inputDemand.forgetRequests();
  }

  /**
   * Sets the BIOS's shift flags as if these modifiers were held, and returns whether that is a change. FreeDOS EDIT
   * opens a menu for Alt+F only if the flags agree.
   */
  hold(modifiers: number): boolean {
    const { state } = this;
    const { memory } = this.pc.board;
    const byUser = memory.read8(Bda.ShiftFlags) & ~state.modifiers;
    if ((modifiers & ~byUser) === state.modifiers) return false;
    state.modifiers = modifiers & ~byUser;
    memory.write8(Bda.ShiftFlags, byUser | modifiers);
    return true;
  }

  private get quietSeconds(): number {
    return this.pc.board.clock.seconds - this.state.quietSince;
  }

  private get isReacting(): boolean {
    const { board, inputDemand } = this.pc;
    return inputDemand.keyboardHooked && this.quietSeconds * board.clock.ticksPerSecond < HOOKED_REACTION_TICKS;
  }

  private get pauseSeconds(): number {
    const { requests, unasked } = this.state;
    if (requests >= REQUESTS_THAT_SHOW_REST) return -Infinity;
    if (requests > 0) return SLOW_POLL_SECONDS;
    return unasked ? UNASKED_SECONDS : PATIENCE_SECONDS;
  }

  private noteKey(): void {
    this.state.requests = 0;
    this.state.quietSince = this.pc.board.clock.seconds;
  }
}
