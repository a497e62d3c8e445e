import type { Clock } from "../../bus/clock.js";
import type { Pit } from "../pit.js";
import type { Mixer } from "./mixer.js";

const VOLUME = 0.4;

/** The speaker follows every edge of the timer and of port 61h, so tones, clicks and pulse-width sound all play. */
export function connectSpeaker(clock: Clock, pit: Pit, mixer: Mixer): void {
  const { oscillator, counters } = pit;
  const input = mixer.connect({ catchUp });
  pit.speakerChanging.listen(catchUp);

  function catchUp(): void {
    if (!input.listening) return;
    if (!pit.speakerConnected) return input.hold(0, clock.now);
    for (let cycle = oscillator.cycleAt(input.position); input.position < clock.now;) {
      const edge = counters[2].nextEdge(cycle);
      input.hold(counters[2].output(cycle) ? VOLUME : 0, Math.min(oscillator.momentOf(edge), clock.now));
      cycle = edge;
    }
  }
}
