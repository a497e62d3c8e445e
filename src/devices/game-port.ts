import { clamp } from "../base/numbers.js";
import type { Bus } from "../bus/bus.js";
import { chargeIsaCycle } from "./oscillator.js";

export const GAME_PORT = 0x201;

export interface JoystickPosition {
  /** From -1 (left, up) to 1. */
  readonly x: number;
  readonly y: number;
  readonly button1: boolean;
  readonly button2: boolean;
}

/** An axis holds its bit for 24.2 µs, and 11 µs more for each of its potentiometer's 100 kilohms. */
const SHORTEST_PULSE_SECONDS = 24.2e-6;
const PULSE_RANGE_SECONDS = 1100e-6;
const AXES = 4;

/** The game control adapter, with sockets for two joysticks. */
export class GamePort {
  private readonly state = {
    sticks: [null, null] as (JoystickPosition | null)[],
    /** For each axis, the tick at which its pulse ends. */
    pulseEnds: [0, 0, 0, 0],
  };

  constructor(private readonly bus: Bus) {
    bus.states.keep("gamePort", this.state);
    bus.ports.attach(GAME_PORT, 1, { read: () => this.read(), write: () => this.trigger() });
  }

  get anyPlugged(): boolean {
    return this.state.sticks.some(Boolean);
  }

  /** Bits 4 to 7 of the port, each low while its button is down. */
  get buttons(): number {
    const pressed = this.state.sticks.flatMap((stick) => [stick?.button1, stick?.button2]);
    return pressed.reduce((bits, down, index) => (down ? bits : bits | (0x10 << index)), 0);
  }

  /** Undefined unplugs the stick. None is plugged in at first. */
  setJoystick(index: 0 | 1, position: JoystickPosition | undefined): void {
    this.state.sticks[index] = position ? { ...position } : null;
  }

  /** How far one of the four axes is along its travel, from 0 to 1; undefined if its stick is unplugged. */
  travel(axis: number): number | undefined {
    const stick = this.state.sticks[axis >> 1];
    return stick ? (clamp(axis & 1 ? stick.y : stick.x, -1, 1) + 1) / 2 : undefined;
  }

  private read(): number {
    const { clock } = this.bus;
    chargeIsaCycle(clock);
    let value = this.buttons;
    for (let axis = 0; axis < AXES; axis++) {
      if (!this.state.sticks[axis >> 1] || clock.now < this.state.pulseEnds[axis]) value |= 1 << axis;
    }
    return value;
  }

  private trigger(): void {
    const { clock } = this.bus;
    for (let axis = 0; axis < AXES; axis++) {
      const seconds = SHORTEST_PULSE_SECONDS + PULSE_RANGE_SECONDS * (this.travel(axis) ?? 0);
      this.state.pulseEnds[axis] = clock.now + clock.ticksIn(seconds);
    }
  }
}
