import { encodeCp437 } from "../../../base/cp437.js";
import { Bda } from "../../../bios/data-area.js";
import { linear, SEGMENT_SIZE } from "../../../bus/address.js";
import { Flag } from "../../../cpu/cpu.js";
import { Handle } from "../../../dos/calls.js";
import { setReturnFlag } from "../../../services/interrupts.js";
import type { BarePc } from "../../bare-pc.js";
import type { ShellWatch } from "./shell-watch.js";
import type { DosTables } from "./tables.js";

const enum Call {
  ReadWithEcho = 0x01,
  WriteCharacter = 0x02,
  DirectConsole = 0x06,
  ReadRaw = 0x07,
  Read = 0x08,
  WriteString = 0x09,
  ReadLine = 0x0a,
  InputStatus = 0x0b,
  FlushAndRead = 0x0c,
  ReadHandle = 0x3f,
  WriteHandle = 0x40,
  DeviceControl = 0x44,
}

const WAITING_CALLS = [Call.ReadWithEcho, Call.ReadRaw, Call.Read, Call.ReadLine, Call.FlushAndRead, Call.ReadHandle];
const POLLING_CALLS = [Call.DirectConsole, Call.InputStatus];
const DIRECT_INPUT = 0xff;
const DOLLAR = 0x24;
const CR = 0x0d;
const LF = 0x0a;
const END_OF_FILE = 0x1a;
/** What function 4400h says of a file on C: that has not been written. */
const FILE_INFO = 0x0042;
/** Output also polls the keyboard, for Ctrl-C, but not this often without moving the cursor. */
const POLLS_OF_A_WAIT = 8;

/**
 * Connects FreeDOS's console to the host's streams, by looking at INT 21h calls on their way in. Output is copied and
 * FreeDOS still draws it. Piped input cannot be a FAT file, since it may never end, so reads of it are answered here.
 */
export class Streams {
  private readonly state = {
    /** The open files behind the first process's handles 0 and 2. */
    inputFile: -1,
    errorFile: -1,
    afterReturn: false,
    lastCall: 0,
    polls: 0,
    progress: 0,
  };

  constructor(
    private readonly pc: BarePc,
    private readonly tables: DosTables,
    private readonly shellWatch: ShellWatch,
  ) {
    pc.board.states.keep("freedos.streams", this.state);
    this.haltInKeyWaits();
  }

  /** To be called in the first process, once each of its three standard handles is an open of its own. */
  noteHandles(): void {
    this.state.inputFile = this.tables.consoleFile(Handle.Input) ?? -1;
    this.state.errorFile = this.tables.consoleFile(Handle.Error) ?? -1;
  }

  forgetHandles(): void {
    this.state.inputFile = this.state.errorFile = -1;
  }

  /** Returns true if the call has been dealt with, and is not for FreeDOS. */
  onCall(): boolean {
    const { ah, al, bx, cx, dl } = this.pc.board.cpu;
    this.state.lastCall = ah;
    if (ah === Call.WriteCharacter || (ah === Call.DirectConsole && dl !== DIRECT_INPUT)) {
      this.output(Handle.Output, () => Uint8Array.of(dl));
    } else if (ah === Call.WriteString) {
      this.output(Handle.Output, () => this.dollarString());
    } else if (ah === Call.WriteHandle) {
      const isDropped = this.output(bx, () => this.pc.board.memory.readBytes(this.buffer, cx).slice());
      return isDropped && this.succeed(cx);
    } else if (ah <= Call.FlushAndRead) {
      return !this.isPrompt && this.isPiped(Handle.Input) && this.readCharacters(ah === Call.FlushAndRead ? al : ah);
    } else if (ah === Call.ReadHandle || ah === Call.DeviceControl) {
      return this.isPiped(bx) && this.useHandle();
    }
    return false;
  }

  /** Whether the caller is the shell at its prompt, which takes piped input as keys and should end with it. */
  private get isPrompt(): boolean {
    return this.pc.commands.current?.type === "prompt" && this.shellWatch.isCalling;
  }

  private get buffer(): number {
    return linear(this.pc.board.cpu.ds, this.pc.board.cpu.dx);
  }

  private dollarString(): Uint8Array {
    const { memory } = this.pc.board;
    let length = 0;
    while (length < SEGMENT_SIZE && memory.peek8(this.buffer + length) !== DOLLAR) length++;
    return memory.readBytes(this.buffer, length).slice();
  }

  /** Returns true if the output was intercepted. */
  private output(handle: number, fetch: () => Uint8Array): boolean {
    const file = this.tables.consoleFile(handle);
    const bytes = file === undefined ? undefined : fetch();
    if (!bytes?.length) return false;
    const isError = file === this.state.errorFile;
    if (this.pc.commands.current?.type !== "prompt" && this.shellWatch.onOutput(bytes, isError)) return true;
    this.pc[isError ? "stderr" : "stdout"].write(bytes);
    return false;
  }

  private echo(bytes: readonly number[]): void {
    if (this.tables.consoleFile(Handle.Output) === undefined) return;
    this.output(Handle.Output, () => Uint8Array.from(bytes));
    for (const byte of bytes) this.pc.videoBios.teletype(byte);
  }

  private isPiped(handle: number): boolean {
    return this.pc.stdin.redirected && this.tables.consoleFile(handle) === this.state.inputFile;
  }

  /** Has the trap run again when more has arrived, unless what is there is enough or is all. */
  private mustWait(isEnough: boolean, blocking = true): boolean {
    const arrival = isEnough ? undefined : this.pc.stdin.more(blocking, this.pc.board.cpu.ah === Call.ReadHandle);
    if (arrival) this.pc.board.awaitHost(arrival);
    return arrival !== undefined;
  }

  private take(count: number): Uint8Array {
    const bytes = this.pc.stdin.available.slice(0, count);
    this.pc.stdin.consume(bytes.length);
    return bytes;
  }

  private succeed(result: number): true {
    this.pc.board.cpu.ax = result;
    setReturnFlag(this.pc.board, Flag.Carry, false);
    return true;
  }

  private useHandle(): boolean {
    const { memory, cpu } = this.pc.board;
    if (cpu.ah === Call.DeviceControl) return cpu.al === 0 && this.succeed((cpu.dx = FILE_INFO));
    // Programs take a short read of a file for its end.
    if (this.mustWait(this.pc.stdin.available.length >= cpu.cx)) return true;
    const bytes = this.take(cpu.cx);
    memory.writeBytes(this.buffer, bytes);
    return this.succeed(bytes.length);
  }

  private readCharacters(call: number): boolean {
    const { cpu } = this.pc.board;
    const hasByte = this.pc.stdin.available.length > 0;
    if (call === Call.ReadLine) {
      this.readLine();
    } else if (call === Call.InputStatus) {
      if (!this.mustWait(hasByte, false)) cpu.al = hasByte ? 0xff : 0;
    } else if (call === Call.DirectConsole) {
      if (this.mustWait(hasByte, false)) return true;
      cpu.al = this.take(1)[0] ?? 0;
      setReturnFlag(this.pc.board, Flag.Zero, !hasByte);
    } else if (call === Call.ReadWithEcho || call === Call.ReadRaw || call === Call.Read) {
      if (this.mustWait(hasByte)) return true;
      cpu.al = this.take(1)[0] ?? END_OF_FILE;
      if (call === Call.ReadWithEcho && hasByte) this.echo([cpu.al]);
    } else {
      return false;
    }
    return true;
  }

  /** A line ends with CR, LF or both. */
  private readLine(): void {
    const { state, pc } = this;
    const { available } = pc.stdin;
    const start = state.afterReturn && available[0] === LF ? 1 : 0;
    const found = available.findIndex((byte, at) => at >= start && (byte === CR || byte === LF));
    if (this.mustWait(found >= 0 || available.length > SEGMENT_SIZE)) return;

    const end = found >= 0 ? found : available.length;
    const room = pc.board.memory.read8(this.buffer) - 1;
    if (room < 0) return;
    const text = found < 0 && end === start ? [END_OF_FILE] : [...available.subarray(start, end).subarray(0, room)];
    state.afterReturn = available[end] === CR;
    this.take(end + 1);
    pc.board.memory.writeBytes(this.buffer + 1, [Math.min(room, text.length), ...text.slice(0, room), CR]);
    this.echo([...text.filter((byte) => byte !== END_OF_FILE), CR]);
  }

  /** FreeDOS waits for a key by polling, which would hide from the host that the guest cannot go on without one. */
  private haltInKeyWaits(): void {
    const { board, bios, stdin, inputDemand } = this.pc;
    const { state } = this;
    inputDemand.filterRequests((blocking, tell) => {
      const inDos = state.inputFile < 0 || this.tables.inDos;
      const inRead = inDos && WAITING_CALLS.includes(state.lastCall);
      // The kernel's own looks for Ctrl-C are no request for input.
      if (inDos && !inRead && !blocking && !POLLING_CALLS.includes(state.lastCall)) return;
      const progress = board.memory.read16(Bda.KeyBufferHead) | (board.memory.read16(Bda.CursorPositions) << 16);
      const polls = inRead && progress === state.progress ? state.polls + 1 : 0;
      const isWaiting = !blocking && polls >= POLLS_OF_A_WAIT;
      if (!tell(blocking || isWaiting)) return;
      Object.assign(state, { polls, progress });
      if (isWaiting && bios.keyBuffer.empty && stdin.redirected && stdin.exhausted && this.isPrompt) {
        for (const byte of encodeCp437("EXIT\r")) bios.keyBuffer.put(byte);
      }
      if (!isWaiting || !bios.keyBuffer.empty) return;
      board.cpu.flags |= Flag.Interrupt;
      board.cpu.halted = true;
      board.clock.endSlice();
    });
  }
}
