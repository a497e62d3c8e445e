// Compares an unbroken run with runs that are saved at random moments and restored in another process.
import { fork } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import type { TimedInputEvent } from "../../src/pc/io/input.js";
import { pcOf, type Machine } from "../../src/scripting/machine.js";
import { launch, type LaunchOptions } from "../../src/node/launch.js";
import { TEST_DATE } from "../support/guest.js";
import { Random } from "../support/random.js";
import { outcomeOf } from "./outcome.js";

export interface Errand {
  snapshot: Uint8Array;
  inputs: TimedInputEvent[];
  end: number;
}

export interface Scenario {
  options: LaunchOptions;
  play(machine: Machine): Promise<unknown>;
}

export async function startFinisher() {
  const child = fork("scripts/run.js", ["test/snapshots/finisher.ts"], { serialization: "advanced", execArgv: [] });
  await once(child, "message");
  return {
    stop: () => child.kill(),
    async finish(errand: Errand): Promise<unknown> {
      child.send(errand);
      return (await once(child, "message"))[0];
    },
  };
}

export type Finisher = Awaited<ReturnType<typeof startFinisher>>;

/** The run is recorded to `record`, and the snapshots are taken from its replay. */
export async function restoreAtRandom(finisher: Finisher, { options, play }: Scenario, record: string, count: number) {
  const first = await launch({ date: TEST_DATE, ...options, record });
  const { input, board } = pcOf(first);
  const inputs: TimedInputEvent[] = [];
  input.arrived.listen((event) => inputs.push(event));
  const start = board.clock.now;
  await play(first);
  const [unbroken, end] = [outcomeOf(first), board.clock.now];
  await first.close();

  const random = new Random(end);
  const moments = Array.from({ length: count }, () => start + random.below(end - start)).sort((a, b) => a - b);
  const second = await launch({ replay: readFileSync(record), engine: options.engine });
  const { runner, board: replayed } = pcOf(second);
  const restored = [];
  for (const moment of moments) {
    await runner.runUntil(() => false, moment);
    const snapshot = await second.snapshot();
    if (replayed.clock.now <= end) restored.push(await finisher.finish({ snapshot, inputs, end }));
  }
  const replayWasExact = await second.waitForReplay();
  await second.close();
  return { unbroken, restored, replayWasExact };
}
