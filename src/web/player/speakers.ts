import { SAMPLE_RATE } from "../protocol.js";

/** How far ahead sound is scheduled, so that a late stretch leaves no gap. */
const LATENCY_SECONDS = 0.06;
/** Beyond this, as after a stall that the guest made up for, sound is dropped and so catches up with the picture. */
const MOST_LATENCY_SECONDS = 0.25;
const FULL_SCALE = 0x8000;

/** Plays stretches of samples back to back. */
export class Speakers {
  muted = false;

  private context: AudioContext | undefined;
  /** Counted in samples, since a start between two samples would click. */
  private nextSample = 0;

  /** Browsers allow sound only after a click or a key, and some only from within its handler. */
  wake(): void {
    if (this.context?.state === "suspended") void this.context.resume();
  }

  play(samples: Int16Array): void {
    const context = (this.context ??= new AudioContext({ sampleRate: SAMPLE_RATE }));
    if (this.muted || context.state !== "running") return;
    const lead = this.nextSample / SAMPLE_RATE - context.currentTime;
    if (lead > MOST_LATENCY_SECONDS) return;
    if (lead <= 0) this.nextSample = Math.ceil((context.currentTime + LATENCY_SECONDS) * SAMPLE_RATE);
    const buffer = new AudioBuffer({ length: samples.length, sampleRate: SAMPLE_RATE });
    buffer.getChannelData(0).set(Float32Array.from(samples, (sample) => sample / FULL_SCALE));
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(context.destination);
    source.start(this.nextSample / SAMPLE_RATE);
    this.nextSample += samples.length;
  }

  async close(): Promise<void> {
    await this.context?.close();
  }
}
