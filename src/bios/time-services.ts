import { Flag } from "../cpu/cpu.js";
import { Cmos, RtcControl, type Rtc } from "../devices/rtc.js";
import type { Board } from "../services/board.js";
import { serve, setReturnFlag, type Service, type ServiceTable } from "../services/interrupts.js";
import { Bda } from "./data-area.js";
import { enableClockInterrupt } from "./waits.js";

/** The registers of the clock that a function passes in CH, CL, DH and DL. */
const TIME = [Cmos.Hours, Cmos.Minutes, Cmos.Seconds];
const DATE = [Cmos.Century, Cmos.Year, Cmos.Month, Cmos.Day];
const ALARM = [Cmos.AlarmHours, Cmos.AlarmMinutes, Cmos.AlarmSeconds];
const CARRIERS = ["ch", "cl", "dh", "dl"] as const;

/** INT 1Ah. */
export function installTimeServices(board: Board, rtc: Rtc): void {
  const { cpu, memory } = board;
  const get = (fields: Cmos[]): void => fields.forEach((field, index) => (cpu[CARRIERS[index]] = rtc.read(field)));
  const set = (fields: Cmos[]): void => fields.forEach((field, index) => rtc.write(field, cpu[CARRIERS[index]]));
  const ticks = (): string => String(memory.read32(Bda.TimerTicks));

  const getTicks: Service = {
    name: "get tick count",
    run() {
      cpu.dx = memory.read16(Bda.TimerTicks);
      cpu.cx = memory.read16(Bda.TimerTicks + 2);
      cpu.ax = memory.read8(Bda.MidnightPassed);
      memory.write8(Bda.MidnightPassed, 0);
      cpu.trapIsSteady = cpu.ax === 0 && !board.trace.enabled;
    },
    outputs: ticks,
  };

  const services: ServiceTable = {
    0x00: getTicks,
    0x01: {
      name: "set tick count",
      run() {
        memory.write32(Bda.TimerTicks, (cpu.cx << 16) | cpu.dx);
        memory.write8(Bda.MidnightPassed, 0);
      },
      outputs: ticks,
    },
    0x02: {
      name: "get time",
      run() {
        get(TIME);
        cpu.dl = rtc.read(Cmos.Control) & RtcControl.DaylightSaving;
      },
    },
    0x03: { name: "set time", run: () => set(TIME) },
    0x04: { name: "get date", run: () => get(DATE) },
    0x05: { name: "set date", run: () => set(DATE) },
    0x06: {
      name: "set alarm",
      run() {
        if (rtc.read(Cmos.Control) & RtcControl.Alarm) return setReturnFlag(board, Flag.Carry, true);
        set(ALARM);
        enableClockInterrupt(board, rtc, RtcControl.Alarm);
      },
    },
    0x07: { name: "cancel alarm", run: () => rtc.write(Cmos.Control, rtc.read(Cmos.Control) & ~RtcControl.Alarm) },
  };

  board.traps.on("bios.time", () => {
    setReturnFlag(board, Flag.Carry, services[cpu.ah] === undefined);
    serve(board, 0x1a, cpu.ah, services);
  });
}
