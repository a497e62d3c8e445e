// What goes wrong on the host during a run.
import fs from "node:fs";
import { hostError, intercepting } from "../host/intercept.js";

export type MishapKind = "none" | "error" | "full disk" | "kill";

const ALTERING = "chmod fchmod fchown ftruncate futimes mkdir rename rm rmdir unlink utimes write writeFile".split(" ");

const creates = (name: string, args: unknown[]) => name === "open" && args[1] === "wx";
const alters = (name: string, args: unknown[]) => ALTERING.includes(name) || creates(name, args);
const takesRoom = (name: string, args: unknown[]) => /^(write|mkdir)/.test(name) || creates(name, args);

/**
 * An error fails one call of any kind. A full disk fails every call from then on that needs room. A kill tears the
 * write that it meets and lets no later call alter anything, which leaves the files as the end of the process would.
 */
export class Mishap {
  /** Whether any call has failed. */
  struck = false;

  constructor(
    readonly kind: MishapKind,
    /** How many of the calls that it could fail come before it. */
    private callsLeft: number,
  ) {}

  get hasKilled(): boolean {
    return this.struck && this.kind === "kill";
  }

  during<Result>(work: () => Result): Promise<Awaited<Result>> {
    return intercepting((name, args, real) => {
      if (!this.concerns(name, args) || this.callsLeft-- > 0) return real(...args);
      if (!this.struck && name === "writeFile")
        real(args[0], (args[1] as string).slice(0, (args[1] as string).length / 2));
      if (!this.struck && name === "write" && this.kind === "kill") real(...args.with(3, (args[3] as number) >> 1));
      // Time passes before anyone meets a lock that is left behind.
      if (name === "unlink" && String(args[0]).endsWith("lock.part")) fs.utimesSync(args[0] as string, 0, 0);
      this.struck = true;
      throw hostError(this.kind === "full disk" ? "ENOSPC" : "EIO");
    }, work);
  }

  private concerns(name: string, args: unknown[]): boolean {
    if (this.kind === "error") return !this.struck && name !== "close";
    if (this.kind === "full disk") return takesRoom(name, args);
    return this.kind === "kill" && alters(name, args);
  }
}
