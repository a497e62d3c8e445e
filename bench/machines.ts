// What a machine costs: the time to save, restore and launch it, and its memory among a hundred.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { launch, type LaunchOptions } from "../src/node/launch.js";
import { FREEDOS_FLOPPY } from "../test/support/outside/v86.js";
import type { Settings } from "./compare.js";
import { printRow, type Cost } from "./measure.js";

const MACHINES = 100;
const ROUNDS = 10;

const MEASURING = `
  import { launch } from ${JSON.stringify(pathToFileURL(resolve("dist/index.js")).href)};
  async function timed(work) {
    const [cpu, wall] = [process.cpuUsage(), performance.now()];
    const result = await work();
    const { user, system } = process.cpuUsage(cpu);
    return [{ cpu: (user + system) / 1000, wall: performance.now() - wall }, result];
  }`;

const RESTORING = `
  const costs = { restores: [], saves: [] }, machines = [];
  for (let round = 0; round < ${ROUNDS}; round++) {
    const [cost, machine] = await timed(() => launch({ restore: process.argv[1] }));
    costs.restores.push(cost);
    machines.push(machine);
  }
  for (const machine of machines) costs.saves.push((await timed(() => machine.snapshot()))[0]);
  console.log(JSON.stringify(costs));`;

const CROWDING = `
  async function megabytes() {
    for (let pass = 0; pass < 4; pass++) await new Promise((done) => setTimeout(done, 100, gc()));
    return process.memoryUsage().rss / 2 ** 20;
  }
  async function crowd() {
    const machines = [];
    while (machines.length < ${MACHINES}) {
      machines.push(await launch({ prompt: true }));
      await machines.at(-1).waitForText("C:\\\\>");
    }
    const open = await megabytes();
    for (const machine of machines) await machine.close();
    return open;
  }
  const figures = [await megabytes()];
  for (let round = 0; round < 3; round++) figures.push(await crowd(), await megabytes());
  console.log(JSON.stringify(figures));`;

const LAUNCHING = `
  const [count, keeps] = [Number(process.argv[1]), process.argv[2] === "keep"], machines = [];
  await (await launch()).close();
  const [cost] = await timed(async () => {
    for (let made = 0; made < count; made++) {
      const machine = await launch();
      if (keeps) machines.push(machine);
      else await machine.close();
    }
  });
  console.log(JSON.stringify(cost));`;

function inNewProcess<Result>(source: string, ...args: string[]): Result {
  const flags = ["--expose-gc", "--input-type=module", "--eval", MEASURING + source];
  return JSON.parse(execFileSync(process.execPath, [...flags, ...args], { encoding: "utf8" }));
}

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

export async function timeSnapshots({ runs, clock }: Settings): Promise<void> {
  const C = { "PLANAR.COM": readFileSync("bench/programs/planar.com") };
  const cases: Record<string, LaunchOptions> = {
    "at the prompt": { prompt: true },
    "drawing in mode 12h": { drives: { C }, exec: "PLANAR" },
    ...(FREEDOS_FLOPPY.present && { "FreeDOS's prompt": { prompt: true, freedos: true } }),
  };
  process.env.REALMODE_FREEDOS = FREEDOS_FLOPPY.path;
  const folder = mkdtempSync(join(tmpdir(), "realmode-bench-"));
  const snapshot = join(folder, "saved");
  printRow("snapshots", ["KB", "save, ms", "restore, ms", "first, ms"]);
  for (const [name, options] of Object.entries(cases)) {
    const machine = await launch({ ...options, snapshot });
    await (options.prompt ? machine.waitForText("C:\\>") : machine.runFor(300));
    await machine.close();
    const all = Array.from({ length: runs }, () => inNewProcess<Record<string, Cost[]>>(RESTORING, snapshot));
    const best = (costsOf: (one: (typeof all)[0]) => Cost[]) =>
      Math.min(...all.map((one) => median(costsOf(one).map((cost) => cost[clock]))));
    const times = [
      best(({ saves }) => saves),
      best(({ restores }) => restores),
      best(({ restores }) => restores.slice(0, 1)),
    ];
    printRow(
      name,
      [readFileSync(snapshot).length / 1024, ...times].map((figure) => figure.toFixed(0)),
    );
  }
  rmSync(folder, { recursive: true });
}

export function weighMachines(): void {
  const [before, ...rounds] = inNewProcess<number[]>(CROWDING);
  printRow(`${MACHINES} machines, MB`, ["before", "open", "each", "closed"]);
  for (let round = 0; round < rounds.length / 2; round++) {
    const [open, closed] = rounds.slice(2 * round);
    const figures = [round === 0 ? before : rounds[2 * round - 1], open, (open - before) / MACHINES, closed];
    printRow(
      `round ${round + 1}`,
      figures.map((figure) => figure.toFixed(1)),
    );
  }
}

/** Each machine boots to an idle shell. The first of the process, which also loads the code, is left out. */
export function timeLaunches({ runs, clock }: Settings): void {
  const counts = [MACHINES, 10 * MACHINES];
  printRow("launches, ms", [...counts.map(String), "times", ...counts.map((count) => `each of ${count}`)]);
  for (const [name, fate] of Object.entries({ "closed at once": "close", "all kept alive": "keep" })) {
    const [few, many] = counts.map((count) =>
      Math.min(...Array.from({ length: runs }, () => inNewProcess<Cost>(LAUNCHING, String(count), fate)[clock])),
    );
    const ratios = [many / few, few / counts[0], many / counts[1]].map((figure) => figure.toFixed(1));
    printRow(name, [few.toFixed(0), many.toFixed(0), ...ratios]);
  }
}
