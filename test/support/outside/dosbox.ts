// Runs DOS commands on DOSBox, without a window or sound.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import {
  batchLines,
  DEFAULT_TIMEOUT_SECONDS,
  type DosJob,
  type DosResult,
  filesIn,
  inFolder,
  resultOf,
} from "../dos-job.js";
import { command } from "../prerequisites.js";

export const DOSBOX = command("dosbox");

export interface DosboxJob extends DosJob {
  /** Host folders by drive letter. */
  mounts?: Record<string, string>;
  /** Settings by section, laid over the defaults: `{ cpu: { core: "normal" } }`. */
  settings?: Settings;
}

type Settings = Record<string, Record<string, string>>;

/** So many cycles a millisecond that DOSBox never waits for the host's clock. */
const DEFAULTS: Settings = {
  cpu: { core: "dynamic", cycles: "fixed 4000000" },
  mixer: { nosound: "true" },
  midi: { mididevice: "none" },
};

export function dosboxConfiguration(autoexec: string[], settings: Settings = {}): string {
  const sections = Object.keys({ ...DEFAULTS, ...settings }).flatMap((section) => [
    `[${section}]`,
    ...Object.entries({ ...DEFAULTS[section], ...settings[section] }).map(([name, value]) => `${name}=${value}`),
  ]);
  return [...sections, "[autoexec]", ...autoexec, ""].join("\n");
}

/** Runs the job's commands with a host folder as drive C:. `wrapper` is a command to start DOSBox through. */
export function runDosboxIn(drive: string, job: DosboxJob, wrapper: string[] = []): void {
  const mounts = Object.entries({ C: drive, ...job.mounts }).map(([letter, path]) => `mount ${letter} "${path}"`);
  const configuration = dosboxConfiguration([...mounts, ...batchLines(job), "exit"], job.settings);
  inFolder({ "dosbox.conf": configuration }, (home) => {
    const [program, ...options] = [...wrapper, DOSBOX.path, "-conf", join(home, "dosbox.conf")];
    execFileSync(program, options, {
      env: { ...process.env, HOME: home, SDL_VIDEODRIVER: "dummy", SDL_AUDIODRIVER: "dummy" },
      stdio: "ignore",
      timeout: 1000 * (job.timeoutSeconds ?? DEFAULT_TIMEOUT_SECONDS),
      killSignal: "SIGKILL",
    });
  });
}

export function runOnDosbox(job: DosboxJob): DosResult {
  return inFolder(job.files ?? {}, (drive) => {
    runDosboxIn(drive, job);
    return resultOf(filesIn(drive));
  });
}
