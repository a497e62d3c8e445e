import type { Bus } from "../bus/bus.js";
import type { Cpu, CpuOptions } from "./cpu.js";
import { Processor } from "./processor.js";

/** A CPU in its reset state. */
export function createCpu(bus: Bus, options: CpuOptions): Cpu {
  return new Processor(bus, options);
}
