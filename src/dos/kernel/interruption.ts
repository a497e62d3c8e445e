/**
 * Thrown to leave a call that cannot go on now. The call is run again later from the caller's registers, so it must
 * not have changed them, and must have kept any progress as plain data.
 */
export class Interruption {
  constructor(
    readonly reason: "key" | "host" | "ctrlC",
    readonly hostWork?: Promise<void>,
  ) {}
}
