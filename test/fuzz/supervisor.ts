import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Worker } from "node:worker_threads";
import { bundle } from "../../scripts/bundle.js";

export interface Assignment {
  target: string;
  seed: string;
  first: number;
  end: number;
  folder: string;
}

export interface Progress {
  started?: number;
  refused?: boolean;
  fault?: string;
}

export interface Findings {
  /** Cases that ended with a clear error. */
  refused: number;
  faults: { index: number; fault: string }[];
}

const HEAP_MEGABYTES = 512;
const WATCH_MS = 250;

export function buildWorker(outdir: string): string {
  bundle({ entryPoints: ["test/fuzz/worker.ts"], outdir });
  return resolve(outdir, "worker.js");
}

const cpuSeconds = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;

/** Gives the case to go on with. A hang is counted in CPU time, so that a busy machine does not make one. */
function supervise(path: string, workerData: Assignment, hangSeconds: number, findings: Findings): Promise<number> {
  const worker = new Worker(path, { workerData, resourceLimits: { maxOldGenerationSizeMb: HEAP_MEGABYTES } });
  let [index, lastHeard] = [workerData.first, cpuSeconds()];
  const watch = setInterval(() => {
    if (cpuSeconds() - lastHeard < hangSeconds) return;
    findings.faults.push({ index, fault: `the event loop stood still for ${hangSeconds} s` });
    clearInterval(watch);
    void worker.terminate();
  }, WATCH_MS);
  worker.on("message", ({ started, refused, fault }: Progress) => {
    [index, lastHeard] = [started ?? index, cpuSeconds()];
    if (refused) findings.refused++;
    if (fault) findings.faults.push({ index, fault });
  });
  worker.on("error", (error) => findings.faults.push({ index, fault: error.stack ?? String(error) }));
  return new Promise((done) =>
    worker.on("exit", (status) => {
      clearInterval(watch);
      if (status !== 0 && findings.faults.at(-1)?.index !== index)
        findings.faults.push({ index, fault: "never ended" });
      done(index + 1);
    }),
  );
}

export async function fuzz(worker: string, cases: Omit<Assignment, "folder">, hangSeconds: number): Promise<Findings> {
  const findings: Findings = { refused: 0, faults: [] };
  const folder = mkdtempSync(join(tmpdir(), "realmode-fuzz-"));
  try {
    for (let { first } = cases; first < cases.end;) {
      first = await supervise(worker, { ...cases, first, folder }, hangSeconds, findings);
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  return findings;
}
