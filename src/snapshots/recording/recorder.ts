import { checkShape, versionOf } from "../../base/stored/format.js";
import type { TimedInputEvent } from "../../pc/io/input.js";
import type { Pc } from "../../pc/pc.js";
import type { Source } from "../../pc/setup.js";
import { pack } from "../container.js";
import { decodePlainData, encodePlainData } from "../plain-data.js";
import { kindOf } from "../saved-drives.js";
import { SNAPSHOT } from "../saved-machine.js";
import { captureMachine } from "../take.js";
import { fingerprintOf, RECORDING, type SavedRecording } from "./saved-recording.js";
import { RecordedFolder } from "./recorded-folder.js";

/** To be applied to the sources of a machine that will be recorded, before it is made. */
export function recordable(source: Source): Source {
  return kindOf(source) === "folder" ? { ...source, drive: new RecordedFolder(source.drive) } : source;
}

/** Records from now on. The result gives the file for the run so far. */
export async function startRecording(pc: Pc): Promise<() => Promise<Uint8Array>> {
  const start = await captureMachine(pc);
  const inputs: TimedInputEvent[] = [];
  pc.input.arrived.listen((event) => {
    inputs.push("bytes" in event ? { ...event, bytes: new Uint8Array(event.bytes) } : event);
  });
  const logs = Object.entries(pc.setup?.sources ?? {}).flatMap(([letter, source]) =>
    !source.disk && source.drive instanceof RecordedFolder ? { letter, log: source.drive.log } : [],
  );
  for (const { log } of logs) log.clock = pc.board.clock;
  return () => {
    const folders = logs.map(({ letter, log }) => ({ letter, ...log.finish() }));
    const recording: SavedRecording = {
      inputs,
      end: { tick: pc.board.clock.now, ...fingerprintOf(pc) },
      folders: Object.fromEntries(folders.map(({ letter, seen }) => [letter, seen])),
      folderEvents: Object.fromEntries(folders.map(({ letter, events }) => [letter, events])),
      start: decodePlainData(start),
      startVersion: versionOf(SNAPSHOT),
    };
    return pack(RECORDING, encodePlainData(checkShape(RECORDING.shape, recording, RECORDING.kind)));
  };
}
