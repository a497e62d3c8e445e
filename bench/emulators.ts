// The emulators that the benchmark compares. Every run is a new process.
import { execFileSync } from "node:child_process";
import { buildSync } from "esbuild";
import { DEFAULT_TIMEOUT_SECONDS, type DosJob, OUTPUT_FILE, writeFiles } from "../test/support/dos-job.js";
import { DOSBOX, runDosboxIn } from "../test/support/outside/dosbox.js";
import type { Need } from "../test/support/prerequisites.js";
import { V86_WITH_FREEDOS } from "../test/support/outside/v86.js";
import type { Cost } from "./measure.js";

export interface Run {
  /** Drive C:, which already holds the job's files. The emulator leaves its results there. */
  folder: string;
  job: DosJob;
  builds?: string;
  /** A command to start the process through. */
  wrapper: string[];
}

export interface Emulator {
  name: string;
  isOurs: boolean;
  needs: Need[];
  /** Whether `run` returns the job's cost without start-up. */
  timesItself?: boolean;
  run(run: Run): Cost | undefined;
}

export const WORKERS = "build/bench";

export function runNode(options: string[], wrapper: string[] = []): Buffer {
  const [program, ...rest] = [...wrapper, process.execPath, ...options];
  return execFileSync(program, rest, { stdio: "pipe", timeout: 2000 * DEFAULT_TIMEOUT_SECONDS, killSignal: "SIGKILL" });
}

export function buildWorkers(): void {
  const options = { bundle: true, format: "esm", platform: "node", packages: "external" } as const;
  buildSync({ ...options, entryPoints: ["bench/worker.ts", "bench/boot-worker.ts"], outdir: WORKERS });
}

function realmode(name: string, engine: string): Emulator {
  return {
    name,
    isOurs: true,
    needs: [],
    run({ folder, job: { commands, env = {} }, wrapper }) {
      const lines = commands.flatMap((line) => ["--exec", line]);
      const variables = Object.entries(env).flatMap((entry) => ["--env", entry.join("=")]);
      const output = runNode(["dist/realmode.cjs", "run", folder, "--engine", engine, ...lines, ...variables], wrapper);
      return void writeFiles(folder, { [OUTPUT_FILE]: output });
    },
  };
}

function inWorker(name: string, needs: Need[]): Emulator {
  return {
    name,
    isOurs: false,
    needs,
    timesItself: true,
    run({ folder, job: { commands, env }, builds, wrapper }) {
      const output = runNode(
        [`${WORKERS}/worker.js`, name, folder, JSON.stringify({ commands, env, builds })],
        wrapper,
      ).toString();
      return JSON.parse(output.slice(output.lastIndexOf("\n")));
    },
  };
}

export const REALMODE = realmode("realmode", "auto");

export const EMULATORS: Emulator[] = [
  REALMODE,
  realmode("interpreter", "interpreter"),
  inWorker("v86", V86_WITH_FREEDOS),
  inWorker("js-dos", []),
  { name: "dosbox", isOurs: false, needs: [DOSBOX], run: (run) => void runDosboxIn(run.folder, run.job, run.wrapper) },
];
