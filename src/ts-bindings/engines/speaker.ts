import { clamp } from "../../base/numbers.js";
import type { Session } from "../host/session/session.js";
import type { GuestTask } from "../../services/tasks.js";

const PIT_HERTZ = 1_193_182;
const PIT_CHANNEL_2 = 0x42;
const PIT_CONTROL = 0x43;
const CHANNEL_2_SQUARE_WAVE = 0xb6;
const SYSTEM_PORT = 0x61;
const GATE_AND_SPEAKER = 0x03;

/** The period of the BIOS's timer. */
export const SECONDS_PER_TIMER_TICK = 0x10000 / PIT_HERTZ;

/** The PC speaker, driven through its ports. */
export class Speaker {
  constructor(private readonly session: Pick<Session, "ports" | "sleep">) {}

  start(hertz: number): void {
    this.startDivided(hertz > 0 ? clamp(Math.floor(PIT_HERTZ / hertz), 1, 0xffff) : 0);
  }

  /** By the timer's divisor; 0 is silence. */
  startDivided(divisor: number): void {
    const { ports } = this.session;
    if (divisor === 0) return this.stop();
    ports.write8(PIT_CONTROL, CHANNEL_2_SQUARE_WAVE);
    ports.write8(PIT_CHANNEL_2, divisor & 0xff);
    ports.write8(PIT_CHANNEL_2, divisor >> 8);
    ports.write8(SYSTEM_PORT, ports.read8(SYSTEM_PORT) | GATE_AND_SPEAKER);
  }

  stop(): void {
    const { ports } = this.session;
    ports.write8(SYSTEM_PORT, ports.read8(SYSTEM_PORT) & ~GATE_AND_SPEAKER);
  }

  *beep(hertz: number, seconds: number): GuestTask {
    this.start(hertz);
    yield* this.session.sleep(seconds);
    this.stop();
  }
}
