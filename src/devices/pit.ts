import { Signal } from "../base/events.js";
import type { Bus } from "../bus/bus.js";
import type { Timer } from "../bus/clock.js";
import { chargeIsaCycle, Oscillator } from "./oscillator.js";
import { Irq, type InterruptController } from "./pic.js";
import { PitCounter } from "./pit-counter.js";

export const PIT_HERTZ = 1_193_182;

export const enum PitPort {
  Counter0 = 0x40,
  Counter1 = 0x41,
  Counter2 = 0x42,
  Control = 0x43,
  /** The AT's "port B", which holds the gate and the output of counter 2. */
  SystemControl = 0x61,
}

const enum SystemControl {
  Gate = 0x01,
  Speaker = 0x02,
  Writable = 0x0f,
  Refresh = 0x10,
  Output = 0x20,
}

const enum ReadBack {
  Select = 3,
  FirstCounter = 0x02,
  SkipStatus = 0x10,
  SkipCount = 0x20,
}

const ACCESS_MASK = 0x30;
/** Memory refresh, which counter 1 paces, comes every 15.085 µs. */
const REFRESH_CYCLES = 18;

/** The 8254 timer: counter 0 drives IRQ 0, and counter 2 the speaker. */
export class Pit {
  readonly oscillator: Oscillator;
  readonly counters = [new PitCounter(), new PitCounter(), new PitCounter()] as const;
  /** Told before anything changes what the speaker hears. */
  readonly speakerChanging = new Signal();

  private readonly state = { systemControl: 0 };
  private readonly timer: Timer;

  constructor(
    { clock, ports, states }: Bus,
    private readonly pic: InterruptController,
  ) {
    this.oscillator = new Oscillator(clock, PIT_HERTZ);
    this.timer = clock.createTimer("pit", () => {
      pic.pulse(Irq.Timer);
      this.schedule();
    });
    this.counters[2].state.gate = false;
    states.keep("pit", this.state);
    for (const index of [0, 1, 2] as const) states.keep(`pit.${index}` as const, this.counters[index].state);
    // Out of This World and Fire and Ice hang unless the counters move on between one access and the next.
    ports.attach(PitPort.Counter0, 4, {
      read: (port) => {
        chargeIsaCycle(clock);
        return port === PitPort.Control ? 0xff : this.counters[port & 3].read(this.oscillator.now);
      },
      write: (port, value) => {
        chargeIsaCycle(clock);
        this.write(port, value);
      },
    });
    ports.attach(PitPort.SystemControl, 1, {
      read: () => this.readSystemControl(),
      write: (_port, value) => this.writeSystemControl(value),
      steadyUntil: () => {
        const cycle = this.oscillator.now;
        const nextRefresh = cycle - (cycle % REFRESH_CYCLES) + REFRESH_CYCLES;
        return this.oscillator.tickOf(Math.min(nextRefresh, this.counters[2].nextEdge(cycle)));
      },
    });
  }

  /** Whether the output of counter 2 reaches the speaker. */
  get speakerConnected(): boolean {
    return (this.state.systemControl & SystemControl.Speaker) !== 0;
  }

  private write(port: number, value: number): void {
    const cycle = this.oscillator.now;
    const index = port === PitPort.Control ? value >> 6 : port & 3;
    if (index === ReadBack.Select) return this.readBack(value, cycle);
    const counter = this.counters[index];
    if (port === PitPort.Control && !(value & ACCESS_MASK)) return counter.latchCount(cycle);

    if (index === 2) this.speakerChanging.emit();
    const wasHigh = counter.output(cycle);
    if (port === PitPort.Control) counter.setControl(value, cycle);
    else counter.write(value, cycle);
    if (index !== 0) return;
    const high = counter.output(cycle);
    if (high && !wasHigh) this.pic.pulse(Irq.Timer);
    if (wasHigh && !high) this.pic.setLine(Irq.Timer, false);
    this.schedule();
  }

  private readBack(command: number, cycle: number): void {
    this.counters.forEach((counter, index) => {
      if (!(command & (ReadBack.FirstCounter << index))) return;
      if (!(command & ReadBack.SkipCount)) counter.latchCount(cycle);
      if (!(command & ReadBack.SkipStatus)) counter.latchStatus(cycle);
    });
  }

  private schedule(): void {
    const rise = this.counters[0].nextRise(this.oscillator.now);
    if (rise === Infinity) this.timer.cancel();
    else this.timer.at(this.oscillator.tickOf(rise));
  }

  private readSystemControl(): number {
    const cycle = this.oscillator.now;
    const refresh = Math.floor(cycle / REFRESH_CYCLES) % 2 ? SystemControl.Refresh : 0;
    return this.state.systemControl | refresh | (this.counters[2].output(cycle) ? SystemControl.Output : 0);
  }

  private writeSystemControl(value: number): void {
    this.speakerChanging.emit();
    this.state.systemControl = value & SystemControl.Writable;
    this.counters[2].setGate((value & SystemControl.Gate) !== 0, this.oscillator.now);
  }
}
