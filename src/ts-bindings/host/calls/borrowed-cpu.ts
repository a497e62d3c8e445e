import { image } from "../../../../firmware/gate/image.js";
import { RealmodeError } from "../../../base/errors.js";
import { segmentOf } from "../../../bus/address.js";
import { Flag, type Cpu } from "../../../cpu/cpu.js";
import type { CpuLoan, Pc } from "../../../pc/pc.js";
import { labelPointer } from "../../../services/firmware.js";
import type { GuestTask } from "../../../services/tasks.js";
import { jump } from "../session/entries.js";
import { SCRATCH } from "../session/devices.js";

/** How long a busy program is given to come to a halt, before it is interrupted where it is. */
const PATIENCE_SECONDS = 0.2;
const LONGEST_BOOT_SECONDS = 60;
const FAR_RETURN_SIZE = 4;
const SCRATCH_STACK_TOP = 0x4000;

type Word = "ax" | "bx" | "cx" | "dx" | "si" | "di" | "bp" | "ds" | "es" | "ss" | "sp" | "cs" | "ip" | "flags";
type Place = Pick<Cpu, Word | "halted">;

function placeOf({ ax, bx, cx, dx, si, di, bp, ds, es, ss, sp, cs, ip, flags, halted }: Cpu): Place {
  return { ax, bx, cx, dx, si, di, bp, ds, es, ss, sp, cs, ip, flags, halted };
}

const PENDING_LOAN: CpuLoan = { whileGivenBack: () => undefined };

/** Runs tasks for TypeScript, one at a time, as a resident program would: on a stack of its own, at a safe moment. */
export class BorrowedCpu {
  private queue: Promise<unknown> = Promise.resolve();
  private waitingToStart: GuestTask | undefined;
  private unfinished = 0;

  /** While the task halts between two steps of a wait: its stack pointer there, and what to show a snapshot. */
  private rest: { sp: number; publish: () => () => void } | undefined;

  constructor(private readonly pc: Pc) {}

  get idle(): boolean {
    return this.unfinished === 0;
  }

  /** Runs a halt during which the machine may be saved. `publish` puts the wait on record, and gives the undoing. */
  *resting(halt: GuestTask, publish: () => () => void): GuestTask {
    this.rest = { sp: this.pc.board.cpu.sp - FAR_RETURN_SIZE, publish };
    yield* halt;
    this.rest = undefined;
  }

  /** The CPU has come to the trap that `run` sent it to. */
  arrive(): void {
    const task = this.waitingToStart;
    this.waitingToStart = undefined;
    if (task) this.pc.board.tasks.start(task);
  }

  run<Result>(task: GuestTask<Result>): Promise<Result> {
    this.unfinished++;
    const result = this.queue.then(() => this.runAlone(task)).finally(() => this.unfinished--);
    this.queue = result.catch(() => undefined);
    return result;
  }

  private async runAlone<Result>(task: GuestTask<Result>): Promise<Result> {
    const { pc } = this;
    const { board } = pc;
    const { cpu } = board;
    // A wait may have begun already, and cannot be saved until it rests.
    pc.cpuLoan ??= PENDING_LOAN;
    await this.reachSafeMoment().catch((error: unknown) => {
      if (pc.cpuLoan === PENDING_LOAN) pc.cpuLoan = undefined;
      throw error;
    });
    const place = placeOf(cpu);
    let settle: (() => Result) | undefined;

    function* thenGiveBack(): GuestTask {
      try {
        const result = yield* task;
        settle = () => result;
      } catch (error) {
        settle = () => {
          throw error;
        };
      }
      Object.assign(cpu, place);
      pc.cpuLoan = undefined;
      board.stop();
    }

    this.waitingToStart = thenGiveBack();
    pc.cpuLoan = { whileGivenBack: (look) => this.setAside(place, look) };
    Object.assign(cpu, { ss: segmentOf(SCRATCH.pointer), sp: SCRATCH_STACK_TOP, halted: false });
    cpu.flags = place.flags & ~(Flag.Trap | Flag.Direction);
    jump(cpu, labelPointer(board.memory, image, "borrowed"));
    await this.pc.runUntil(() => settle !== undefined);
    return (settle as () => Result)();
  }

  private setAside<Result>(lender: Place, look: () => Result): Result | undefined {
    const { cpu, tasks } = this.pc.board;
    const { rest } = this;
    if (!rest || !cpu.halted || cpu.sp !== rest.sp || tasks.count !== 1) return undefined;
    const own = placeOf(cpu);
    const withdraw = rest.publish();
    Object.assign(cpu, lender);
    try {
      return look();
    } finally {
      Object.assign(cpu, own);
      withdraw();
    }
  }

  private async reachSafeMoment(): Promise<void> {
    const { board, runner, system } = this.pc;
    const { cpu, clock } = board;
    const giveUp = runner.deadlineIn(LONGEST_BOOT_SECONDS);
    const impatient = runner.deadlineIn(PATIENCE_SECONDS);
    const isSafe = (): boolean =>
      system.ready &&
      (cpu.flags & Flag.Interrupt) !== 0 &&
      (cpu.halted || (clock.now >= impatient && cpu.cs < image.segment));
    if (!isSafe()) await this.pc.runUntil(() => isSafe() || clock.now >= giveUp);
    if (!isSafe()) throw new RealmodeError("a toolkit cannot run: DOS has not started, or interrupts stay off");
  }
}
