import type { Clock } from "../bus/clock.js";

/** One frame, as the CRT controller counts it. */
export interface Timing {
  readonly linesPerSecond: number;
  /** The part of each line that shows the picture. */
  readonly displayedShare: number;
  readonly displayedLines: number;
  readonly retraceStart: number;
  readonly retraceLines: number;
  readonly totalLines: number;
}

export const enum BeamState {
  Displaying = 0,
  HorizontalBlank = 1,
  VerticalBlank = 2,
  Retrace = 4,
}

/** What a port access takes on the ISA bus. The usual test for a Hercules card counts on 32,768 reads lasting a frame. */
const STATUS_READ_SECONDS = 1e-6;
const LARGEST_DISPLAYED_SHARE = 0.9;

/** Where the beam is, worked out from the clock when asked. Whatever the registers say, every state comes round. */
export class Beam {
  private readonly ticksPerLine: number;
  private readonly totalLines: number;
  private readonly displayedShare: number;
  private readonly displayedLines: number;
  private readonly retraceStart: number;
  private readonly retraceEnd: number;
  private readonly statusReadTicks: number;
  private lastSampleTick = 0;

  constructor(
    private readonly clock: Clock,
    timing: Timing,
  ) {
    this.ticksPerLine = clock.ticksPerSecond / timing.linesPerSecond;
    this.totalLines = Math.max(2, timing.totalLines);
    this.displayedShare = Math.min(timing.displayedShare, LARGEST_DISPLAYED_SHARE);
    this.retraceStart = Math.max(1, Math.min(timing.retraceStart, this.totalLines - 1));
    this.retraceEnd = this.retraceStart + timing.retraceLines;
    this.displayedLines = Math.min(timing.displayedLines, this.retraceStart);
    this.statusReadTicks = Math.floor(clock.ticksPerSecond * STATUS_READ_SECONDS);
  }

  get ticksUntilRetrace(): number {
    const lines = this.retraceStart - this.line;
    return Math.ceil((lines > 0 ? lines : lines + this.totalLines) * this.ticksPerLine);
  }

  /** Until this tick, a sample gives what the last one gave. */
  get steadyUntil(): number {
    const lines = this.lastSampleTick / this.ticksPerLine;
    const whole = Math.floor(lines);
    return Math.floor((whole + (lines - whole < this.displayedShare ? this.displayedShare : 1)) * this.ticksPerLine);
  }

  /** Until this tick, a sample tells the same of the vertical retrace as the last one did. */
  get retraceSteadyUntil(): number {
    const lines = this.lastSampleTick / this.ticksPerLine;
    const frameStart = Math.floor(lines / this.totalLines) * this.totalLines;
    const edges = [this.retraceStart, Math.min(this.retraceEnd, this.totalLines), this.totalLines];
    const nextEdge = edges.find((edge) => lines - frameStart < edge) ?? 0;
    return Math.floor((frameStart + nextEdge) * this.ticksPerLine);
  }

  /** For a read of the status port: `BeamState` bits. */
  sample(): number {
    const { line } = this;
    this.lastSampleTick = this.clock.now;
    this.clock.charge(this.statusReadTicks);
    let state = line - Math.floor(line) < this.displayedShare ? BeamState.Displaying : BeamState.HorizontalBlank;
    if (line >= this.displayedLines) state |= BeamState.VerticalBlank;
    if (line >= this.retraceStart && line < this.retraceEnd) state |= BeamState.Retrace;
    return state;
  }

  /** With the fraction that has been drawn. */
  private get line(): number {
    const lines = this.clock.now / this.ticksPerLine;
    return lines - Math.floor(lines / this.totalLines) * this.totalLines;
  }
}
