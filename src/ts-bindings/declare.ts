// Everything that a toolkit is declared with.
export type { FarPointer } from "../bus/address.js";
export type { GuestTask } from "../services/tasks.js";
export { declarations, WAIT, type Wait } from "./host/routine.js";
export type { Session } from "./host/session.js";
export { CHAIN, defineToolkit, variable, type Toolkit } from "./host/toolkit.js";
export * from "./types/index.js";
