// `realmode/host-calls`: declare host calls of your own, and get the same SDK as our toolkits.
export * from "./declare.js";
export { openToolkit, type ToolkitApi } from "./host/script-calls.js";
export { generateSdk } from "./sdk/sdk.js";
export type { MemoryModel } from "./types/guest.js";
