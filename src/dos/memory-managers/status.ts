import { hex } from "../../base/numbers.js";
import type { Board } from "../../services/board.js";
import type { ServiceTable } from "../../services/interrupts.js";

/** A memory manager has refused a request. The status is the one that its specification gives. */
export class ManagerError extends Error {
  override name = "ManagerError";

  constructor(readonly status: number) {
    super(`memory manager status ${hex(status, 2)}h`);
  }
}

/** Runs a request, and gives 0 or the status with which it was refused. */
export function statusOf(request: () => unknown): number {
  try {
    request();
    return 0;
  } catch (error) {
    if (error instanceof ManagerError) return error.status;
    throw error;
  }
}

export function ensure(condition: unknown, status: number): asserts condition {
  if (!condition) throw new ManagerError(status);
}

/** A 386 moves about this many bytes in a tick. */
export const BYTES_PER_TICK = 4;
const SERVICE_TICKS = 100;

/** Runs, charges and traces the function in AH. Returns its status. */
export function serveRequest(board: Board, manager: string, table: ServiceTable, unknownStatus: number): number {
  const { cpu, clock, trace } = board;
  const { ah, ax, bx, dx } = cpu;
  const service = table[ah];
  clock.charge(SERVICE_TICKS);
  const status = service ? statusOf(() => service.run()) : unknownStatus;
  if (trace.enabled) {
    const label = `${manager}/${hex(ah, 2)}h`;
    const outcome = status ? `error ${hex(status, 2)}h` : `BX=${hex(cpu.bx, 4)} DX=${hex(cpu.dx, 4)}`;
    const inputs = `AX=${hex(ax, 4)} BX=${hex(bx, 4)} DX=${hex(dx, 4)}`;
    if (service) trace.line(`${label} ${service.name} ${inputs} -> ${outcome}`);
    else trace.unsupported(label);
  }
  return status;
}
