import { accessSync, closeSync, constants, openSync, statSync, writeFileSync, writeSync } from "node:fs";
import { dirname } from "node:path";
import { RealmodeError } from "../base/errors.js";
import { ByteBuffer } from "../pc/io/byte-buffer.js";
import { hostStreams } from "./host-streams.js";

const STANDARD_OUTPUT = "-";

/** A file that an option names. It is checked before the run, so that no run is wasted, but not touched until used. */
export class OutputFile {
  private descriptor: number | undefined;
  private placed = 0;
  private readonly gathered = new ByteBuffer();

  constructor(
    private readonly option: string,
    private readonly path: string,
  ) {
    if (path === STANDARD_OUTPUT) return;
    this.attempt(() => {
      const existing = statSync(path, { throwIfNoEntry: false });
      if (existing?.isDirectory() || path === "") throw new Error("it is not a file's name");
      accessSync(existing ? path : dirname(path), constants.W_OK);
    });
  }

  readonly write = (bytes: Uint8Array): void => {
    if (this.path === STANDARD_OUTPUT) hostStreams.stdout.write(bytes);
    else this.gathered.append(bytes);
  };

  /** Appends, or overwrites earlier bytes where the file allows that: a pipe does not. */
  readonly writeAt = (bytes: Uint8Array, position: number): void => {
    if (position === this.placed) {
      this.placed += bytes.length;
      this.write(bytes);
      this.flush();
    } else if (this.path !== STANDARD_OUTPUT && statSync(this.path).isFile()) {
      const descriptor = this.store();
      this.attempt(() => writeSync(descriptor, bytes, 0, bytes.length, position));
    }
  };

  /** For a `Runner`, between its steps. */
  readonly flush = (): undefined => {
    if (this.gathered.length > 0) this.store();
    return undefined;
  };

  /** Creates the file even if nothing was written. */
  close(): void {
    if (this.path !== STANDARD_OUTPUT) closeSync(this.store());
  }

  private store(): number {
    return this.attempt(() => {
      this.descriptor ??= openSync(this.path, "w");
      writeFileSync(this.descriptor, this.gathered.takeAll());
      return this.descriptor;
    });
  }

  private attempt<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      const cause = (error as Error).message.replace(/^\w+: |, \w+( '.*')?$/g, "");
      throw new RealmodeError(`cannot write ${this.option} ${this.path}: ${cause}; choose another path`);
    }
  }
}
