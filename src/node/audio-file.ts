import { closeSync, openSync, writeSync } from "node:fs";
import { RealmodeError } from "../base/errors.js";
import { recordWav } from "../devices/sound/wav.js";
import type { Pc } from "../pc/pc.js";

/** Records all sound as a WAV file, which is complete once the machine is closed. */
export function recordAudioFile(pc: Pc, path: string): void {
  function attempt<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      throw new RealmodeError(`cannot write the audio to ${path}: ${(error as Error).message}; choose another path`);
    }
  }
  const file = attempt(() => openSync(path, "w"));
  const recording = recordWav(pc.chipset.mixer, (bytes, position) =>
    attempt(() => writeSync(file, bytes, 0, bytes.length, position)),
  );
  pc.afterClose.push(recording.finish, () => closeSync(file));
}
