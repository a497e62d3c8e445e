import type { GuestTask } from "../../../services/tasks.js";
import { type Direction, type RecordRequest, RecordStatus } from "../fcbs/fcb-records.js";
import type { Kernel } from "../kernel.js";
import { plain, withStatus, type DosFunction, type FunctionTable } from "./define.js";
import { parseFcbName } from "./parse-name.js";

type Transfer = (kernel: Kernel, direction: Direction, resumed: boolean) => GuestTask;

/** AL is 0 if the work is done, and FFh if not. */
function operation(name: string, work: (kernel: Kernel) => void): DosFunction {
  return withStatus(`FCB ${name} {fcb}`, (kernel) => {
    work(kernel);
    kernel.cpu.al = 0;
  });
}

/** Sets AL, and returns the number of records moved. */
function* move({ cpu, fcb, fcbRecords }: Kernel, request: RecordRequest): GuestTask<number> {
  const { status, records } = yield* fcbRecords.transfer(fcb, request);
  cpu.al = status;
  return records;
}

const TRANSFERS = {
  *sequential(kernel, direction, resumed) {
    const { fcb } = kernel;
    const first = fcb.currentRecord;
    fcb.currentRecord = first + (yield* move(kernel, { direction, first, count: 1, resumed }));
  },
  *random(kernel, direction, resumed) {
    const { fcb } = kernel;
    fcb.currentRecord = fcb.randomRecord;
    yield* move(kernel, { direction, first: fcb.randomRecord, count: 1, resumed });
  },
  *block(kernel, direction, resumed) {
    const { cpu, fcb } = kernel;
    const first = fcb.randomRecord;
    cpu.cx = yield* move(kernel, { direction, first, count: cpu.cx, resumed });
    fcb.randomRecord = fcb.currentRecord = first + cpu.cx;
  },
} satisfies Record<string, Transfer>;

function transfer(style: keyof typeof TRANSFERS, direction: Direction): DosFunction {
  const trace = `FCB ${style} ${direction} {fcb}${style === "block" ? " records={#cx}" : ""} -> {al}`;
  return withStatus(trace, (kernel, resumed) => TRANSFERS[style](kernel, direction, resumed), RecordStatus.NoData);
}

export const FCB_FUNCTIONS: FunctionTable = {
  0x0f: operation("open", (k) => k.fcbFiles.open(k.fcb)),
  0x10: operation("close", (k) => k.fcbFiles.close(k.fcb)),
  0x11: operation("find first", (k) => k.fcbFiles.findFirst(k.fcb, k.variables.dtaAddress)),
  0x12: operation("find next", (k) => k.fcbFiles.findNext(k.fcb, k.variables.dtaAddress)),
  0x13: operation("delete", (k) => k.fcbFiles.remove(k.fcb)),
  0x14: transfer("sequential", "read"),
  0x15: transfer("sequential", "write"),
  0x16: operation("create", (k) => k.fcbFiles.create(k.fcb)),
  0x17: operation("rename", (k) => k.fcbFiles.rename(k.fcb)),
  0x21: transfer("random", "read"),
  0x22: transfer("random", "write"),
  0x23: operation("size", (k) => k.fcbFiles.countRecords(k.fcb)),
  0x24: operation("set random record", ({ fcb }) => void (fcb.randomRecord = fcb.currentRecord)),
  0x27: transfer("block", "read"),
  0x28: transfer("block", "write"),
  0x29: plain("parse name at {ds:si} options={al} -> {al}", parseFcbName),
};
