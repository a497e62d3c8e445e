import { mixedPalette } from "../../../formats/pictures/palette.js";
import type { Session } from "../../host/session/session.js";
import type { GuestTask } from "../../../services/tasks.js";

/** Waits for the next vertical retrace to begin. */
export function* waitForRetrace(session: Pick<Session, "card" | "sleep">): GuestTask {
  yield* session.sleep(session.card.secondsUntilRetrace());
}

/** Takes DAC entries from `first` on through `steps` even stages to other colours, with a pause after each. */
export function* fadePalette(
  { video }: Pick<Session, "video">,
  first: number,
  [from, to]: readonly [from: Uint8Array, to: Uint8Array],
  steps: number,
  pause: () => GuestTask,
): GuestTask {
  for (let step = 1; step <= steps; step++) {
    video.palette.writeDacBlock(first, mixedPalette(from, to, step / steps));
    yield* pause();
  }
}
