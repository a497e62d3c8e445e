import type { Timer } from "../bus/clock.js";
import type { Pc } from "../pc/pc.js";
import type { Grants } from "./grants.js";
import type { MenusState } from "./stored/format.js";

/** A machine's room for MOUSEKB, RAT and CM Mouse. */
export interface Slot {
  readonly state: MenusState;
  readonly timer: Timer;
  /** Never saved, so neither a guest nor a snapshot can widen them. */
  grants: Grants;
  /** Present once one of the three has been used. */
  engine?: { tick(): void; forgetResidents(): void };
}

declare module "../pc/pc.js" {
  interface Pc {
    /** Set by the `mouseMenus` extension. */
    menus?: Slot;
  }
}

export function slotOf({ menus }: Pc): Slot {
  if (menus) return menus;
  throw new Error("the machine was wired without the mouseMenus extension");
}
