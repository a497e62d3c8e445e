import { RealmodeError } from "../../base/errors.js";
import { clamp } from "../../base/numbers.js";
import type { Bus } from "../../bus/bus.js";
import type { Clock, Timer } from "../../bus/clock.js";

/** Receives the next stretch of mono sound. It may keep the array. */
export type SampleSink = (samples: Int16Array) => void;

export interface SoundSource {
  /** Called only while someone listens: holds the source's levels up to the present. */
  catchUp(): void;
  /** Called when listening begins, ends, or goes on from a restored state. */
  restart?(): void;
}

const FLUSH_SECONDS = 0.02;
const LOWEST_RATE = 4_000;
const HIGHEST_RATE = 192_000;
/** The coupling capacitor of an amplifier, which takes out any steady level. */
const HIGH_PASS_HERTZ = 15;
const FULL_SCALE = 0x7fff;

/** The sum of stepped signals, as samples that each average the signals over their own period. */
class Resampler {
  private sums = new Float64Array(0);
  /** The number of samples that have been taken. */
  private taken = 0;
  private steadyLevel = 0;

  constructor(
    private readonly startTick: number,
    private readonly samplesPerTick: number,
    private readonly sampleRate: number,
  ) {}

  add(level: number, fromTick: number, toTick: number): void {
    const to = this.position(toTick);
    this.reserve(Math.ceil(to));
    for (let at = Math.max(0, this.position(fromTick)); at < to; at = Math.floor(at) + 1) {
      this.sums[Math.floor(at)] += level * (Math.min(to, Math.floor(at) + 1) - at);
    }
  }

  /** Removes and returns the samples that are complete at a tick. */
  take(tick: number): Int16Array {
    const samples = new Int16Array(Math.max(0, Math.floor(this.position(tick))));
    const leak = (2 * Math.PI * HIGH_PASS_HERTZ) / this.sampleRate;
    this.reserve(samples.length);
    for (let index = 0; index < samples.length; index++) {
      const level = this.sums[index] - this.steadyLevel;
      this.steadyLevel += level * leak;
      samples[index] = Math.round(clamp(level, -1, 1) * FULL_SCALE);
    }
    this.sums.copyWithin(0, samples.length).fill(0, this.sums.length - samples.length);
    this.taken += samples.length;
    return samples;
  }

  private position(tick: number): number {
    return (tick - this.startTick) * this.samplesPerTick - this.taken;
  }

  private reserve(length: number): void {
    if (length <= this.sums.length) return;
    const sums = new Float64Array(2 * length);
    sums.set(this.sums);
    this.sums = sums;
  }
}

/** One source's way into the mixer. */
export class MixerInput {
  /** The tick up to which the source has given its levels. */
  position = 0;
  resampler: Resampler | undefined;

  constructor(readonly source: SoundSource) {}

  get listening(): boolean {
    return this.resampler !== undefined;
  }

  /** Says that the source stays at a level, from -1 to 1, until a tick. The tick may have a fraction. */
  hold(level: number, untilTick: number): void {
    if (untilTick <= this.position) return;
    if (level !== 0) this.resampler?.add(level, this.position, untilTick);
    this.position = untilTick;
  }
}

/** Mixes the sound sources on emulated time. While nobody listens it does no work, and the guest cannot tell. */
export class Mixer {
  private readonly clock: Clock;
  private readonly timer: Timer;
  private readonly inputs: MixerInput[] = [];
  private listener: { readonly sampleRate: number; readonly sink: SampleSink } | undefined;
  private resampler: Resampler | undefined;

  constructor({ clock, states }: Bus) {
    this.clock = clock;
    this.timer = clock.createTimer("mixer", () => {
      this.flush();
      this.schedule();
    });
    // The mixer has nothing to save, but must follow the clock when that is restored.
    states.add("mixer", { save: () => null, restore: () => this.restart() });
  }

  connect(source: SoundSource): MixerInput {
    const input = new MixerInput(source);
    this.inputs.push(input);
    return input;
  }

  /** Sends all sound from now on to `sink`, in place of any earlier one. Returns the function that stops it. */
  listen(sampleRate: number, sink: SampleSink): () => void {
    if (!(sampleRate >= LOWEST_RATE && sampleRate <= HIGHEST_RATE)) {
      throw new RealmodeError(`cannot make ${sampleRate} samples a second; choose ${LOWEST_RATE} to ${HIGHEST_RATE}`);
    }
    const listener = { sampleRate, sink };
    this.setListener(listener);
    return () => {
      if (this.listener === listener) this.setListener(undefined);
    };
  }

  /** Hands the listener everything up to the present. */
  flush(): void {
    if (!this.resampler) return;
    for (const { source } of this.inputs) source.catchUp();
    const samples = this.resampler.take(this.clock.now);
    if (samples.length > 0) this.listener?.sink(samples);
  }

  private setListener(listener: Mixer["listener"]): void {
    this.flush();
    this.listener = listener;
    this.restart();
  }

  private restart(): void {
    const { now, ticksPerSecond } = this.clock;
    const { listener } = this;
    this.resampler = listener && new Resampler(now, listener.sampleRate / ticksPerSecond, listener.sampleRate);
    for (const input of this.inputs) {
      input.position = now;
      input.resampler = this.resampler;
      input.source.restart?.();
    }
    this.schedule();
  }

  private schedule(): void {
    if (this.listener) this.timer.after(Math.max(1, this.clock.ticksIn(FLUSH_SECONDS)));
    else this.timer.cancel();
  }
}
