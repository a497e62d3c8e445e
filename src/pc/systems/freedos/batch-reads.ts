// FreeCOM 0.82 notes its place in a batch file with C's ftell, which counts two bytes for each line end that is still
// in its buffer. It therefore loses its place where lines end in LF alone, and it takes a byte order mark for a
// command. Such a file is handed to it a line at a time, so the file itself keeps the user's bytes.
import { hasSignature } from "../../../base/binary.js";
import { linear, type FarPointer } from "../../../bus/address.js";
import { Flag } from "../../../cpu/cpu.js";
import { SeekFrom } from "../../../dos/calls.js";
import { Ascii } from "../../../dos/kernel/console/ascii.js";
import type { Board } from "../../../services/board.js";
import { setReturnFlag } from "../../../services/interrupts.js";
import type { GuestTask } from "../../../services/tasks.js";
import { callKernel } from "./kernel-call.js";
import { LINE_FILE } from "./shell-watch.js";
import type { DosTables } from "./tables.js";

const enum Call {
  Read = 0x3f,
  Seek = 0x42,
}

/** What its C library reads text in. COPY reads far more at once. */
const TEXT_BUFFER_SIZE = 512;
const UTF8_MARK = "\xef\xbb\xbf";

/** Whether the INT 21h call that is coming in is a shell's read of a batch file. */
export function isBatchRead({ cpu }: Board, tables: DosTables): boolean {
  if (cpu.ah !== Call.Read || cpu.cx !== TEXT_BUFFER_SIZE || tables.programName !== "COMMAND") return false;
  const name = tables.fileOf(cpu.bx)?.name ?? "";
  return name.endsWith(".BAT") && !LINE_FILE.endsWith(`\\${name}`);
}

/** Answers such a read. */
export function* readBatchFile(board: Board, tables: DosTables, kernel: FarPointer): GuestTask {
  const { cpu, memory } = board;
  const buffer = linear(cpu.ds, cpu.dx);
  const isAtStart = tables.fileOf(cpu.bx)?.position === 0;
  const { ax, flags } = yield* callKernel(kernel, {});
  const failed = (flags & Flag.Carry) !== 0;
  const bytes = memory.readBytes(buffer, failed ? 0 : ax).slice();

  const start = isAtStart && hasSignature(bytes, UTF8_MARK) ? UTF8_MARK.length : 0;
  const hasBareLineFeed = bytes.some((byte, at) => byte === Ascii.LineFeed && bytes[at - 1] !== Ascii.Return);
  const end = hasBareLineFeed ? bytes.indexOf(Ascii.LineFeed) + 1 : bytes.length;
  if (end < bytes.length) {
    yield* callKernel(kernel, { ah: Call.Seek, al: SeekFrom.Current, cx: 0xffff, dx: (end - bytes.length) & 0xffff });
  }
  memory.writeBytes(buffer, bytes.subarray(start, end));
  cpu.ax = failed ? ax : end - start;
  setReturnFlag(board, Flag.Carry, failed);
}
