import { declarations, int, variable, type Session } from "../../declare.js";
import { Pointer, UNITS_PER_CELL, type Point } from "../../engines/pointer.js";

const QUEUE_LENGTH = 20;

export const variables = {
  NEvents: variable("The number of events in the queue.", int),
  MTextMode: variable("1 for positions in cells from 1,1; 0 for the driver's pixels.", int, 1),
};

export interface QueuedEvent extends Point {
  readonly event: number;
  readonly buttons: number;
}

export interface State {
  queue: QueuedEvent[];
  handling: boolean;
}

export class FlashPac {
  readonly mouse: Pointer;

  constructor(readonly session: Session<typeof variables, State>) {
    this.mouse = new Pointer(session.pc);
  }

  fromDriver(units: number): number {
    return this.session.globals.MTextMode ? Math.floor(units / UNITS_PER_CELL) + 1 : units;
  }

  toDriver(position: number): number {
    return this.session.globals.MTextMode ? (position - 1) * UNITS_PER_CELL : position;
  }

  enqueue({ event, buttons, x, y }: QueuedEvent): void {
    const { state, globals } = this.session;
    if (state.queue.length < QUEUE_LENGTH) state.queue.push({ event: event & 0xff, buttons: buttons & 0xff, x, y });
    globals.NEvents = state.queue.length;
  }

  dequeue(): QueuedEvent | undefined {
    const { state, globals } = this.session;
    const oldest = state.queue.shift();
    globals.NEvents = state.queue.length;
    return oldest;
  }
}

export const { routine, procedure } = declarations<FlashPac>();
