import type { DosSetup } from "../../pc/systems/built-in-dos.js";
import { freeDos } from "../../pc/systems/freedos/freedos.js";
import type { SystemInstaller } from "../../pc/system.js";
import { bootDiskette } from "./boot-diskette.js";
import { progressBar } from "./progress-bar.js";

/** FreeDOS, to take the place of the built-in DOS. The first use may download it. */
export async function loadFreeDos(onNotice?: (line: string) => void): Promise<(setup: DosSetup) => SystemInstaller> {
  const progress = progressBar("realmode: downloading FreeDOS", process.stderr);
  const { bytes, name } = await bootDiskette({ progress, onNotice, environment: process.env });
  return (setup) => freeDos(setup, bytes, name);
}
