import { callInterrupt, encodeCp437, type GuestTask } from "realmode/host-calls";
import { characterOf, type Cwndw } from "../context.js";
import { showPassing } from "./messages.js";

const PRINTER_VECTOR = 0x17;
/** Time-out, I/O error and no paper, in AX. */
const PRINTER_FAULTS = 0x2900;

function plain(line: string): string {
  return line.replace(/[^ -~]/g, (picture) =>
    "═─".includes(picture) ? "-" : "║│".includes(picture) ? "|" : "╔╗╚╝┌┐└┘".includes(picture) ? "+" : "#",
  );
}

export function* printScreen(cw: Cwndw): GuestTask {
  const { screen, lastRow, lastColumn, depth } = cw.desk;
  const line = (row: number): string =>
    Array.from({ length: lastColumn }, (_, column) => characterOf(screen.read(column, row))).join("");
  const lines = Array.from({ length: lastRow }, (_, row) => plain(line(row)));
  for (const byte of encodeCp437(["", "", ` The current window is ${depth}`, "", ...lines, "\f"].join("\r\n"))) {
    const { ax } = yield* callInterrupt(PRINTER_VECTOR, { ax: byte, dx: 0 });
    if (ax & PRINTER_FAULTS) return yield* showPassing(cw, " Printer failure ", 0);
  }
}
