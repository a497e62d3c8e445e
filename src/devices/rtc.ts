import type { Bus } from "../bus/bus.js";
import type { Timer } from "../bus/clock.js";
import { fromBcd, toBcd } from "./bcd.js";
import { Oscillator } from "./oscillator.js";
import { Irq, type InterruptController } from "./pic.js";

const INDEX_PORT = 0x70;

export const enum Cmos {
  Seconds = 0x00,
  AlarmSeconds = 0x01,
  Minutes = 0x02,
  AlarmMinutes = 0x03,
  Hours = 0x04,
  AlarmHours = 0x05,
  Weekday = 0x06,
  Day = 0x07,
  Month = 0x08,
  Year = 0x09,
  Rate = 0x0a,
  Control = 0x0b,
  Events = 0x0c,
  Battery = 0x0d,
  ShutdownCode = 0x0f,
  DisketteTypes = 0x10,
  HardDiskTypes = 0x12,
  Equipment = 0x14,
  BaseMemory = 0x15,
  ExtendedMemory = 0x17,
  Checksum = 0x2e,
  ExtendedMemoryFound = 0x30,
  Century = 0x32,
  Size = 0x80,
}

/** Bits of `Cmos.Control`. The three events have the same bits in `Cmos.Events`. */
export const enum RtcControl {
  DaylightSaving = 0x01,
  Hours24 = 0x02,
  Binary = 0x04,
  Update = 0x10,
  Alarm = 0x20,
  Periodic = 0x40,
  AllEvents = Update | Alarm | Periodic,
  Stopped = 0x80,
}

/** The usual crystal, and 1,024 periodic events a second. */
export const USUAL_RTC_RATE = 0x26;

const CRYSTAL_HERTZ = 32_768;
/** The 244 µs before each update, in which the chip warns of it. */
const WARNING_CYCLES = 8;
const UPDATE_IN_PROGRESS = 0x80;
const INTERRUPTING = 0x80;
const BATTERY_GOOD = 0x80;
const AFTERNOON = 0x80;
const ALARM_ANY = 0xc0;

/** The MC146818 real-time clock and its battery-backed RAM. */
export class Rtc {
  private readonly state = {
    ram: new Uint8Array(Cmos.Size),
    index: 0,
    /** The crystal's cycle that `ram` is up to date for. */
    cycle: 0,
  };
  private readonly crystal: Oscillator;
  private readonly timer: Timer;

  constructor(
    { clock, ports, states }: Bus,
    private readonly pic: InterruptController,
    startTime: number,
  ) {
    const { state } = this;
    this.crystal = new Oscillator(clock, CRYSTAL_HERTZ);
    this.timer = clock.createTimer("rtc", () => {
      this.catchUp();
      this.update();
    });
    states.keep("rtc", state);
    state.ram.set([USUAL_RTC_RATE, RtcControl.Hours24, 0, BATTERY_GOOD], Cmos.Rate);
    this.time = startTime;
    ports.attach(INDEX_PORT, 1, { write: (_port, value) => void (state.index = value % Cmos.Size) });
    ports.attach(INDEX_PORT + 1, 1, {
      read: () => this.read(state.index),
      write: (_port, value) => this.write(state.index, value),
    });
  }

  /** What the clock shows, in whole seconds, in the form that `Date.UTC` gives. */
  get time(): number {
    this.catchUp();
    return this.decodeTime();
  }

  set time(time: number) {
    this.catchUp();
    this.encodeTime(time);
  }

  read(index: number): number {
    const { ram } = this.state;
    this.catchUp();
    const value = ram[index];
    if (index === Cmos.Rate) {
      const warning = this.running && this.state.cycle % CRYSTAL_HERTZ >= CRYSTAL_HERTZ - WARNING_CYCLES;
      return warning ? value | UPDATE_IN_PROGRESS : value;
    }
    if (index !== Cmos.Events) return value;
    const { interrupting } = this;
    ram[index] = 0;
    this.update();
    return interrupting ? value | INTERRUPTING : value;
  }

  write(index: number, value: number): void {
    if (index === Cmos.Events || index === Cmos.Battery) return;
    const { ram } = this.state;
    this.catchUp();
    // An event from before its interrupt was enabled would cut the first period short.
    if (index === Cmos.Control) ram[Cmos.Events] &= ~(value & ~ram[index]);
    ram[index] = index === Cmos.Rate ? value & ~UPDATE_IN_PROGRESS : value;
    if (index === Cmos.Rate || index === Cmos.Control) this.update();
  }

  private get control(): number {
    return this.state.ram[Cmos.Control];
  }

  private get running(): boolean {
    return !(this.control & RtcControl.Stopped);
  }

  private get interrupting(): boolean {
    return (this.state.ram[Cmos.Events] & this.control & RtcControl.AllEvents) !== 0;
  }

  /** Cycles between periodic events, or Infinity. Rates 1 and 2 repeat 8 and 9. */
  private get period(): number {
    const rate = this.state.ram[Cmos.Rate] & 0xf;
    return rate === 0 ? Infinity : 1 << (rate < 3 ? rate + 6 : rate - 1);
  }

  private catchUp(): void {
    const { state } = this;
    const before = state.cycle;
    state.cycle = this.crystal.now;
    const passed = (period: number): number => Math.floor(state.cycle / period) - Math.floor(before / period);
    if (passed(this.period) > 0) state.ram[Cmos.Events] |= RtcControl.Periodic;
    const seconds = passed(CRYSTAL_HERTZ);
    if (seconds <= 0 || !this.running) return;
    this.encodeTime(this.decodeTime() + seconds * 1000);
    const alarm = [Cmos.AlarmSeconds, Cmos.AlarmMinutes, Cmos.AlarmHours].every(
      (index) => state.ram[index] >= ALARM_ANY || state.ram[index] === state.ram[index - 1],
    );
    state.ram[Cmos.Events] |= RtcControl.Update | (alarm ? RtcControl.Alarm : 0);
  }

  /** Sets the interrupt line, and the timer if an event could raise it. */
  private update(): void {
    const { control, interrupting } = this;
    this.pic.setLine(Irq.RealTimeClock, interrupting);
    const period = Math.min(
      control & RtcControl.Periodic ? this.period : Infinity,
      control & (RtcControl.Update | RtcControl.Alarm) ? CRYSTAL_HERTZ : Infinity,
    );
    if (interrupting || period === Infinity) this.timer.cancel();
    else this.timer.at(this.crystal.tickOf((Math.floor(this.state.cycle / period) + 1) * period));
  }

  private decodeTime(): number {
    const { ram } = this.state;
    const decode = (value: number): number => (this.control & RtcControl.Binary ? value : fromBcd(value));
    const field = (index: Cmos): number => decode(ram[index]);
    const hours =
      this.control & RtcControl.Hours24
        ? field(Cmos.Hours)
        : (decode(ram[Cmos.Hours] & ~AFTERNOON) % 12) + (ram[Cmos.Hours] & AFTERNOON ? 12 : 0);
    const year = fromBcd(ram[Cmos.Century]) * 100 + field(Cmos.Year);
    return Date.UTC(year, field(Cmos.Month) - 1, field(Cmos.Day), hours, field(Cmos.Minutes), field(Cmos.Seconds));
  }

  private encodeTime(time: number): void {
    const { ram } = this.state;
    const encode = (value: number): number => (this.control & RtcControl.Binary ? value : toBcd(value));
    const date = new Date(time);
    const hours = date.getUTCHours();
    ram[Cmos.Seconds] = encode(date.getUTCSeconds());
    ram[Cmos.Minutes] = encode(date.getUTCMinutes());
    ram[Cmos.Hours] =
      this.control & RtcControl.Hours24 ? encode(hours) : encode(hours % 12 || 12) | (hours >= 12 ? AFTERNOON : 0);
    ram[Cmos.Weekday] = date.getUTCDay() + 1;
    ram[Cmos.Day] = encode(date.getUTCDate());
    ram[Cmos.Month] = encode(date.getUTCMonth() + 1);
    ram[Cmos.Year] = encode(date.getUTCFullYear() % 100);
    ram[Cmos.Century] = toBcd(Math.floor(date.getUTCFullYear() / 100));
  }
}
