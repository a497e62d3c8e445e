import { image } from "../../../../firmware/gate/image.js";
import type { Timer } from "../../../bus/clock.js";
import { Flag } from "../../../cpu/cpu.js";
import type { Board } from "../../../services/board.js";
import { labelPointer } from "../../../services/firmware.js";
import { callFar, type GuestTask } from "../../../services/tasks.js";

/** A wait shorter than this is simply charged, since it could end before the CPU has halted. */
const SHORTEST_HALT_TICKS = 200;

/** Ends a halt at a given time, where no interrupt would. */
export class Waker {
  private readonly timer: Timer;

  constructor(private readonly board: Board) {
    this.timer = board.clock.createTimer("host calls: wake", () => (board.cpu.halted = false));
  }

  get armed(): boolean {
    return this.timer.armed;
  }

  wakeBy(tick: number): void {
    const soonest = Math.max(tick, this.board.clock.now + SHORTEST_HALT_TICKS);
    if (soonest < this.timer.deadline) this.timer.at(soonest);
  }

  cancel(): void {
    this.timer.cancel();
  }

  /** Lets interrupts run until one has come, or the timer fires. */
  *haltOnce(forKey = false): GuestTask {
    yield* callFar(labelPointer(this.board.memory, image, forKey ? "haltForKey" : "haltOnce"), {
      flags: this.board.cpu.flags & ~Flag.Interrupt,
    });
  }

  *sleepUntil(tick: number): GuestTask {
    const { clock } = this.board;
    while (tick - clock.now > SHORTEST_HALT_TICKS) {
      this.wakeBy(tick);
      yield* this.haltOnce();
    }
    this.cancel();
    clock.charge(Math.max(0, tick - clock.now));
  }
}
