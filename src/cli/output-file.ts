import type { Output } from "../node/host/output.js";
import type { OutputOption } from "../node/host/output-kinds.js";
import type { RunFiles } from "../node/host/run-files.js";
import { ByteBuffer } from "../pc/io/byte-buffer.js";
import { hostStreams } from "./host-streams.js";

const STANDARD_OUTPUT = "-";

/** The file that an option names, or standard output. Small writes are gathered. */
export class OutputFile {
  private readonly file: Output | undefined;
  private readonly gathered = new ByteBuffer();
  private length = 0;

  constructor(files: RunFiles, option: OutputOption, path: string) {
    this.file = path === STANDARD_OUTPUT ? undefined : files.claim(option, path);
  }

  readonly write = (bytes: Uint8Array): void => {
    this.length += bytes.length;
    if (this.file) this.gathered.append(bytes);
    else hostStreams.stdout.write(bytes);
  };

  /** Appends, or overwrites earlier bytes where the file allows that: a pipe does not. */
  readonly writeAt = (bytes: Uint8Array, position: number): void => {
    if (this.file) this.file.write(bytes, position);
    else if (position === this.length) this.write(bytes);
  };

  /** For a `Runner`, between its steps. */
  readonly flush = (): undefined => {
    if (this.gathered.length > 0) this.file?.write(this.gathered.takeAll());
    return undefined;
  };

  /** Creates the file even if nothing was written. */
  close(): void {
    this.flush();
    this.file?.close();
  }
}
