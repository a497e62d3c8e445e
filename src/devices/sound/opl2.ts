import type { Bus } from "../../bus/bus.js";
import type { Clock } from "../../bus/clock.js";
import { Oscillator } from "../oscillator.js";
import { FmSynthesizer } from "./fm-synthesizer.js";
import type { Mixer, MixerInput } from "./mixer.js";

/** The chip makes a sample every 72 cycles of its 3.58 MHz clock. */
const SAMPLE_HERTZ = 3_579_545 / 72;
/** Where an AdLib has the chip, where a Sound Blaster has it as well, and where the later Sound Blasters do. */
const ADDRESS_PORTS = [0x388, 0x228, 0x220];
/** An 8-bit card is slow. Alone in the Dark finds the chip only if 64 reads outlast a timer step of 80 µs. */
const READ_SECONDS = 1.5e-6;
const TIMER_CONTROL = 0x04;
const CLEAR_FLAGS = 0x80;
const ANY_TIMER = 0x80;
/** These bits of the status tell an OPL2 from an OPL3. */
const OPL2_SIGNATURE = 0x06;
/** One operator at full volume swings 4,096 either way. */
const VOLUME = 1 / 0x8000;

/** Each timer's register, the samples in one of its steps, its start bit, and its bit in mask and status. */
const TIMERS = [
  { register: 0x02, step: 4, start: 0x01, flag: 0x40 },
  { register: 0x03, step: 16, start: 0x02, flag: 0x20 },
];

/** The YM3812's registers and timers. Its sound is worked out only while someone listens. */
export class Opl2 {
  private readonly state = {
    registers: new Uint8Array(0x100),
    address: 0,
    flags: 0,
    /** For each timer, the sample at which it next overflows. */
    overflows: [Infinity, Infinity],
  };
  private readonly clock: Clock;
  private readonly samples: Oscillator;
  private readonly input: MixerInput;
  private synthesizer: FmSynthesizer | undefined;
  /** The first sample that has not been made yet. */
  private nextSample = 0;

  constructor({ clock, ports, states }: Bus, mixer: Mixer) {
    this.clock = clock;
    this.samples = new Oscillator(clock, SAMPLE_HERTZ);
    this.input = mixer.connect({ catchUp: () => this.catchUp(), restart: () => this.restart() });
    states.keep("opl2", this.state, () => this.restart());
    for (const firstPort of ADDRESS_PORTS) {
      ports.attach(firstPort, 2, {
        read: (port) => {
          clock.charge(clock.ticksIn(READ_SECONDS));
          return port & 1 ? 0xff : this.status;
        },
        write: (port, value) => (port & 1 ? this.write(this.state.address, value) : void (this.state.address = value)),
      });
    }
  }

  reset(): void {
    this.catchUp();
    this.state.registers.fill(0);
    Object.assign(this.state, { flags: 0, overflows: [Infinity, Infinity] });
    this.restart();
  }

  private get status(): number {
    this.runTimers();
    return OPL2_SIGNATURE | this.state.flags | (this.state.flags ? ANY_TIMER : 0);
  }

  private write(register: number, value: number): void {
    if (register <= TIMER_CONTROL) this.runTimers();
    if (register === TIMER_CONTROL) return this.controlTimers(value);
    this.catchUp();
    this.state.registers[register] = value;
    this.synthesizer?.readRegisters();
  }

  private controlTimers(control: number): void {
    const { state } = this;
    state.flags &= control & CLEAR_FLAGS ? 0 : ~control;
    if (control & CLEAR_FLAGS) return;
    state.registers[TIMER_CONTROL] = control;
    TIMERS.forEach(({ start }, index) => {
      if (!(control & start)) state.overflows[index] = Infinity;
      else if (state.overflows[index] === Infinity) state.overflows[index] = this.samples.now + this.period(index);
    });
  }

  private period(timer: number): number {
    return (0x100 - this.state.registers[TIMERS[timer].register]) * TIMERS[timer].step;
  }

  private runTimers(): void {
    const { state } = this;
    for (let timer = 0; timer < TIMERS.length; timer++) {
      const late = this.samples.now - state.overflows[timer];
      if (late < 0) continue;
      state.flags |= TIMERS[timer].flag & ~state.registers[TIMER_CONTROL];
      state.overflows[timer] += (Math.floor(late / this.period(timer)) + 1) * this.period(timer);
    }
  }

  private restart(): void {
    this.synthesizer = this.input.listening ? new FmSynthesizer(this.state.registers) : undefined;
    this.nextSample = this.samples.now;
  }

  private catchUp(): void {
    const { synthesizer, input, samples } = this;
    if (!synthesizer) return;
    const { now } = samples;
    if (synthesizer.silent) {
      input.hold(0, this.clock.now);
      this.nextSample = now + 1;
    }
    while (this.nextSample <= now) input.hold(synthesizer.nextSample() * VOLUME, samples.momentOf(++this.nextSample));
  }
}
