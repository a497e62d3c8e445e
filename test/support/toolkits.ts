// Runs toolkits from TypeScript and from guest programs built against the generated SDK.
import test, { type ExecutionContext } from "ava";
import { hex } from "../../src/base/numbers.js";
import type { Machine } from "../../src/scripting/machine.js";
import { encodePlainData } from "../../src/snapshots/plain-data.js";
import { gateOf } from "../../src/ts-bindings/host/gate.js";
import { openToolkit, type ToolkitApi } from "../../src/ts-bindings/host/script-calls.js";
import type { AnyToolkit } from "../../src/ts-bindings/host/toolkit.js";
import { baseName } from "../../src/sdk/outline.js";
import { generateSdk } from "../../src/sdk/sdk.js";
import type { MemoryModel } from "../../src/ts-bindings/types/guest.js";
import { compilePascal, FREE_PASCAL } from "./outside/free-pascal.js";
import { assemble, launch, pcOf, TEST_DATE, type GuestOptions } from "./guest.js";
import { compileWithMicrosoftC, MICROSOFT_C, type MicrosoftCOptions } from "./outside/microsoft-c.js";
import { testNeeding } from "./needs.js";
import type { Need } from "./prerequisites.js";
import { FREEDOS_FLOPPY } from "./outside/v86.js";

export const MODELS = ["small", "medium", "compact", "large"] as const;

function sdkOf(toolkits: AnyToolkit | AnyToolkit[], model: MemoryModel): Record<string, Uint8Array> {
  return Object.assign({}, ...[toolkits].flat().map((toolkit) => generateSdk(toolkit, model)));
}

/** A COM program, with the toolkit's include file in front of the source. Needs NASM. */
export function buildWithNasm(toolkit: AnyToolkit, source: string, model: MemoryModel = "small"): Uint8Array {
  return assemble(`${Buffer.from(sdkOf(toolkit, model)[`${baseName(toolkit)}.inc`]).toString("latin1")}\n${source}`);
}

/** Needs FREE_PASCAL. */
export function buildWithPascal(toolkits: AnyToolkit | AnyToolkit[], source: string): Uint8Array {
  return compilePascal(source, { files: sdkOf(toolkits, "large") });
}

/** Needs MICROSOFT_C. */
export function buildWithC(toolkit: AnyToolkit, source: string | Uint8Array, options: MicrosoftCOptions = {}) {
  return compileWithMicrosoftC(source, {
    ...options,
    files: { ...sdkOf(toolkit, options.model ?? "small"), ...options.files },
    libraries: [`${baseName(toolkit).toUpperCase()}.LIB`, ...(options.libraries ?? [])],
  });
}

/** Throws if a toolkit keeps anything that a snapshot could not hold. */
function checkSavable(machine: Machine): void {
  const gate = gateOf(pcOf(machine));
  gate.runtime?.attachments.checkStoredData();
  encodePlainData(gate.saved);
}

/**
 * The means to test one toolkit, and a last check that fails unless the file's tests have called every routine, from
 * TypeScript or from a guest. `exempt` is for routines that run wholly in the guest, such as a Pascal body.
 */
export function toolkitTests<Of extends AnyToolkit>(toolkit: Of, exempt: readonly string[] = []) {
  const called = new Set(exempt);

  async function start(t: ExecutionContext, { files, drives, trace, ...options }: GuestOptions): Promise<Machine> {
    let started: Machine | undefined = undefined;
    const machine = await launch({
      date: TEST_DATE,
      drives: { C: files ?? {}, ...drives },
      toolkits: [toolkit],
      ...options,
      trace(line) {
        const routine = line.startsWith(`${toolkit.name} `) && line.slice(toolkit.name.length + 1, line.indexOf("("));
        if (routine && !called.has(routine) && started) checkSavable(started);
        if (routine) called.add(routine);
        trace?.(line);
      },
    });
    started = machine;
    t.teardown(() => machine.close());
    t.teardown(() => checkSavable(machine));
    return machine;
  }

  test.after(`every routine of ${toolkit.name} has been called`, (t) => {
    const uncalled = Object.entries(toolkit.routines).filter(([name, { hidden }]) => !hidden && !called.has(name));
    // A run of chosen tests cannot call them all.
    if (!process.env.REALMODE_SOME_TESTS) t.deepEqual(Object.keys(Object.fromEntries(uncalled)), []);
  });

  return {
    /** An idle machine with the toolkit open from TypeScript. */
    async open(t: ExecutionContext, options: GuestOptions = {}) {
      const machine = await start(t, options);
      return { machine, kit: await openToolkit(machine, toolkit) };
    },

    /** A second machine, from a snapshot of one whose drives are in memory. */
    async restore(t: ExecutionContext, machine: Machine): Promise<Machine> {
      return start(t, { restore: await machine.snapshot() });
    },

    /** A machine that is about to run the program, a COM or an EXE file. */
    launch(t: ExecutionContext, program: Uint8Array, options: GuestOptions = {}): Promise<Machine> {
      const name = String.fromCharCode(program[0], program[1]) === "MZ" ? "GUEST.EXE" : "GUEST.COM";
      return start(t, { exec: "GUEST", ...options, files: { [name]: program, ...options.files } });
    },
  };
}

/** Every character and colour of a text screen, or every pixel of a picture, for comparing two runs. */
export async function screenOf(machine: Machine): Promise<unknown> {
  const { screen } = machine;
  const { videoBios } = pcOf(machine);
  if (videoBios.mode.model !== "text") return screen.png();
  const attributes = (row: number): string =>
    Array.from({ length: videoBios.columns }, (_, column) => hex(videoBios.readCell(column, row) >> 8, 2)).join("");
  return screen.lines().flatMap((line, row) => [line, attributes(row)]);
}

/** What a test with `freedos: true` needs. Importing this keeps such a machine from downloading anything. */
export const FREEDOS = FREEDOS_FLOPPY;
process.env.REALMODE_FREEDOS = FREEDOS.path;

/**
 * Declares tests that a guest, on either DOS, leaves the screen that `script` leaves. `act` plays the user's part in
 * both, and `script` calls it where the guest waits. The guest is saved and restored there.
 */
export function sameScreenTests<Of extends AnyToolkit>(
  { open, launch, restore }: ReturnType<typeof toolkitTests<Of>>,
  builds: Record<string, { needs: Need[]; build: () => Uint8Array | Promise<Uint8Array> }>,
  act: (machine: Machine) => Promise<void>,
  script: (kit: ToolkitApi<Of>, machine: Machine) => Promise<void>,
): void {
  const runs = Object.entries(builds).map(([name, build]) => ({ name, ...build, freedos: false }));
  const underFreeDos = { ...runs[0], name: `${runs[0].name} under FreeDOS`, needs: [...runs[0].needs, FREEDOS] };
  for (const { name, needs, build, freedos } of [...runs, { ...underFreeDos, freedos: true }]) {
    testNeeding(...needs)(`${name} and TypeScript give one screen`, async (t) => {
      const original = await launch(t, await build(), { freedos });
      await original.waitForIdle();
      const guest = await restore(t, original);
      await act(guest);
      await guest.waitForExit();
      const { kit, machine } = await open(t);
      await script(kit, machine);
      t.not(machine.screen.text().trim(), "");
      t.deepEqual(await screenOf(guest), await screenOf(machine));
    });
  }
}

export function pascalBuild(toolkit: AnyToolkit, source: string) {
  return { Pascal: { needs: [FREE_PASCAL], build: () => buildWithPascal(toolkit, source) } };
}

export function cBuilds(toolkit: AnyToolkit, source: string) {
  const inModel = (model: MemoryModel) => ({
    needs: [MICROSOFT_C],
    build: () => buildWithC(toolkit, source, { model }),
  });
  return Object.fromEntries(MODELS.map((model) => [`${model}-model C`, inModel(model)]));
}
