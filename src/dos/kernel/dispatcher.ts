import { image } from "../../../firmware/dos/image.js";
import { encodeCp437 } from "../../base/cp437.js";
import { farPointer } from "../../bus/address.js";
import { Flag } from "../../cpu/cpu.js";
import { labelOffset } from "../../services/firmware.js";
import { setReturnFlag } from "../../services/interrupts.js";
import type { GuestTask } from "../../services/tasks.js";
import { Fault, faultOf, faultText, isCritical, recordFault } from "./errors.js";
import { popRegisters, pushRegisters, SAVED_REGISTERS_SIZE, storeRegisters } from "./saved-registers.js";
import type { DosFunction } from "./functions/define.js";
import { selectFunction } from "./functions/table.js";
import { describeCall, describeResult } from "./functions/tracing.js";
import { Interruption } from "./interruption.js";
import type { Kernel } from "./kernel.js";
import { Data, dataPointer, Psp } from "./layout.js";
import { Ending } from "./processes/processes.js";
import { parts } from "./variables.js";

/** What an INT 24h handler answers in AL. */
const enum Answer {
  Retry = 1,
  Abort = 2,
}

/** AH for INT 24h: an error in a disk's data area, where the handler may retry or fail. */
const CRITICAL_READ = 0x1e;
const CRITICAL_WRITE = CRITICAL_READ | 1;
/** About what a short call executes in a real DOS. */
const CALL_TICKS = 200;
const LAST_CONSOLE_FUNCTION = 0x0c;
/** These run on the caller's stack and touch no state, so resident programs may use them at any time. */
const REENTRANT_FUNCTIONS = [0x33, 0x50, 0x51, 0x62, 0x64];
/** The status of FreeDOS. MS-DOS gives 0, which would hide the crash from a script. */
const DIVIDE_ERROR_STATUS = 0x7f;

/** Runs INT 21h calls, and whatever breaks into them: waits, Ctrl-C and critical errors. */
export class Dispatcher {
  constructor(private readonly kernel: Kernel) {}

  connect(): void {
    const { kernel } = this;
    const { traps } = kernel.board;
    traps.on("dos.call", () => this.call(false));
    traps.on("dos.resume", () => this.call(true));
    traps.on("dos.wantKey", () => {
      kernel.board.keyWanted.emit(true);
      if (kernel.console.hasKey) kernel.cpu.ip = labelOffset(kernel.memory, image, "wake");
    });
    traps.on("dos.wake", () => {
      this.leaveKernel();
      this.call(true);
    });
    traps.on("dos.ctrlBreak", () => kernel.console.pressBreak());
    traps.on("dos.ctrlCAnswer", () => this.afterCtrlC());
    traps.on("dos.criticalAnswer", () => this.afterCriticalError());
    traps.on("dos.divideError", () => this.start(this.divideError()));
  }

  private call(resumed: boolean): void {
    const { cpu, board, memory, variables, console } = this.kernel;
    const called = selectFunction(cpu);
    const trace = board.trace.enabled ? describeCall(this.kernel, called) : undefined;
    try {
      if (!REENTRANT_FUNCTIONS.includes(cpu.ah)) {
        storeRegisters(board);
        memory.write32(variables.inPsp(Psp.Stack), farPointer(cpu.ss, cpu.sp - SAVED_REGISTERS_SIZE));
        if (cpu.ah > LAST_CONSOLE_FUNCTION && variables.byte(Data.BreakChecking)) console.checkBreak();
      }
      const task = called.run(this.kernel, resumed) as GuestTask | undefined;
      if (task) this.start(this.complete(task, called, trace));
      else this.succeed(called, trace);
    } catch (error) {
      this.stop(error, called, trace);
    }
  }

  private *complete(task: GuestTask, called: DosFunction, trace: string | undefined): GuestTask {
    try {
      yield* task;
    } catch (error) {
      return this.stop(error, called, trace);
    }
    this.succeed(called, trace);
  }

  private succeed(called: DosFunction, trace: string | undefined): void {
    const { board, cpu } = this.kernel;
    board.clock.charge(CALL_TICKS);
    // A call that has started or ended a program has no frame to return through.
    if (called.failure === "carry" && cpu.cs === image.segment) setReturnFlag(board, Flag.Carry, false);
    if (trace) board.trace.line(trace + describeResult(this.kernel, called));
  }

  private stop(error: unknown, called: DosFunction, trace: string | undefined): void {
    const { board, variables } = this.kernel;
    if (error instanceof Interruption) return this.interrupt(error, trace);
    const fault = faultOf(error);
    board.clock.charge(CALL_TICKS);
    if (trace) board.trace.line(`${trace} -> error ${fault}: ${faultText(fault)}`);
    recordFault(variables, fault);
    if (!isCritical(fault)) this.fail(called, fault);
    else if (variables.byte(Data.InCriticalError)) this.fail(called, Fault.AccessDenied);
    else this.raiseCriticalError(fault);
  }

  private fail({ failure }: DosFunction, fault: Fault): void {
    const { cpu, board } = this.kernel;
    if (failure === "carry") {
      cpu.ax = fault;
      setReturnFlag(board, Flag.Carry, true);
    } else if (failure) {
      cpu[failure.register] = failure.value;
    }
  }

  private interrupt({ reason, hostWork }: Interruption, trace: string | undefined): void {
    const { cpu, board } = this.kernel;
    if (hostWork) {
      board.awaitHost(hostWork);
      cpu.ip = labelOffset(this.kernel.memory, image, "resume");
    } else if (reason === "key") {
      this.enterKernel();
      cpu.ip = labelOffset(this.kernel.memory, image, "idle");
    } else {
      if (trace) board.trace.line(`${trace} -> Ctrl-C`);
      this.start(this.raiseCtrlC());
    }
  }

  private *raiseCtrlC(): GuestTask {
    const { cpu, variables, console } = this.kernel;
    yield* console.write(encodeCp437("^C\r\n"), { isStandardError: true });
    variables.setWord(Data.StackAtCtrlC, cpu.sp);
    cpu.ip = labelOffset(this.kernel.memory, image, "ctrlC");
  }

  /** A handler that returns with RETF leaves the flags on the stack, and ends the program if it sets the carry. */
  private afterCtrlC(): void {
    const { cpu, variables, processes } = this.kernel;
    if (cpu.sp !== variables.word(Data.StackAtCtrlC)) {
      cpu.sp += 2;
      if (cpu.flags & Flag.Carry) return processes.terminate(0, Ending.CtrlC);
    }
    this.call(false);
  }

  private raiseCriticalError(fault: Fault): void {
    const { cpu, board, variables, drives } = this.kernel;
    pushRegisters(board);
    variables.setByte(Data.InCriticalError, 1);
    variables.setByte(Data.ErrorDrive, drives.lastUsed);
    cpu.ah = fault === Fault.WriteProtected ? CRITICAL_WRITE : CRITICAL_READ;
    cpu.al = drives.lastUsed;
    cpu.di = fault - Fault.WriteProtected;
    [cpu.bp, cpu.si] = parts(dataPointer(Data.BlockDevice));
    cpu.ip = labelOffset(this.kernel.memory, image, "criticalError");
  }

  private afterCriticalError(): void {
    const { cpu, board, variables, processes } = this.kernel;
    const answer = cpu.al;
    variables.setByte(Data.InCriticalError, 0);
    popRegisters(board);
    if (answer === Answer.Retry) return this.call(true);
    if (answer === Answer.Abort) return processes.terminate(0, Ending.CriticalError);
    recordFault(variables, Fault.FailedByHandler);
    this.fail(selectFunction(cpu), Fault.AccessDenied);
  }

  private *divideError(): GuestTask {
    const { console, processes, board } = this.kernel;
    board.trace.line("INT 00h divide overflow");
    yield* console.write(encodeCp437("\r\nDivide overflow\r\n"), { isStandardError: true });
    processes.terminate(DIVIDE_ERROR_STATUS, Ending.CtrlC);
  }

  private start(task: GuestTask): void {
    this.kernel.board.tasks.start(this.insideKernel(task));
  }

  /** The task itself sees the caller's registers and stack; the guest code that it calls runs inside DOS. */
  private *insideKernel(task: GuestTask): GuestTask {
    for (let step = task.next(); !step.done;) {
      this.enterKernel();
      const results = yield step.value;
      this.leaveKernel();
      step = task.next(results);
    }
  }

  /** Sets InDOS and moves to a stack of the kernel, since programs allow DOS very little of theirs. */
  private enterKernel(): void {
    const { cpu, variables } = this.kernel;
    const { ss, sp } = cpu;
    const depth = variables.byte(Data.InDos);
    variables.setByte(Data.InDos, depth + 1);
    if (ss !== Data.Segment && depth < 2) {
      cpu.ss = Data.Segment;
      cpu.sp = depth === 0 ? Data.OuterStackTop : Data.InnerStackTop;
    }
    cpu.push16(ss);
    cpu.push16(sp);
  }

  private leaveKernel(): void {
    const { cpu, variables } = this.kernel;
    variables.setByte(Data.InDos, Math.max(0, variables.byte(Data.InDos) - 1));
    const sp = cpu.pop16();
    cpu.ss = cpu.pop16();
    cpu.sp = sp;
  }
}
