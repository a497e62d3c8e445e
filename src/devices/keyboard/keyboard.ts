import { Signal } from "../../base/events.js";
import type { StateRegistry } from "../../base/state.js";
import type { Clock, Timer } from "../../bus/clock.js";
import { altKeypadDigits, chordForByte, Key, type Chord, type KeyCode } from "./layout.js";

export const BREAK_BIT = 0x80;

const enum Command {
  SetLeds = 0xed,
  Echo = 0xee,
  SelectCodeSet = 0xf0,
  Identify = 0xf2,
  SetRepeatRate = 0xf3,
  Enable = 0xf4,
  Disable = 0xf5,
  Reset = 0xff,
}

const ACKNOWLEDGE = 0xfa;
const RESEND = 0xfe;
const SELF_TEST_PASSED = 0xaa;
/** The identity of a 101-key keyboard, and the number of its code set, as the controller translates them. */
const IDENTITY = [0xab, 0x41];
const CODE_SET = 0x41;
const PAUSE_SEQUENCE = [0xe1, 0x1d, 0x45, 0xe1, 0x9d, 0xc5];
/** The parameter of `SetRepeatRate` at power-on: 10.9 characters a second, after half a second. */
const DEFAULT_TYPEMATIC = 0x2b;
const DELAY_UNIT_SECONDS = 0.25;
const PERIOD_UNIT_SECONDS = 1 / 240;

const repeatDelay = (typematic: number): number => (1 + ((typematic >> 5) & 3)) * DELAY_UNIT_SECONDS;
const repeatPeriod = (typematic: number): number =>
  ((8 + (typematic & 7)) << ((typematic >> 3) & 3)) * PERIOD_UNIT_SECONDS;

/** The keyboard. Unlike a real one it never overruns: codes wait until the controller takes them. */
export class Keyboard {
  /** Told when there is a new byte for the controller. */
  readonly dataReady = new Signal();
  /** Set by a host that does all the repeating, and may report a release late. */
  hostRepeats = false;

  private readonly state = {
    codes: [] as number[],
    replies: [] as number[],
    /** Each key that is down, with the key whose code it sent. */
    held: new Map<KeyCode, KeyCode>(),
    scanning: true,
    /** The command that awaits its parameter, or 0. */
    command: 0,
    typematic: DEFAULT_TYPEMATIC,
    /** The key that was pressed last, which is the only one to repeat. */
    newest: 0,
  };
  private readonly repeater: Timer;

  constructor(
    states: StateRegistry,
    private readonly clock: Clock,
  ) {
    states.keep("keyboard", this.state);
    this.repeater = clock.createTimer("keyboard.repeat", () => this.repeat());
  }

  /** How many bytes of key codes have not been sent yet. */
  get backlog(): number {
    return this.state.codes.length;
  }

  get hasData(): boolean {
    const { replies, codes, scanning } = this.state;
    return replies.length > 0 || (scanning && codes.length > 0);
  }

  /** The delay in bits 5 and 6, and the rate in the bits below. */
  get typematic(): number {
    return this.state.typematic;
  }

  set typematic(setting: number) {
    this.state.typematic = setting;
  }

  /** Pressing a key that is down repeats it and restarts the delay, so a host's own repeat is not doubled. */
  press(key: KeyCode): void {
    const sent = this.state.held.get(key) ?? this.withModifiers(key);
    this.state.held.set(key, sent);
    this.send(sent === Key.Pause ? PAUSE_SEQUENCE : codeBytes(sent));
    this.state.newest = key;
    if (!this.hostRepeats) this.repeater.after(this.clock.ticksIn(repeatDelay(this.typematic)));
  }

  release(key: KeyCode): void {
    const sent = this.state.held.get(key);
    this.state.held.delete(key);
    if (key === this.state.newest) this.repeater.cancel();
    if (sent !== undefined && sent !== Key.Pause) this.send(codeBytes(sent | BREAK_BIT));
  }

  releaseAll(): void {
    for (const key of [...this.state.held.keys()].reverse()) this.release(key);
  }

  /** Presses the keys in order and releases them in reverse. */
  strike(chord: Chord): void {
    for (const key of chord) this.press(key);
    for (const key of chord.toReversed()) this.release(key);
  }

  /** Types any byte of code page 437. */
  typeByte(byte: number): void {
    const chord = chordForByte(byte);
    if (chord) return this.strike(chord);
    this.press(Key.Alt);
    for (const digit of altKeypadDigits(byte)) this.strike([digit]);
    this.release(Key.Alt);
  }

  /** For the controller: the next byte, while `hasData`. */
  transmit(): number {
    return this.state.replies.shift() ?? this.state.codes.shift() ?? 0;
  }

  /** For the controller: a command or its parameter. */
  receive(byte: number): void {
    this.state.replies = this.answer(byte);
    this.dataReady.emit();
  }

  /** Keys that were typed ahead survive a reboot. */
  reset(): void {
    Object.assign(this.state, { replies: [], scanning: true, command: 0, typematic: DEFAULT_TYPEMATIC });
  }

  /** Repeats do not pile up behind codes that the guest has yet to take. */
  private repeat(): void {
    const { held, newest, codes } = this.state;
    const sent = held.get(newest);
    if (sent === undefined || sent === Key.Pause || sent === Key.Break) return;
    if (codes.length === 0) this.send(codeBytes(sent));
    this.repeater.after(this.clock.ticksIn(repeatPeriod(this.typematic)));
  }

  private answer(byte: number): number[] {
    const { state } = this;
    const { command } = state;
    state.command = 0;
    if (command !== 0 && byte < Command.SetLeds) {
      if (command === Command.SetRepeatRate) state.typematic = byte;
      return command === Command.SelectCodeSet && byte === 0 ? [ACKNOWLEDGE, CODE_SET] : [ACKNOWLEDGE];
    }
    switch (byte) {
      case Command.SetLeds:
      case Command.SelectCodeSet:
      case Command.SetRepeatRate:
        state.command = byte;
        return [ACKNOWLEDGE];
      case Command.Echo:
        return [Command.Echo];
      case Command.Identify:
        return [ACKNOWLEDGE, ...IDENTITY];
      case Command.Enable:
      case Command.Disable:
        state.scanning = byte === Command.Enable;
        return [ACKNOWLEDGE];
      case Command.Reset:
        state.typematic = DEFAULT_TYPEMATIC;
        state.scanning = true;
        return [ACKNOWLEDGE, SELF_TEST_PASSED];
      default:
        return [byte < Command.SetLeds ? RESEND : ACKNOWLEDGE];
    }
  }

  private withModifiers(key: KeyCode): KeyCode {
    const { held } = this.state;
    if (key === Key.Pause && (held.has(Key.Ctrl) || held.has(Key.RightCtrl))) return Key.Break;
    if (key === Key.PrintScreen && (held.has(Key.Alt) || held.has(Key.RightAlt))) return Key.SysReq;
    return key;
  }

  private send(bytes: readonly number[]): void {
    this.state.codes.push(...bytes);
    this.dataReady.emit();
  }
}

function codeBytes(code: KeyCode): number[] {
  return code > 0xff ? [code >> 8, code & 0xff] : [code];
}
