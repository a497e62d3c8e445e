import { shape, type Stored } from "realmode/host-calls";

export const QUEUE_LENGTH = 20;

const queuedEventShape = shape.record({
  event: shape.byte,
  buttons: shape.byte,
  x: shape.integer(),
  y: shape.integer(),
});
export type QueuedEvent = Stored<typeof queuedEventShape>;

export const stateShape = shape.record({
  queue: shape.list(queuedEventShape, QUEUE_LENGTH),
  /** Whether the mouse driver has our handler. */
  handling: shape.boolean,
  /** The element number of the key that was read last. */
  lastElement: shape.nullable(shape.word),
  /** Where Pascal's Crt unit has its variables, if they stand in for ours. */
  crt: shape.nullable(shape.record({ TextAttr: shape.integer(), WindMin: shape.integer(), WindMax: shape.integer() })),
});
export type State = Stored<typeof stateShape>;

export function initialState(): State {
  return { queue: [], handling: false, lastElement: null, crt: null };
}
