import { createBarePc, type BarePc, type Firmware } from "./bare-pc.js";
import type { PcSpecification } from "./options.js";
import type { SystemSetup } from "./setup.js";
import type { System, SystemInstaller } from "./system.js";

export interface CpuLoan {
  /** If the borrower rests in a wait, shows `look` the machine with the CPU given back, and gives its result. */
  whileGivenBack<Result>(look: () => Result): Result | undefined;
}

/** Every part of a wired machine. */
export interface Pc extends BarePc {
  readonly system: System;
  /** Whether nothing is going on that input or time could affect: no job, replay or `runUntil`. */
  readonly finished: boolean;
  /** Present while a script's toolkit call has borrowed the CPU from the guest. */
  cpuLoan?: CpuLoan;
  /** How it was put together. Only a machine that has one can be saved. */
  setup?: SystemSetup;
  /** For waits that name none, in emulated milliseconds. */
  defaultTimeout: number;
  /** Run in order when the machine is closed, while it still stands as the guest left it. */
  readonly beforeClose: (() => void | Promise<void>)[];
  /** Run in order when the machine is closed, after the guest's files are complete. */
  readonly afterClose: (() => void | Promise<void>)[];

  /** For work that the host has started in the guest: runs until the condition holds, however long that takes. */
  runUntil(condition: () => boolean): Promise<void>;
}

/** Installs something on a wired machine, before it is switched on. */
export type Extension = (pc: Pc) => void;

const DEFAULT_TIMEOUT_MS = 30_000;

/** Whether the guest waits for a key that standard input will never bring. */
export function isOutOfKeys({ inputDemand, stdin, input }: Pc): boolean {
  return inputDemand.blocked && stdin.exhausted && !input.replaying;
}

/** Wires a machine and leaves it off. `firmware` describes the ROM that a snapshot is about to bring. */
export function wirePc(
  specification: PcSpecification,
  installSystem: SystemInstaller,
  extensions: readonly Extension[],
  firmware: Firmware = new Map(),
): Pc {
  const bare = createBarePc(specification, firmware);
  const system = installSystem(bare);
  let hostCalls = 0;
  const pc: Pc = {
    ...bare,
    system,
    get finished(): boolean {
      return !bare.commands.busy && hostCalls === 0 && !bare.input.replaying;
    },
    defaultTimeout: DEFAULT_TIMEOUT_MS,
    beforeClose: [],
    afterClose: [() => bare.stdin.stopWaiting()],
    async runUntil(condition: () => boolean): Promise<void> {
      hostCalls++;
      await bare.runner.runUntil(condition).finally(() => hostCalls--);
    },
  };
  pc.commands.jobBegun.listen((job) => {
    pc.inputDemand.forgetRequests();
    system.begin(job);
  });
  for (const extend of extensions) extend(pc);
  return pc;
}

/** Wires a machine and switches it on. No instruction has run yet. */
export function createPc(
  specification: PcSpecification,
  installSystem: SystemInstaller,
  extensions: readonly Extension[] = [],
): Pc {
  const pc = wirePc(specification, installSystem, extensions);
  pc.bios.powerOn();
  return pc;
}
