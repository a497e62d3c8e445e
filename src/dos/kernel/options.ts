import type { Drive } from "../../drives/drive.js";
import type { StandardStreams } from "./console/streams.js";
import type { Startup } from "./processes/processes.js";

export interface DosOptions extends StandardStreams, Startup {
  /** By upper-case letter. */
  readonly drives: Readonly<Record<string, Drive>>;
  /** Such as "C". */
  readonly currentDrive: string;
  /** Whether C800h to DFFFh is offered as upper memory blocks. */
  readonly upperMemory: boolean;
}
