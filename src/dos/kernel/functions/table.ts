import type { Registers } from "../../../cpu/cpu.js";
import { CONSOLE_FUNCTIONS } from "./console.js";
import { COUNTRY_FUNCTIONS } from "./country.js";
import { plain, type DosFunction, type FunctionTable } from "./define.js";
import { DISK_FUNCTIONS } from "./disks.js";
import { FCB_FUNCTIONS } from "./fcbs.js";
import { FILE_FUNCTIONS } from "./files.js";
import { IOCTL_FUNCTIONS } from "./ioctl.js";
import { PROCESS_FUNCTIONS } from "./processes.js";
import { SYSTEM_FUNCTIONS } from "./system.js";

/** INT 21h, by AH. */
export const FUNCTIONS: FunctionTable = {
  ...CONSOLE_FUNCTIONS,
  ...COUNTRY_FUNCTIONS,
  ...DISK_FUNCTIONS,
  ...FCB_FUNCTIONS,
  ...FILE_FUNCTIONS,
  ...IOCTL_FUNCTIONS,
  ...PROCESS_FUNCTIONS,
  ...SYSTEM_FUNCTIONS,
};

/** The flags stay as they were, which is how programs learn that long file names (71h) are absent. */
const UNKNOWN = plain("unsupported", ({ cpu }) => {
  cpu.al = 0;
});

export function selectFunction({ ah, al }: Registers): DosFunction {
  const entry = FUNCTIONS[ah] ?? UNKNOWN;
  return "byAl" in entry ? (entry.byAl[al] ?? entry.otherwise) : entry;
}
