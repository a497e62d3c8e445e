import { RealmodeError } from "../../base/errors.js";
import { MemoryDrive } from "../../drives/memory-drive.js";
import { firmwareOf } from "../../services/firmware.js";
import { SYSTEM_DRIVE } from "../built-in-dos.js";
import type { Pc } from "../pc.js";
import type { Runner } from "../runner.js";
import { ScreenError } from "../screen.js";
import { isStarved } from "../waits.js";
import { pack } from "./container.js";
import { encodePlainData, type Encoded } from "./plain-data.js";
import { saveSource } from "./saved-drives.js";
import type { SavedMachine } from "./saved-machine.js";
import { saveMemory } from "./saved-memory.js";

const LONGEST_TASK_SECONDS = 60;

function saveMachine({ recipe, specification, board, system }: Pc): SavedMachine {
  if (!recipe) throw new RealmodeError("only a machine from launch() can be saved");
  const { sources, ...setup } = recipe;
  const systemDrive = system.drive(SYSTEM_DRIVE);
  return {
    ...setup,
    specification,
    firmware: firmwareOf(board.memory),
    parts: board.states.save(),
    memory: saveMemory(board.memory),
    drives: Object.fromEntries(Object.entries(sources).map(([letter, source]) => [letter, saveSource(source)])),
    systemDrive: systemDrive instanceof MemoryDrive ? systemDrive.save() : null,
  };
}

/** Runs on to the first moment at which the machine is plain data, and copies it then. */
export async function captureMachine(pc: Pc, runner: Runner = pc.runner): Promise<Encoded> {
  const { board } = pc;
  let captured: Encoded | undefined;
  const capture = (): boolean => {
    if (pc.workingForHost) throw new RealmodeError("cannot save during a toolkit call from a script; await it first");
    if (!board.tasks.busy) captured = encodePlainData(saveMachine(pc));
    return captured !== undefined || (isStarved(pc) && runner.waiterCount <= 1);
  };
  board.tasks.onIdle = () => board.stop();
  await runner.runUntil(capture, runner.deadlineIn(LONGEST_TASK_SECONDS)).finally(() => {
    board.tasks.onIdle = () => {};
  });
  if (captured) return captured;
  throw new ScreenError("cannot save now: the guest does not return to the service that called it", pc.screen);
}

export async function takeSnapshot(pc: Pc, runner?: Runner): Promise<Uint8Array> {
  return pack("snapshot", await captureMachine(pc, runner));
}
