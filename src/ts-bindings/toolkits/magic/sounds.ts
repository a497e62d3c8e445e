import { Speaker } from "realmode/engines";
import { nothing, type GuestTask } from "realmode/host-calls";
import { task, type Magic } from "./context.js";

const SWEEP = Array.from({ length: 13 }, (_, step) => 300 * 2 ** (step / 6));
const ARPEGGIO = [1047, 1319, 1568, 2093, 1568, 2093];

function tune(pitches: readonly number[], secondsEach: number): (magic: Magic) => GuestTask {
  return function* ({ session, globals }) {
    if (!globals.MusicOn) return;
    const speaker = new Speaker(session);
    for (const hertz of pitches) yield* speaker.beep(hertz, secondsEach);
  };
}

export const soundRoutines = {
  Pink: task("Clicks.", [], nothing, tune([2000], 0.015)),
  Twinkle: task("Plays a bright flourish.", [], nothing, tune(ARPEGGIO, 0.04)),
  SoundUp: task("Plays a rising sweep.", [], nothing, tune(SWEEP, 0.015)),
  SoundDown: task("Plays a falling sweep.", [], nothing, tune(SWEEP.toReversed(), 0.015)),
};
