import type { HostProgram } from "../api.js";

/** Each is a COM file beside COMMAND.COM, so a program of the same name earlier on PATH takes its place. */
export const EXTERNAL_COMMANDS: Readonly<Record<string, () => Promise<HostProgram>>> = {
  ATTRIB: async () => (await import("./files.js")).attrib,
  CHOICE: async () => (await import("./choice.js")).choice,
  DELTREE: async () => (await import("./files.js")).deltree,
  FIND: async () => (await import("./filters.js")).find,
  LOADFIX: async () => (await import("./system.js")).loadfix,
  MEM: async () => (await import("./system.js")).mem,
  MODE: async () => (await import("./system.js")).mode,
  MORE: async () => (await import("./filters.js")).more,
  MOVE: async () => (await import("./files.js")).move,
  SORT: async () => (await import("./filters.js")).sort,
  XCOPY: async () => (await import("./files.js")).xcopy,
};
