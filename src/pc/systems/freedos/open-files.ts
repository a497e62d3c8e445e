// FreeDOS writes a file's size and last sectors to the disk only when the file is closed. A run that is stopped before
// that would leave it empty, so on closing the machine runs on just far enough to commit such files.
import { RealmodeError } from "../../../base/errors.js";
import type { FarPointer } from "../../../bus/address.js";
import type { Board } from "../../../services/board.js";
import type { GuestTask } from "../../../services/tasks.js";
import { callKernel } from "./kernel-call.js";
import type { DosTables } from "./tables.js";

const enum Call {
  FlushBuffers = 0x0d,
  SetPsp = 0x50,
  Commit = 0x68,
}

const INTERRUPT_MASK_PORT = 0x21;
const ALL_MASKED = 0xff;
const SPARE_HANDLE = 5;
/** As in freedos.asm. */
const STACK_TOP = 0x600;
const TICKS_PER_STEP = 100;
/** Far more than any disk call takes. A guest can break its DOS so that none ends. */
const MOST_STEPS = 200_000;

/** Gives up if the guest crashes or needs something of the host. */
function runWhile(board: Board, condition: () => boolean): void {
  try {
    for (let step = 0; step < MOST_STEPS && condition(); step++) {
      board.runUntil(board.clock.now + TICKS_PER_STEP);
      if (board.takeHostWork()) return;
    }
  } catch (error) {
    if (!(error instanceof RealmodeError)) throw error;
  }
}

/** Gives false if it fails. The first process, at `psp`, lends its stack. The machine cannot go on afterwards. */
export function commitOpenFiles(board: Board, tables: DosTables, kernel: FarPointer, psp: number): boolean {
  const { cpu, tasks } = board;
  void board.takeHostWork();
  // A call that is under way, such as a rename, is let finish. One that waits for a key has halted.
  runWhile(board, () => tables.inDos && !cpu.halted);
  const files = tables.unsavedFiles();
  let isDone = files.length === 0;
  if (isDone) return true;

  function* commit(): GuestTask {
    yield* callKernel(kernel, { ah: Call.SetPsp, bx: psp });
    for (const file of files) {
      tables.setHandle(SPARE_HANDLE, file.number);
      yield* callKernel(kernel, { ah: Call.Commit, bx: SPARE_HANDLE });
    }
    yield* callKernel(kernel, { ah: Call.FlushBuffers });
    isDone = true;
    board.stop();
  }

  board.ports.write8(INTERRUPT_MASK_PORT, ALL_MASKED);
  Object.assign(cpu, { halted: false, ss: psp, sp: STACK_TOP });
  tasks.abandon();
  tasks.start(commit());
  runWhile(board, () => !isDone);
  return isDone;
}
