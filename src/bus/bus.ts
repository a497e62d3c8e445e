import { StateRegistry } from "../base/state.js";
import { Clock } from "./clock.js";
import { Memory } from "./memory.js";
import { Ports } from "./ports.js";

/** What every chip is connected to. */
export interface Bus {
  readonly memory: Memory;
  readonly ports: Ports;
  readonly clock: Clock;
  readonly states: StateRegistry;
}

export function createBus(ticksPerSecond?: number, memory = new Memory()): Bus {
  const bus = {
    memory,
    ports: new Ports(),
    clock: new Clock(ticksPerSecond),
    states: new StateRegistry(),
  };
  bus.states.add("clock", bus.clock);
  bus.states.add("bus", {
    save: () => ({ a20: bus.memory.a20 }),
    restore: ({ a20 }) => void (bus.memory.a20 = a20),
  });
  return bus;
}
