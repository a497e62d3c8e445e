import type { Bus } from "../../bus/bus.js";

const TIMER_CONTROL_PORT = 0x43;
const SPEAKER_TIMER_PORT = 0x42;
const SPEAKER_PORT = 0x61;
const SQUARE_WAVE_ON_TIMER_2 = 0xb6;
const SPEAKER_ON = 0x03;
/** 896 Hz. */
const DIVISOR = 1331;
const SECONDS = 0.25;

/** Returns a function that sounds the bell. The program runs on meanwhile, so a host call can ring it too. */
export function createBell({ ports, clock }: Bus): () => void {
  const silence = clock.createTimer("video.bell", () => {
    ports.write8(SPEAKER_PORT, ports.read8(SPEAKER_PORT) & ~SPEAKER_ON);
  });
  return () => {
    ports.write8(TIMER_CONTROL_PORT, SQUARE_WAVE_ON_TIMER_2);
    ports.write8(SPEAKER_TIMER_PORT, DIVISOR);
    ports.write8(SPEAKER_TIMER_PORT, DIVISOR >> 8);
    ports.write8(SPEAKER_PORT, ports.read8(SPEAKER_PORT) | SPEAKER_ON);
    silence.after(clock.ticksIn(SECONDS));
  };
}
