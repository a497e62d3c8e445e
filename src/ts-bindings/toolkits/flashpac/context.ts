import { Pointer, UNITS_PER_CELL } from "realmode/engines";
import { declarations, int, shape, variable, type Session, type Stored } from "realmode/host-calls";

const QUEUE_LENGTH = 20;

export const variables = {
  NEvents: variable("The number of events in the queue.", int),
  MTextMode: variable("1 for positions in cells, 0 for the driver's pixels. Both count from 1.", int, 1),
};

const queuedEventShape = shape.record({
  event: shape.byte,
  buttons: shape.byte,
  x: shape.integer(),
  y: shape.integer(),
});
export type QueuedEvent = Stored<typeof queuedEventShape>;

export const stateShape = shape.record({ queue: shape.list(queuedEventShape, QUEUE_LENGTH), handling: shape.boolean });
export type State = Stored<typeof stateShape>;

export class FlashPac {
  readonly mouse: Pointer;

  constructor(readonly session: Session<typeof variables, State>) {
    this.mouse = new Pointer(session);
  }

  fromDriver(units: number): number {
    return Math.floor(units / this.unit) + 1;
  }

  toDriver(position: number): number {
    return (position - 1) * this.unit;
  }

  /** The original counts the ends of a range from 0. */
  limitOf(position: number): number {
    return position * this.unit;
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

  private get unit(): number {
    return this.session.globals.MTextMode ? UNITS_PER_CELL : 1;
  }
}

export const { routine, procedure } = declarations<FlashPac>();
