// `realmode/host-calls`: declare host calls of your own, and get the same SDK as our toolkits.
export type { Machine } from "../scripting/machine.js";
export * from "../ts-bindings/declare.js";
export { openToolkit, type ToolkitApi } from "../ts-bindings/host/script-calls.js";
export { cmmInclude } from "./cmm-include.js";
export { generateSdk, type SdkChoices } from "./sdk.js";
