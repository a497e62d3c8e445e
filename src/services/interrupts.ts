import { hex } from "../base/numbers.js";
import { linear, type FarPointer } from "../bus/address.js";
import type { Memory } from "../bus/memory.js";
import type { Flag } from "../cpu/cpu.js";
import type { Board } from "./board.js";

const VECTOR_SIZE = 4;
/** Above IP and CS in the frame that INT pushes. */
const PUSHED_FLAGS_OFFSET = 4;
/** What a service costs unless it says otherwise: about what a short real one executes. */
const USUAL_SERVICE_TICKS = 100;

export function getVector(memory: Memory, vector: number): FarPointer {
  return memory.read32(vector * VECTOR_SIZE);
}

export function setVector(memory: Memory, vector: number, handler: FarPointer): void {
  memory.write32(vector * VECTOR_SIZE, handler);
}

/** Sets or clears a flag in the frame on top of the stack, which the stub's IRET will load. */
export function setReturnFlag({ cpu, memory }: Board, flag: Flag, value: boolean): void {
  const address = linear(cpu.ss, cpu.sp + PUSHED_FLAGS_OFFSET);
  const flags = memory.read16(address);
  memory.write16(address, value ? flags | flag : flags & ~flag);
}

/** One function of a software interrupt. */
export interface Service {
  /** For the trace, such as "set cursor". */
  readonly name: string;
  readonly ticks?: number;
  run(): void;
  /** For the trace: the arguments, asked before `run`. */
  inputs?(): string;
  /** For the trace: the outcome, asked after `run`. */
  outputs?(): string;
}

export type ServiceTable = Readonly<Record<number, Service | undefined>>;

/** Such as "INT 21h/3Dh". */
export function serviceLabel(vector: number, functionNumber: number): string {
  return `INT ${hex(vector, 2)}h/${hex(functionNumber, 2)}h`;
}

/** Runs, charges and traces one function of an interrupt. Returns false, and traces that, if the table lacks it. */
export function serve({ clock, trace }: Board, vector: number, functionNumber: number, table: ServiceTable): boolean {
  const service = table[functionNumber];
  clock.charge(service?.ticks ?? USUAL_SERVICE_TICKS);
  if (!trace.enabled) {
    service?.run();
  } else if (service) {
    const call = [serviceLabel(vector, functionNumber), service.name, service.inputs?.()].filter(Boolean).join(" ");
    service.run();
    const outcome = service.outputs?.();
    trace.line(outcome ? `${call} -> ${outcome}` : call);
  } else {
    trace.unsupported(serviceLabel(vector, functionNumber));
  }
  return service !== undefined;
}
