import { fromBcd, toBcd } from "./bcd.js";

const enum Mode {
  TerminalCount,
  OneShot,
  Rate,
  SquareWave,
  SoftwareStrobe,
  HardwareStrobe,
}

const enum Control {
  Bcd = 0x01,
  LowByte = 0x10,
  HighByte = 0x20,
  BothBytes = LowByte | HighByte,
  Mask = 0x3f,
}

const enum Status {
  NullCount = 0x40,
  Output = 0x80,
}

/** A stretch of counting down from `count`, which begins at cycle `start`. */
interface Run {
  count: number;
  start: number;
}

/** One of the 8254's counters. Nothing ticks: count and output are worked out from the cycle that they are asked for. */
export class PitCounter {
  readonly state = {
    control: Control.BothBytes | (Mode.SquareWave << 1),
    gate: true,
    /** The count that was last written, or 0 if none has been since the control word. */
    written: 0,
    /** The cycle from which that count is in use. */
    loadedAt: Infinity,
    run: null as Run | null,
    /** In the periodic modes, the run that takes over at `loadedAt`. */
    nextRun: null as Run | null,
    /** The cycle at which the gate stopped the count. */
    stoppedAt: Infinity,
    /** What the counter reads as while it has no run. */
    idleCount: 0,
    lowByte: null as number | null,
    readHighNext: false,
    latchedBytes: [] as number[],
    latchedStatus: null as number | null,
  };

  output(cycle: number): boolean {
    const run = this.runAt(cycle);
    if (!run) return this.mode !== Mode.TerminalCount;
    const elapsed = this.elapsed(run, cycle);
    switch (this.mode) {
      case Mode.TerminalCount:
      case Mode.OneShot:
        return elapsed >= run.count;
      case Mode.Rate:
      case Mode.SquareWave:
        return !this.state.gate || elapsed % run.count < this.highCycles(run);
      default:
        return elapsed !== run.count;
    }
  }

  /** The first cycle after `cycle` at which the output may change, or Infinity. */
  nextEdge(cycle: number): number {
    const run = this.runAt(cycle);
    if (!run || this.state.stoppedAt !== Infinity) return Infinity;
    const elapsed = this.elapsed(run, cycle);
    if (this.periodic) {
      const phase = elapsed % run.count;
      const high = this.highCycles(run);
      return run.start + elapsed - phase + (phase < high ? high : run.count);
    }
    if (elapsed < run.count) return run.start + run.count;
    return this.mode >= Mode.SoftwareStrobe && elapsed === run.count ? cycle + 1 : Infinity;
  }

  /** The first cycle after `cycle` at which the output goes high, or Infinity. */
  nextRise(cycle: number): number {
    const edge = this.nextEdge(cycle);
    return edge === Infinity || this.output(edge) ? edge : this.nextEdge(edge);
  }

  setControl(control: number, cycle: number): void {
    const idleCount = this.count(cycle);
    const cleared = { written: 0, loadedAt: Infinity, run: null, nextRun: null, stoppedAt: Infinity, lowByte: null };
    Object.assign(this.state, cleared, { control: control & Control.Mask, idleCount });
    Object.assign(this.state, { readHighNext: false, latchedBytes: [], latchedStatus: null });
  }

  setGate(gate: boolean, cycle: number): void {
    const { state } = this;
    if (gate === state.gate) return;
    state.gate = gate;
    this.settle(cycle);
    if (!gate) {
      if (!this.triggered) state.stoppedAt = cycle;
    } else if (this.triggered || this.periodic) {
      if (state.written !== 0) this.load(cycle);
    } else {
      if (state.run) state.run.start += Math.max(0, cycle - Math.max(state.stoppedAt, state.run.start));
      state.stoppedAt = Infinity;
    }
  }

  latchCount(cycle: number): void {
    const { state } = this;
    if (state.latchedBytes.length > 0) return;
    const count = this.count(cycle);
    if (state.control & Control.LowByte) state.latchedBytes.push(count & 0xff);
    if (state.control & Control.HighByte) state.latchedBytes.push(count >> 8);
  }

  latchStatus(cycle: number): void {
    const { state } = this;
    const flags = (this.output(cycle) ? Status.Output : 0) | (cycle < state.loadedAt ? Status.NullCount : 0);
    state.latchedStatus ??= flags | state.control;
  }

  read(cycle: number): number {
    const { state } = this;
    const latched = state.latchedStatus ?? state.latchedBytes.shift();
    state.latchedStatus = null;
    if (latched !== undefined) return latched;
    const access = state.control & Control.BothBytes;
    const high = access === Control.HighByte || state.readHighNext;
    state.readHighNext = access === Control.BothBytes && !high;
    return high ? this.count(cycle) >> 8 : this.count(cycle) & 0xff;
  }

  write(value: number, cycle: number): void {
    const { state } = this;
    const access = state.control & Control.BothBytes;
    if (access === Control.BothBytes && state.lowByte === null) {
      state.lowByte = value;
      if (this.mode !== Mode.TerminalCount) return;
      state.idleCount = this.count(cycle);
      state.run = null;
      return;
    }
    const word = access === Control.LowByte ? value : (value << 8) | (state.lowByte ?? 0);
    state.lowByte = null;
    this.settle(cycle);
    state.written = (state.control & Control.Bcd ? fromBcd(word) : word) || this.modulus;
    if (this.triggered) state.loadedAt = Infinity;
    else if (this.periodic && state.run && state.gate) this.loadAfterPeriod(cycle);
    else this.load(cycle);
  }

  private get mode(): Mode {
    const mode = (this.state.control >> 1) & 7;
    return mode > Mode.HardwareStrobe ? mode - 4 : mode;
  }

  private get periodic(): boolean {
    return this.mode === Mode.Rate || this.mode === Mode.SquareWave;
  }

  /** Whether only a rising gate starts the count. */
  private get triggered(): boolean {
    return this.mode === Mode.OneShot || this.mode === Mode.HardwareStrobe;
  }

  private get modulus(): number {
    return this.state.control & Control.Bcd ? 10_000 : 0x1_0000;
  }

  private count(cycle: number): number {
    const run = this.runAt(cycle);
    if (!run) return this.state.idleCount;
    const elapsed = this.elapsed(run, cycle);
    const phase = elapsed % (this.periodic ? run.count : this.modulus);
    // A square wave counts down by two, once for each half of its period.
    const left =
      this.mode === Mode.SquareWave ? (run.count & ~1) - 2 * (phase % this.highCycles(run)) : run.count - phase;
    const count = (left + this.modulus) % this.modulus;
    return this.state.control & Control.Bcd ? toBcd(count) : count;
  }

  private highCycles({ count }: Run): number {
    return this.mode === Mode.SquareWave ? (count + 1) >> 1 : Math.max(1, count - 1);
  }

  private elapsed(run: Run, cycle: number): number {
    return Math.max(0, Math.min(cycle, this.state.stoppedAt) - run.start);
  }

  private runAt(cycle: number): Run | null {
    const { run, nextRun, loadedAt, stoppedAt } = this.state;
    return nextRun && Math.min(cycle, stoppedAt) >= loadedAt ? nextRun : run;
  }

  private settle(cycle: number): void {
    this.state.run = this.runAt(cycle);
    this.state.nextRun = null;
  }

  private load(cycle: number): void {
    const { state } = this;
    state.loadedAt = cycle + 1;
    state.run = { count: state.written, start: state.loadedAt };
    state.stoppedAt = state.gate ? Infinity : cycle;
  }

  /** A rate generator takes a new count at the end of its period, and a square wave at the end of either half. */
  private loadAfterPeriod(cycle: number): void {
    const { state } = this;
    state.loadedAt = this.mode === Mode.Rate ? this.nextRise(cycle) : this.nextEdge(cycle);
    const nextRun = { count: state.written, start: state.loadedAt };
    if (!this.output(state.loadedAt)) nextRun.start -= this.highCycles(nextRun);
    state.nextRun = nextRun;
  }
}
