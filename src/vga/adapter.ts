import type { Bus } from "../bus/bus.js";
import type { AdapterKind, VideoAdapter } from "./display.js";

export type * from "./display.js";

/** Plugs a card into the bus: its ports, its memory and its saved state. */
export declare function createVideoAdapter(bus: Bus, kind?: AdapterKind): VideoAdapter;
