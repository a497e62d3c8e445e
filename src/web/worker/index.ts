// `realmode/web/worker`: for a worker of your own, which gives the player host calls or a script.
export { RealmodeError } from "../../base/errors.js";
export type { Machine } from "../../scripting/machine.js";
export { connectPlayer } from "./host.js";
export type { WorkerOptions } from "./host.js";
