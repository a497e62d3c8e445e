import type { Job } from "./commands.js";
import { checkMilliseconds, specificationOf, toInputData, type MachineOptions } from "./options.js";
import { createPc, type Extension, type Pc } from "./pc.js";
import type { SystemSetup } from "./setup.js";
import type { SystemInstaller } from "./system.js";

/** What to boot and what to run on it. */
export interface Plan {
  readonly setup?: SystemSetup;
  readonly system: SystemInstaller;
  readonly jobs: readonly Job[];
}

/** All but standard input, which is the guest's to notice. */
export function connectHost(pc: Pc, options: MachineOptions): void {
  const { timeout, stdinWait, stdout, stderr, teletype, serial, printer, trace } = options;
  if (timeout !== undefined) pc.defaultTimeout = checkMilliseconds("timeout", timeout);
  if (stdinWait !== undefined) pc.stdin.wait.expect("pipeline", checkMilliseconds("stdinWait", stdinWait));
  if (stdout) pc.stdout.written.listen(stdout);
  if (stderr) pc.stderr.written.listen(stderr);
  if (teletype) {
    pc.videoBios.guestTeletyped.listen((character) => {
      if (!pc.system.printing) teletype(Uint8Array.of(character));
    });
  }
  if (serial) pc.chipset.serial.sent.listen((byte) => serial(Uint8Array.of(byte)));
  if (printer) pc.chipset.printer.sent.listen((byte) => printer(Uint8Array.of(byte)));
  if (trace) pc.board.trace.written.listen(trace);
}

/** With jobs, they are queued and nothing has run yet. Without, the system has booted and is idle. */
export async function startPc(
  { setup, system, jobs }: Plan,
  options: MachineOptions,
  extensions: readonly Extension[] = [],
): Promise<Pc> {
  const pc = createPc(specificationOf(options), system, extensions);
  pc.setup = setup;
  connectHost(pc, options);
  if (options.stdin !== undefined) pc.stdin.open(toInputData(options.stdin));
  for (const job of jobs) pc.input.send(job);
  if (jobs.length === 0) await pc.runUntil(() => pc.system.ready);
  return pc;
}
