import { Signal } from "../../base/events.js";
import type { KeyBuffer } from "../../bios/key-buffer.js";
import { linearOf } from "../../bus/address.js";
import type { Chipset } from "../../devices/chipset.js";
import type { Board } from "../../services/board.js";
import { getVector } from "../../services/interrupts.js";
import { IdlePolling } from "./idle-polling.js";
import type { Input } from "./input.js";
import type { StandardInput } from "./standard-input.js";

const KEYBOARD_VECTOR = 0x09;
/** The handlers that toolkits install are in ROM too, but below this. */
const SYSTEM_BIOS = { start: 0xf_c000, end: 0x10_0000 };
/** A program that empties the buffer before its prompt polls too, but not this often in a row. */
const POLLS_THAT_SHOW_INTEREST = 4;
/** A guest in a blocking read runs its interrupt handlers and asks again within this many instructions. */
const LONGEST_BLOCKED_STRETCH = 2_000;

/**
 * Decides what a request for a key at the BIOS amounts to, and calls `tell` with that, unless it is nothing. If `tell`
 * gives false, the request will be made again once the host has read its input, and must leave no trace until then.
 */
type RequestFilter = (blocking: boolean, tell: (blocking: boolean) => boolean) => void;

/** Knows whether the guest is waiting for input, and answers its requests for keys from standard input. */
export class InputDemand {
  /** The guest has asked for a key, and there is none. */
  readonly keyMissed = new Signal<[blocking: boolean]>();

  private readonly state = {
    /** Since the last key. */
    keyPolls: 0,
    mousePolls: 0,
    /** The tick of the last request of any kind. */
    askedAt: -Infinity,
    /** Instructions executed up to the last blocking request. */
    blockedAt: -Infinity,
    /** Whether the last key came although nothing asked for it. */
    keyCameUnasked: false,
  };
  private readonly idlePolling: IdlePolling;
  private readonly tell = (blocking: boolean): boolean => this.keyWanted(blocking);
  private filter: RequestFilter = (blocking, tell) => tell(blocking);

  constructor(
    private readonly board: Board,
    private readonly chipset: Chipset,
    private readonly keyBuffer: KeyBuffer,
    private readonly stdin: StandardInput,
    input: Input,
  ) {
    board.states.keep("attention", this.state);
    this.idlePolling = new IdlePolling(board);
    board.keyWanted.listen((blocking) => this.filter(blocking, this.tell));
    input.on("key", ({ key, down }) => {
      // The later keys of a combination find the first still on its way.
      if (down && this.keysDelivered) this.state.keyCameUnasked = !this.wantsKey;
      if (down) this.forgetRequests();
      if (down) chipset.keyboard.press(key);
      else chipset.keyboard.release(key);
    });
  }

  /** Whether every code that was sent has reached the guest's interrupt handler. */
  get keysDelivered(): boolean {
    return this.chipset.keyboard.backlog === 0 && !this.chipset.keyboardController.busy;
  }

  get keysRead(): boolean {
    return this.keysDelivered && this.keyBuffer.empty;
  }

  /** Whether the guest cannot go on without a key. */
  get blocked(): boolean {
    return this.board.cpu.halted && this.keysRead && this.executed - this.state.blockedAt < LONGEST_BLOCKED_STRETCH;
  }

  /** Whether the guest is halted in a wait for a key, be it a blocking read or an idle loop. */
  get resting(): boolean {
    return this.board.cpu.halted && this.wantsKey;
  }

  get wantsKey(): boolean {
    return this.blocked || (this.keysRead && this.state.keyPolls >= POLLS_THAT_SHOW_INTEREST);
  }

  get wantsInput(): boolean {
    return this.wantsKey || this.state.mousePolls >= POLLS_THAT_SHOW_INTEREST;
  }

  /** Whether the guest has shown that it takes keys without asking for them, as from the BIOS's buffer. */
  get neverAsks(): boolean {
    return this.state.keyCameUnasked && this.state.askedAt === -Infinity;
  }

  /** Emulated seconds since the guest last asked for a key or about the mouse. */
  get secondsSinceAsked(): number {
    const { clock } = this.board;
    return (clock.now - this.state.askedAt) / clock.ticksPerSecond;
  }

  /** Whether a program takes the keyboard's interrupt itself, and so may never ask. */
  get keyboardHooked(): boolean {
    const handler = linearOf(getVector(this.board.memory, KEYBOARD_VECTOR));
    return handler < SYSTEM_BIOS.start || handler >= SYSTEM_BIOS.end;
  }

  /** For a DOS that polls where its program waits, or polls for reasons of its own. */
  filterRequests(filter: RequestFilter): void {
    this.filter = filter;
  }

  /** To be called from a trap handler when the guest asks about the mouse. */
  mousePolled(): void {
    this.state.mousePolls++;
    this.state.askedAt = this.board.clock.now;
    this.idlePolling.poll();
  }

  /** What was asked before a key was pressed or a command ended says nothing about the guest afterwards. */
  forgetRequests(): void {
    this.idlePolling.startAfresh();
    Object.assign(this.state, { keyPolls: 0, mousePolls: 0, askedAt: -Infinity, blockedAt: -Infinity });
  }

  private get executed(): number {
    return this.board.clock.now - this.board.clock.idleTicks;
  }

  private keyWanted(blocking: boolean): boolean {
    const { board, state, stdin } = this;
    const mayLend = blocking || (state.keyPolls >= POLLS_THAT_SHOW_INTEREST && stdin.answersPolls);
    const drawsOnStdin = mayLend && this.keysRead && !stdin.exhausted;
    if (drawsOnStdin && stdin.lendKey()) {
      this.forgetRequests();
      return true;
    }
    const arrival = drawsOnStdin ? stdin.more(blocking && !stdin.isOptional) : undefined;
    if (arrival) board.awaitHost(arrival);
    else this.noteMiss(blocking);
    return !arrival;
  }

  private noteMiss(blocking: boolean): void {
    const { board, state } = this;
    state.askedAt = board.clock.now;
    this.keyMissed.emit(blocking);
    if (blocking) {
      state.blockedAt = this.executed;
    } else {
      state.keyPolls++;
      this.idlePolling.poll();
    }
  }
}
