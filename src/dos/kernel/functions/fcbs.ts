import { parseFcbName } from "../files/fcb-names.js";
import type { Direction, Fcbs } from "../files/fcbs.js";
import { plain, withStatus, type DosFunction, type FunctionTable } from "./define.js";

const NO_DATA = 1;

/** AL is 0 if the work is done, and FFh if not. */
function operation(name: string, work: (fcbs: Fcbs) => void): DosFunction {
  return withStatus(`FCB ${name} {fcb}`, ({ cpu, fcbs }) => {
    work(fcbs);
    cpu.al = 0;
  });
}

function transfer(style: "sequential" | "random" | "block", direction: Direction): DosFunction {
  const trace = `FCB ${style} ${direction} {fcb}${style === "block" ? " records={#cx}" : ""} -> {al}`;
  return withStatus(trace, ({ fcbs }, resumed) => fcbs[style](direction, resumed), NO_DATA);
}

export const FCB_FUNCTIONS: FunctionTable = {
  0x0f: operation("open", (fcbs) => fcbs.open()),
  0x10: operation("close", (fcbs) => fcbs.close()),
  0x11: operation("find first", (fcbs) => fcbs.findFirst()),
  0x12: operation("find next", (fcbs) => fcbs.findNext()),
  0x13: operation("delete", (fcbs) => fcbs.remove()),
  0x14: transfer("sequential", "read"),
  0x15: transfer("sequential", "write"),
  0x16: operation("create", (fcbs) => fcbs.create()),
  0x17: operation("rename", (fcbs) => fcbs.rename()),
  0x21: transfer("random", "read"),
  0x22: transfer("random", "write"),
  0x23: operation("size", (fcbs) => fcbs.countRecords()),
  0x24: operation("set random record", (fcbs) => fcbs.setRandomRecord()),
  0x27: transfer("block", "read"),
  0x28: transfer("block", "write"),
  0x29: plain("parse name at {ds:si} options={al} -> {al}", parseFcbName),
};
