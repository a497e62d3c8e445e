import type { Catalogue } from "../host/library.js";

/** Units that come in another toolkit's SDK. Programs bind to them, but they are not listed. */
export const COMPANIONS: Catalogue = {
  "magic-crt": () => import("./magic/crt/toolkit.js"),
  "magic-graph": () => import("./magic/graph/toolkit.js"),
};
