import { RealmodeError } from "../base/errors.js";
import { checkShape } from "../base/stored/format.js";
import { MemoryDrive } from "../drives/memory-drive.js";
import { SYSTEM_DRIVE } from "../pc/systems/built-in-dos.js";
import type { Pc } from "../pc/pc.js";
import type { Runner } from "../pc/runner.js";
import { ScreenError } from "../pc/screen.js";
import { isOutOfKeys } from "../pc/pc.js";
import { pack } from "./container.js";
import { PART_FORMATS, stampParts, type Formats } from "./parts/catalogue.js";
import { encodePlainData, type Encoded } from "./plain-data.js";
import { saveSource } from "./saved-drives.js";
import { SNAPSHOT, type SavedMachine } from "./saved-machine.js";
import { saveMemory } from "./saved-memory.js";

const LONGEST_TASK_SECONDS = 60;
/** A callback is waited for this long, since only a save outside it is exact to the tick. */
const CALLBACK_SECONDS = 1;

function saveMachine({ setup, specification, board, system }: Pc, formats: Formats): SavedMachine {
  if (!setup) throw new RealmodeError("only a machine from launch() can be saved");
  const { sources, ...withoutSources } = setup;
  const systemDrive = system.drive(SYSTEM_DRIVE);
  const saved: SavedMachine = {
    ...withoutSources,
    specification,
    firmware: board.memory.firmware,
    ...stampParts(board.states.save(), formats),
    memory: saveMemory(board.memory),
    drives: Object.fromEntries(Object.entries(sources).map(([letter, source]) => [letter, saveSource(source)])),
    systemDrive: systemDrive instanceof MemoryDrive ? systemDrive.save() : null,
  };
  return checkShape(SNAPSHOT.shape, saved, SNAPSHOT.kind);
}

/** The script's call is no part of the saved machine, so neither is the task that runs it. */
function withoutTasks(saved: SavedMachine): SavedMachine {
  return { ...saved, parts: { ...saved.parts, tasks: [] } };
}

/** Runs on to the first moment at which the machine is plain data, and copies it then. */
export async function captureMachine(pc: Pc, runner: Runner = pc.runner): Promise<Encoded> {
  const { board, inputDemand } = pc;
  const { tasks, clock } = board;
  const loading = board.states.declaredFormats();
  board.standStillFor(loading);
  const formats = { ...PART_FORMATS, ...(await loading) };
  const callbackOverdue = runner.deadlineIn(CALLBACK_SECONDS);
  let captured: Encoded | undefined;
  const capture = (): boolean => {
    const isStuckInCallback = tasks.restartable && (inputDemand.blocked || clock.now >= callbackOverdue);
    if (pc.cpuLoan) captured = pc.cpuLoan.whileGivenBack(() => encodePlainData(withoutTasks(saveMachine(pc, formats))));
    else if (!tasks.busy || isStuckInCallback) captured = encodePlainData(saveMachine(pc, formats));
    return captured !== undefined || (isOutOfKeys(pc) && runner.waiterCount <= 1);
  };
  const stopListening = tasks.allEnded.listen(() => board.stop());
  await runner.runUntil(capture, runner.deadlineIn(LONGEST_TASK_SECONDS)).finally(stopListening);
  if (captured) return captured;
  throw new ScreenError("cannot save now: the guest does not return to the service that called it", pc.screen);
}

export async function takeSnapshot(pc: Pc, runner?: Runner): Promise<Uint8Array> {
  const packing = pack(SNAPSHOT, await captureMachine(pc, runner));
  // A pending wait would otherwise run on for as long as the host takes to compress.
  pc.board.standStillFor(Promise.allSettled([packing]));
  return packing;
}
