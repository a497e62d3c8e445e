import type { Bus } from "../../bus/bus.js";
import type { Clock, Timer } from "../../bus/clock.js";
import type { Dma } from "../dma.js";
import { Oscillator } from "../oscillator.js";
import { decodeAdpcm, samplesPerByte, type AdpcmBits } from "./adpcm.js";
import type { Mixer, MixerInput } from "./mixer.js";

export const SOUND_DMA_CHANNEL = 1;
/** The middle of the converter's range. It is also all that the microphone ever hears. */
export const SILENCE = 0x80;
/** The end of each block catches up, so only an altered snapshot lags this far. */
const MOST_BYTES_BEHIND = 1 << 20;
const VOLUME = 0.6;

export interface StreamMode {
  readonly kind: "play" | "record" | "silence";
  readonly bits: AdpcmBits | 8;
  /** Whether the first byte is a whole sample for ADPCM to start from. */
  readonly reference: boolean;
  /** Whether another block follows each one. */
  readonly repeat: boolean;
}

/** The Sound Blaster's converter, and the transfer that feeds it. Times are in microseconds. */
export class SampleStream {
  private readonly state = {
    kind: "play" as StreamMode["kind"],
    bits: 8 as StreamMode["bits"],
    reference: false,
    repeat: false,
    /** Bytes left in the block; 0 when idle. */
    remaining: 0,
    paused: false,
    /** When the next byte is moved. */
    nextAt: 0,
    blockSize: 0x800,
    samplePeriod: 45,
    speakerOn: false,
  };
  /** No guest can see this, and it moves only while someone listens, so it is not part of the machine's state. */
  private readonly converter = { sample: SILENCE, scale: 0 };
  private readonly clock: Clock;
  private readonly microseconds: Oscillator;
  private readonly timer: Timer;
  private readonly input: MixerInput;

  constructor(
    { clock, states }: Bus,
    private readonly dma: Dma,
    mixer: Mixer,
    private readonly onBlockEnd: () => void,
  ) {
    this.clock = clock;
    this.microseconds = new Oscillator(clock, 1e6);
    this.timer = clock.createTimer("soundBlaster", () => this.change({}));
    this.input = mixer.connect({
      // A recording writes to memory, which must not happen sooner because someone listens.
      catchUp: () => (this.state.kind === "record" ? this.input.hold(0, clock.now) : this.catchUp()),
    });
    states.keep("soundBlaster.stream", this.state);
  }

  get speakerOn(): boolean {
    return this.state.speakerOn;
  }

  /** Brings the transfer up to the present, then alters it. */
  change(fields: Partial<SampleStream["state"]>): void {
    this.catchUp();
    Object.assign(this.state, fields);
    this.schedule();
  }

  /** Starts a block of `length` bytes, or of the block size. */
  start(mode: StreamMode, length = this.state.blockSize): void {
    const nextAt = this.microseconds.now + this.state.samplePeriod;
    this.change({ ...mode, remaining: length, paused: false, nextAt });
  }

  setSample(sample: number): void {
    this.catchUp();
    this.converter.sample = sample;
  }

  catchUp(): void {
    const { state } = this;
    const { now } = this.microseconds;
    const lag = state.remaining > 0 && this.available === Infinity ? now - state.nextAt : 0;
    if (lag > MOST_BYTES_BEHIND * this.bytePeriod) state.nextAt = now;
    while (state.remaining > 0 && state.nextAt <= now) {
      const due = Math.floor((now - state.nextAt) / this.bytePeriod) + 1;
      const count = Math.min(due, state.remaining, this.available);
      if (count > 0) this.move(count);
      state.nextAt += (count || due) * this.bytePeriod;
      state.remaining -= count;
      if (state.remaining > 0) continue;
      if (state.repeat) state.remaining = state.blockSize;
      this.onBlockEnd();
    }
    this.holdUntil(this.clock.now);
  }

  private get bytePeriod(): number {
    return this.state.samplePeriod * samplesPerByte(this.state.bits);
  }

  private get available(): number {
    if (this.state.paused) return 0;
    return this.state.kind === "silence" ? Infinity : this.dma.available(SOUND_DMA_CHANNEL);
  }

  private schedule(): void {
    const { remaining, nextAt } = this.state;
    if (remaining === 0 || this.available < remaining) this.timer.cancel();
    else this.timer.at(this.microseconds.tickOf(nextAt + (remaining - 1) * this.bytePeriod));
  }

  private move(count: number): void {
    const { state, dma } = this;
    if (state.kind === "silence") {
      this.converter.sample = SILENCE;
    } else if (state.kind === "record") {
      for (let index = 0; index < count; index++) dma.give(SOUND_DMA_CHANNEL, SILENCE);
    } else if (this.input.listening) {
      for (let index = 0; index < count; index++) {
        this.play(dma.take(SOUND_DMA_CHANNEL), state.nextAt + index * this.bytePeriod);
      }
    } else {
      dma.skip(SOUND_DMA_CHANNEL, count);
    }
    state.reference = false;
  }

  private play(byte: number, time: number): void {
    const { state, converter, microseconds } = this;
    if (state.bits === 8 || state.reference) {
      this.holdUntil(microseconds.momentOf(time));
      converter.sample = byte;
      converter.scale = 0;
      state.reference = false;
      return;
    }
    for (let index = 0; index < samplesPerByte(state.bits); index++) {
      this.holdUntil(microseconds.momentOf(time + index * state.samplePeriod));
      decodeAdpcm(converter, state.bits, byte, index);
    }
  }

  private holdUntil(tick: number): void {
    this.input.hold(this.state.speakerOn ? ((this.converter.sample - SILENCE) / SILENCE) * VOLUME : 0, tick);
  }
}
