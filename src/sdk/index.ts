// `realmode/host-calls`: declare host calls of your own, and get the same SDK as our toolkits.
export * from "../ts-bindings/declare.js";
export { openToolkit, type ToolkitApi } from "../ts-bindings/host/script-calls.js";
export { generateSdk } from "./sdk.js";
export type { MemoryModel } from "../ts-bindings/types/guest.js";
