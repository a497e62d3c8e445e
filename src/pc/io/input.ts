import { Signal } from "../../base/events.js";
import type { Clock } from "../../bus/clock.js";
import type { JoystickPosition } from "../../devices/chipset.js";

/** Everything that reaches a machine from outside once it runs. A key is its make code; a button is 0, 1 or 2. */
export type InputEvent =
  | { readonly type: "key"; readonly key: number; readonly down: boolean }
  | { readonly type: "mouse-cell" | "mouse-pixel" | "mouse-mickeys"; readonly x: number; readonly y: number }
  | { readonly type: "mouse-button"; readonly button: number; readonly down: boolean }
  | { readonly type: "joystick"; readonly index: 0 | 1; readonly position: JoystickPosition | null }
  | { readonly type: "serial" | "stdin"; readonly bytes: Uint8Array }
  | { readonly type: "stdin-end" | "stdin-resume" }
  /** Standard input starts afresh. If it is not redirected, handle 0 is the console. */
  | { readonly type: "stdin-open"; readonly redirected: boolean; readonly keepBytes: boolean }
  | { readonly type: "command"; readonly line: string }
  | { readonly type: "program"; readonly path: string; readonly tail: string }
  | { readonly type: "prompt" }
  /** A script writes a file. */
  | { readonly type: "file"; readonly path: string; readonly bytes: Uint8Array };

export type TimedInputEvent = InputEvent & { readonly tick: number };

type EventOf<Type> = InputEvent & { readonly type: Type };

/** The one door for input. Sending the same events at the same ticks repeats a run exactly. */
export class Input {
  /** Tells of each event before it takes effect. */
  readonly arrived = new Signal<[event: TimedInputEvent]>();
  /** While a recording plays, the tick of its next event or of its end. */
  nextReplayedTick: number | undefined;
  /** Set at the end of a replay: whether memory and the picture came out as recorded. */
  replayWasExact: boolean | undefined;
  private readonly receivers = new Map<string, (event: never) => void>();

  constructor(private readonly clock: Clock) {}

  /** While a recording plays, live input is dropped. */
  get replaying(): boolean {
    return this.nextReplayedTick !== undefined;
  }

  /** Whether the recorded run stood still, inside the service that is now running, to let input in. */
  get replayIsOverdue(): boolean {
    return (this.nextReplayedTick ?? Infinity) < this.clock.now;
  }

  /** Names the part of the machine that takes one type of event. */
  on<Type extends InputEvent["type"]>(type: Type, receiver: (event: EventOf<Type>) => void): void {
    this.receivers.set(type, receiver);
  }

  send(event: InputEvent): void {
    if (!this.replaying) this.deliver(event);
  }

  deliver(event: InputEvent): void {
    this.announce(event);
    this.receivers.get(event.type)?.(event as never);
  }

  /** For an event that the sender has carried out itself, because it might have failed. */
  announce(event: InputEvent): void {
    this.arrived.emit({ ...event, tick: this.clock.now });
  }
}
