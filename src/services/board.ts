import { Signal } from "../base/events.js";
import type { Bus } from "../bus/bus.js";
import type { Cpu } from "../cpu/cpu.js";
import { Tasks } from "./tasks.js";
import { Trace } from "./trace.js";
import { Traps } from "./traps.js";

/** A CPU on its bus, with the means by which firmware reaches the host. Everything else is installed on a board. */
export class Board implements Bus {
  readonly memory: Bus["memory"];
  readonly ports: Bus["ports"];
  readonly clock: Bus["clock"];
  readonly states: Bus["states"];
  readonly trace = new Trace();
  readonly traps: Traps;
  readonly tasks: Tasks;
  /** Told when a service found no key waiting; `blocking` if the guest cannot go on without one. */
  readonly keyWanted = new Signal<[blocking: boolean]>();

  private stopRequested = false;
  private hostDeadline = Infinity;
  private overdue = false;
  private hostWork: Promise<unknown> | undefined;

  constructor(
    bus: Bus,
    readonly cpu: Cpu,
  ) {
    this.memory = bus.memory;
    this.ports = bus.ports;
    this.clock = bus.clock;
    this.states = bus.states;
    this.traps = new Traps(bus, cpu, this.trace, () => this.watchHostTime());
    this.tasks = new Tasks(bus.memory, cpu, this.traps);
    bus.states.add("tasks", this.tasks);
  }

  /**
   * Runs until the clock reaches `tick`, or until `stop` or `awaitHost` is called. Gives false if it broke off before
   * any of those, because services had taken more than `hostMilliseconds`.
   */
  runUntil(tick: number, hostMilliseconds = Infinity): boolean {
    const { clock, cpu } = this;
    this.stopRequested = this.overdue = false;
    this.hostDeadline = Date.now() + hostMilliseconds;
    while (clock.now < tick && !this.stopRequested && !this.hostWork) {
      if (this.overdue) return false;
      clock.beginSlice(tick);
      cpu.run();
      clock.fireDueTimers();
    }
    return true;
  }

  /** Makes `runUntil` return after the current instruction. */
  stop(): void {
    this.stopRequested = true;
    this.clock.endSlice();
  }

  /**
   * From a trap handler: freezes emulated time until host work is done, such as reading a pipe or loading a module,
   * then runs the trap again. How long the host took leaves no mark on the run.
   */
  awaitHost(work: Promise<unknown>): void {
    // Refund the trap's tick, so that a run which had to wait counts as many instructions as one which did not.
    this.clock.charge(-1);
    this.traps.repeat();
    this.standStillFor(work);
  }

  /** Freezes emulated time until host work is done. */
  standStillFor(work: Promise<unknown>): void {
    this.hostWork = this.hostWork ? Promise.all([this.hostWork, work]) : work;
    this.stop();
  }

  /** The work that the board stands still for, if any. Whoever runs the board awaits it before running on. */
  takeHostWork(): Promise<unknown> | undefined {
    const work = this.hostWork;
    this.hostWork = undefined;
    return work;
  }

  private watchHostTime(): void {
    this.overdue = Date.now() > this.hostDeadline;
    if (this.overdue) this.clock.endSlice();
  }
}
