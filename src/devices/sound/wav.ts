import type { Mixer } from "./mixer.js";

/** Stores bytes at a position in the file. */
export type WriteAt = (bytes: Uint8Array, position: number) => void;

export interface WavRecording {
  /** Stops recording, and writes the length into the header. */
  finish(): void;
}

const USUAL_SAMPLE_RATE = 44_100;
const HEADER_SIZE = 44;
const SAMPLE_SIZE = 2;
const PCM_FORMAT = 1;
/** A RIFF file states its size in 32 bits; sound beyond that, some 13 hours, is dropped. */
const MOST_DATA_BYTES = 0xffff_ff00;

/** Records all sound from now on as a 16-bit mono WAV file, writing as it goes. */
export function recordWav(mixer: Mixer, write: WriteAt, sampleRate = USUAL_SAMPLE_RATE): WavRecording {
  let dataBytes = 0;
  const stop = mixer.listen(sampleRate, (samples) => {
    if (dataBytes + samples.byteLength > MOST_DATA_BYTES) return;
    write(new Uint8Array(samples.buffer), HEADER_SIZE + dataBytes);
    dataBytes += samples.byteLength;
  });
  // Until the real length is known, players read to the end of the file; so a run that is killed keeps its sound.
  write(header(sampleRate, MOST_DATA_BYTES), 0);
  return {
    finish() {
      stop();
      write(header(sampleRate, dataBytes), 0);
    },
  };
}

function header(sampleRate: number, dataBytes: number): Uint8Array {
  const tag = (text: string): number[] => [...text].map((character) => character.charCodeAt(0));
  const word = (value: number): number[] => [value & 0xff, (value >>> 8) & 0xff];
  const dword = (value: number): number[] => [...word(value), ...word(value >>> 16)];
  const channels = 1;
  const format = [
    [word(PCM_FORMAT), word(channels)],
    [dword(sampleRate), dword(sampleRate * SAMPLE_SIZE)],
    [word(SAMPLE_SIZE), word(8 * SAMPLE_SIZE)],
  ].flat(2);
  const chunks = [
    [tag("RIFF"), dword(HEADER_SIZE - 8 + dataBytes), tag("WAVE")],
    [tag("fmt "), dword(format.length), format],
    [tag("data"), dword(dataBytes)],
  ];
  return Uint8Array.from(chunks.flat(2));
}
