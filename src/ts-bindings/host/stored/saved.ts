// The layer's state, which it keeps just as it is stored.
import type { Stored } from "../../../base/stored/shape.js";
import type { storedEntry, storedHostCalls, storedSession } from "./format.js";

export type SavedSession = Stored<typeof storedSession>;
export type SavedEntry = Stored<typeof storedEntry>;
export type SavedHostCalls = Stored<typeof storedHostCalls>;

export function emptyHostCalls(): SavedHostCalls {
  return { nextId: 1, sessions: [], entries: [], programs: [], memoryChains: [] };
}
