import { callInterrupt, type GuestTask } from "../../../services/tasks.js";
import { DAY_MS, type DosClock } from "../clock.js";
import { type Console, passedPart, type WriteMode } from "../console/console.js";
import type { Typing } from "../console/typing.js";
import { Vector } from "../layout.js";

/** A character device as a handle or an FCB has it open. */
export interface DeviceUse extends WriteMode {
  readonly name: string;
}

const CLOCK_EPOCH = Date.UTC(1980, 0, 1);
const CLOCK_RECORD_SIZE = 6;
const PORT_DEVICE = /^(?:(PRN|LPT)|AUX|COM)(\d?)$/;

/** What reading and writing do for each character device. One that is not named here is empty and takes anything. */
export class Drivers {
  constructor(
    private readonly console: Console,
    private readonly typing: Typing,
    private readonly clock: DosClock,
  ) {}

  *read({ name, raw }: DeviceUse, count: number, resumed: boolean): GuestTask<Uint8Array> {
    const { typing } = this;
    if (name === "CON" && count > 0)
      return yield* raw ? typing.readRaw(count, resumed) : typing.readCooked(count, resumed);
    return name === "CLOCK$" ? this.readClock().subarray(0, count) : new Uint8Array(0);
  }

  *write(use: DeviceUse, bytes: Uint8Array): GuestTask {
    if (use.name === "CON") return yield* this.console.write(bytes, use);
    if (use.name === "CLOCK$") return this.setClock(bytes);
    const [isPort, isPrinter, number] = PORT_DEVICE.exec(use.name) ?? [];
    if (!isPort) return;
    const dx = Number(number || 1) - 1;
    for (const al of passedPart(bytes, use)) {
      yield* isPrinter
        ? callInterrupt(Vector.Printer, { ah: 0, al, dx })
        : callInterrupt(Vector.Serial, { ah: 1, al, dx });
    }
  }

  private readClock(): Uint8Array {
    const { now } = this.clock;
    const days = Math.floor((now.getTime() - CLOCK_EPOCH) / DAY_MS);
    const time = [now.getUTCMinutes(), now.getUTCHours(), now.getUTCMilliseconds() / 10, now.getUTCSeconds()];
    return Uint8Array.of(days, days >> 8, ...time);
  }

  private setClock(record: Uint8Array): void {
    if (record.length < CLOCK_RECORD_SIZE) return;
    const [daysLow, daysHigh, minute, hour, hundredths, second] = record;
    this.clock.setDate(CLOCK_EPOCH + (daysLow | (daysHigh << 8)) * DAY_MS);
    this.clock.setTimeOfDay(Date.UTC(1970, 0, 1, hour, minute, second, hundredths * 10) % DAY_MS);
  }
}
