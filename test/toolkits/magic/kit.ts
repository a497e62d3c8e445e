import type { ExecutionContext } from "ava";
import type { Machine } from "../../../src/scripting/machine.js";
import { open as openAll } from "../../../src/ts-bindings/toolkits/magic/index.js";
import { toolkit } from "../../../src/ts-bindings/toolkits/magic/toolkit.js";
import { pcOf, type GuestOptions } from "../../support/guest.js";
import { toolkitTests } from "../../support/toolkits.js";

export const tests = toolkitTests(toolkit);
export const { launch } = tests;

/** Magic with Crt and Graph. */
export async function open(t: ExecutionContext, options?: GuestOptions) {
  const { machine } = await tests.open(t, options);
  return { machine, kit: await openAll(machine) };
}

export const shown = ({ screen }: Machine) => screen.text().trimEnd().split("\n");
export const output = () => ({ value: 0 });

/** Plays the user's part while a routine waits, and gives its result. */
export async function during<Result>(waiting: Promise<Result>, act: () => Promise<unknown>): Promise<Result> {
  return (await Promise.all([waiting, act()]))[0];
}

/** The pitch of the speaker in each 10 ms of some work, from the rising edges of the mixed sound. */
export async function pitchesOf(machine: Machine, work: () => Promise<unknown>): Promise<number[]> {
  const rate = 96_000;
  const samples: number[] = [];
  const stop = pcOf(machine).chipset.mixer.listen(rate, (more) => more.forEach((sample) => samples.push(sample)));
  await work();
  stop();
  const isRising = (at: number) => samples[at] - samples[at - 2] > 2000;
  const edges = samples.flatMap((_, at) => (isRising(at) && !isRising(at - 1) ? [at] : []));
  const slices = Array.from({ length: Math.ceil(samples.length / (rate / 100)) }, (_, slice) =>
    edges.filter((at) => Math.floor(at / (rate / 100)) === slice),
  );
  return slices
    .filter((own) => own.length > 1)
    .map((own) => (rate * (own.length - 1)) / (own[own.length - 1] - own[0]));
}
