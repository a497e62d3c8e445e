import type { Bus } from "../bus/bus.js";
import type { AdapterKind, VideoAdapter } from "./display.js";
import { Hercules } from "./hercules.js";
import { Vga } from "./vga.js";

export type * from "./display.js";

/** Plugs a card into the bus: its ports, its memory and its saved state. */
export function createVideoAdapter(bus: Bus, kind: AdapterKind = "vga"): VideoAdapter {
  return kind === "hercules" ? new Hercules(bus) : new Vga(bus);
}
