import type { Catalogue } from "../host/library.js";

/** Our own toolkits, by the name that programs bind to. */
export const CATALOGUE: Catalogue = {
  // A toolkit's code loads only when it is used.
  thedraw: () => import("./thedraw/toolkit.js"),
  vidmgr: () => import("./vidmgr/toolkit.js"),
};
