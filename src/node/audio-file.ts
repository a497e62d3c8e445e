import { recordWav } from "../devices/sound/wav.js";
import type { Pc } from "../pc/pc.js";
import type { Output } from "./host/output.js";

/** Records all sound as a WAV file, which is complete once the machine is closed. */
export function recordAudioFile(pc: Pc, file: Output): void {
  const recording = recordWav(pc.chipset.mixer, (bytes, position) => file.write(bytes, position));
  pc.afterClose.push(recording.finish, () => file.close());
}
