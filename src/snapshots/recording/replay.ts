import { openStored } from "../../base/stored/format.js";
import { mediumOf } from "../../loader/medium.js";
import type { InputEvent, TimedInputEvent } from "../../pc/io/input.js";
import type { Pc } from "../../pc/pc.js";
import { blaming, unpack } from "../container.js";
import { rebuildPc, type Restoration } from "../restore.js";
import { SNAPSHOT, type SavedMachine } from "../saved-machine.js";
import { ReplayedFolder } from "./replayed-folder.js";
import { fingerprintOf, RECORDING, type SavedRecording } from "./saved-recording.js";

/** Its timer is the machine's last, so it acts after every device, just as the host did between two steps. */
function play(pc: Pc, { inputs, end }: SavedRecording): void {
  const { board, input } = pc;
  let next = 0;
  const act = (): void => {
    for (; next < inputs.length && inputs[next].tick <= board.clock.now; next++) {
      const event: Partial<Record<keyof TimedInputEvent, unknown>> = { ...inputs[next] };
      delete event.tick;
      input.deliver(event as InputEvent);
    }
    input.nextReplayedTick = inputs[next]?.tick ?? end.tick;
    if (board.clock.now < end.tick) return timer.at(input.nextReplayedTick);
    const { memory, picture } = fingerprintOf(pc);
    input.replayWasExact = board.clock.now === end.tick && memory === end.memory && picture === end.picture;
    input.nextReplayedTick = undefined;
    board.stop();
  };
  const timer = board.clock.createTimer("replay", act);
  input.nextReplayedTick = board.clock.now;
  act();
}

function replayedFolders(
  { folders, folderEvents }: SavedRecording,
  { drives }: SavedMachine,
): { letter: string; name: string; drive: ReplayedFolder }[] {
  return Object.entries(drives).flatMap(([letter, saved]) => {
    if (saved.kind !== "folder") return [];
    const drive = new ReplayedFolder(folders[letter], folderEvents[letter] ?? [], saved.notes);
    return { letter, name: saved.name, drive };
  });
}

/** Gives a machine at the start of a recording, which sends it the inputs as it runs. */
export async function replayPc(file: Uint8Array, restoration: Omit<Restoration, "media">): Promise<Pc> {
  const { name } = restoration;
  const recording = await unpack(RECORDING, file, name, restoration.inflate);
  const start = await blaming(name, () => openStored(SNAPSHOT, recording.start, recording.startVersion, "start"));
  const folders = await blaming(name, () => replayedFolders(recording, start));
  const standIns = folders.map(({ letter, name, drive }) => [letter, mediumOf("folder", name, drive)]);
  const pc = await rebuildPc(start, { ...restoration, media: { drives: {} } }, Object.fromEntries(standIns));
  for (const { drive } of folders) drive.clock = pc.board.clock;
  await blaming(name, () => play(pc, recording));
  return pc;
}
