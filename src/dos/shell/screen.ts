import { Bda } from "../../bios/data-area.js";
import type { Memory } from "../../bus/memory.js";
import type { GuestTask } from "../../services/tasks.js";
import { DeviceInfo, type DosCalls } from "../calls.js";

export const VIDEO_VECTOR = 0x10;

const USUAL_LAST_ROW = 24;
const CONSOLE = DeviceInfo.Device | DeviceInfo.ConsoleOutput;

/** The rows of the screen, less one for a question. */
export function pageHeight(memory: Memory): number {
  return Math.max(2, memory.read8(Bda.LastRow) || USUAL_LAST_ROW);
}

export function* isConsole(dos: DosCalls, handle: number): GuestTask<boolean> {
  return ((yield* dos.deviceInfo(handle)) & CONSOLE) === CONSOLE;
}

export function withCommas(value: number): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ",");
}
