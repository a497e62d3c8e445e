import { farPointer, linearOf } from "../bus/address.js";
import type { Timer } from "../bus/clock.js";
import { PicPort } from "../devices/pic.js";
import { Cmos, RtcControl, type Rtc } from "../devices/rtc.js";
import type { Board } from "../services/board.js";
import { Bda } from "./data-area.js";
import { tellStub } from "./rom.js";

const PERIOD_MICROSECONDS = 976;
const TIME_IS_UP = 0x80;

export function enableClockInterrupt({ ports }: Board, rtc: Rtc, event: RtcControl): void {
  rtc.write(Cmos.Control, rtc.read(Cmos.Control) | event);
  ports.write8(PicPort.SlaveMask, ports.read8(PicPort.SlaveMask) & ~1);
}

/** The two timed waits of INT 15h, and INT 70h, which counts one of them down. */
export class Waits {
  private readonly wakeUp: Timer;

  constructor(
    private readonly board: Board,
    private readonly rtc: Rtc,
  ) {
    const { cpu, clock, traps } = board;
    this.wakeUp = clock.createTimer("bios.wait", () => (cpu.halted = false));
    traps.on("bios.wait", () => tellStub(cpu, this.wakeUp.armed));
    traps.on("bios.clockInterrupt", () => {
      const events = rtc.read(Cmos.Events) & rtc.read(Cmos.Control);
      if (events & RtcControl.Periodic) this.countDown();
      tellStub(cpu, (events & RtcControl.Alarm) !== 0);
    });
  }

  /** Makes the stub halt for CX:DX microseconds. False if a wait is under way. */
  startDelay(): boolean {
    if (this.wakeUp.armed) return false;
    this.wakeUp.after(this.board.clock.ticksIn(this.microseconds / 1e6));
    tellStub(this.board.cpu, true);
    return true;
  }

  /** Sets the top bit of the byte at ES:BX after CX:DX microseconds. False if such a wait is under way. */
  startEvent(): boolean {
    const { cpu, memory } = this.board;
    if (memory.read8(Bda.WaitActive) & 1) return false;
    memory.write32(Bda.WaitFlagPointer, farPointer(cpu.es, cpu.bx));
    memory.write32(Bda.WaitCount, this.microseconds);
    memory.write8(Bda.WaitActive, 1);
    enableClockInterrupt(this.board, this.rtc, RtcControl.Periodic);
    return true;
  }

  cancelEvent(): void {
    this.board.memory.write8(Bda.WaitActive, 0);
    this.rtc.write(Cmos.Control, this.rtc.read(Cmos.Control) & ~RtcControl.Periodic);
  }

  cancelDelay(): void {
    this.wakeUp.cancel();
  }

  private get microseconds(): number {
    return this.board.cpu.cx * 0x1_0000 + this.board.cpu.dx;
  }

  private countDown(): void {
    const { memory } = this.board;
    if (!(memory.read8(Bda.WaitActive) & 1)) return;
    const left = memory.read32(Bda.WaitCount) - PERIOD_MICROSECONDS;
    memory.write32(Bda.WaitCount, left);
    if (left >= 0) return;
    const flag = linearOf(memory.read32(Bda.WaitFlagPointer));
    memory.write8(flag, memory.read8(flag) | TIME_IS_UP);
    this.cancelEvent();
  }
}
