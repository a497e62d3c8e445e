import { mixed } from "../../../formats/pictures/palette.js";
import type { Pc } from "../../../pc/pc.js";
import type { GuestTask } from "../../../services/tasks.js";

/** What waiting needs of a session. */
export interface Sleeper {
  readonly pc: Pc;
  sleep(seconds: number): GuestTask;
}

/** Waits for the next vertical retrace to begin. */
export function* waitForRetrace(session: Sleeper): GuestTask {
  const { video, board } = session.pc;
  // A tick more, so that rounding cannot leave the same retrace still to come.
  yield* session.sleep((video.ticksUntilRetrace() + 1) / board.clock.ticksPerSecond);
}

/** Takes DAC entries from `first` on through `steps` even stages to other colours, with a pause after each. */
export function* fade(
  pc: Pc,
  first: number,
  [from, to]: readonly [from: Uint8Array, to: Uint8Array],
  steps: number,
  pause: () => GuestTask,
): GuestTask {
  for (let step = 1; step <= steps; step++) {
    pc.videoBios.palette.writeDacBlock(first, mixed(from, to, step / steps));
    yield* pause();
  }
}
