import type { Signal } from "../base/events.js";
import type { Dos } from "../dos/kernel/dos.js";
import type { Ems } from "../dos/memory-managers/ems.js";
import type { Xms } from "../dos/memory-managers/xms.js";
import type { Shell } from "../dos/shell/api.js";
import type { Drive } from "../drives/drive.js";
import type { BarePc } from "./bare-pc.js";
import type { Job } from "./commands.js";

/** What runs on the hardware: the built-in DOS, FreeDOS, or whatever a disk boots. */
export interface System {
  /** Present on the built-in DOS. */
  readonly dos?: Dos;
  readonly shell?: Shell;
  /** Present where the memory managers are ours. */
  readonly xms?: Xms;
  readonly ems?: Ems;
  /** Whether it has booted far enough to take host calls and jobs. */
  readonly ready: boolean;
  /** Whether a BIOS teletype call made now is the system's own: its banner, or output that the streams already have. */
  readonly printing?: boolean;
  /** Present where the guest works on copies, so that no drive learns what it opens. Names have no directory. */
  readonly opening?: Signal<[name: string]>;

  /** Starts a job, at once or when it has booted, and later calls `commands.finish` or `commands.fail`. */
  begin(job: Job): void;
  /** By upper-case letter. */
  drive(letter: string): Drive | undefined;
  /** Completes what the guest has written, for when the machine is discarded. */
  close(): void;
}

/** Runs before the machine is switched on. */
export type SystemInstaller = (pc: BarePc) => System;
