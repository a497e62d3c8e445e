// Plays sessions in a worker thread, so that one that hangs the host can be ended and reported.
import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { parentPort, Worker } from "node:worker_threads";
import { gunzipSync, gzipSync } from "node:zlib";
import { RealmodeError } from "../../src/base/errors.js";
import { type Guest, RealmodePc, type RealmodeSetup, startV86 } from "../differential/machines.js";
import { CACHE } from "../support/prerequisites.js";
import { guestFor, INSTRUCTIONS_PER_SECOND, type ProgramName, STARTER } from "./sample.js";
import { play, SCRIPT, type Session } from "./session.js";

export type Machine = RealmodeSetup | "v86";

/** A `refusal` is realmode's own account of why it stopped; a `crash` is an exception or a hang in the host. */
export type Outcome = Session | { refusal: string } | { crash: string };

/** Of CPU time, so that a busy host does not pass for a hung one. */
const HANG_SECONDS = 60;

/** Making the disks costs as much as a run, and each program runs several times in a row. */
let latest: { name: ProgramName; guest: Guest } | undefined;

async function run(name: ProgramName, machine: Machine): Promise<Outcome> {
  try {
    if (latest?.name !== name) latest = { name, guest: guestFor(name) };
    const { guest } = latest;
    return await play(machine === "v86" ? await startV86(guest) : new RealmodePc(guest, machine));
  } catch (error) {
    return error instanceof RealmodeError ? { refusal: error.message } : { crash: String((error as Error).stack) };
  }
}

/** The worker's side. */
export function serve(): void {
  parentPort?.on("message", async ([name, machine]) => parentPort?.postMessage(await run(name, machine)));
}

export class Runner {
  private worker: Worker | undefined;
  private readonly cache: string;

  /** `script` calls `serve` when it runs as a worker. */
  constructor(private readonly script: URL) {
    const { version } = JSON.parse(readFileSync("node_modules/v86/package.json", "utf8"));
    const recipe = JSON.stringify([version, SCRIPT, INSTRUCTIONS_PER_SECOND, STARTER]);
    this.cache = join(CACHE, "corpus", createHash("sha1").update(recipe).digest("hex").slice(0, 12));
  }

  async run(name: ProgramName, machine: Machine): Promise<Outcome> {
    // v86 prints its complaints about guests.
    this.worker ??= new Worker(this.script, { stdout: true, stderr: true });
    this.worker.postMessage([name, machine]);
    const [start, hang] = [process.cpuUsage(), new AbortController()];
    const watch = setInterval(() => process.cpuUsage(start).user > 1e6 * HANG_SECONDS && hang.abort(), 1000);
    try {
      return (await once(this.worker, "message", { signal: hang.signal }))[0];
    } catch (error) {
      await this.close();
      const { name, stack } = error as Error;
      return { crash: name === "AbortError" ? `no answer in ${HANG_SECONDS} seconds` : String(stack) };
    } finally {
      clearInterval(watch);
    }
  }

  /** v86's outcome does not depend on realmode, so it is kept on disk. */
  async reference(name: ProgramName): Promise<Outcome> {
    const file = join(this.cache, encodeURIComponent(name));
    if (existsSync(file)) return deserialize(gunzipSync(readFileSync(file)));
    const outcome = await this.run(name, "v86");
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(`${file}.${process.pid}`, gzipSync(serialize(outcome)));
    renameSync(`${file}.${process.pid}`, file);
    return outcome;
  }

  async close(): Promise<void> {
    await this.worker?.terminate();
    this.worker = undefined;
  }
}
