import type { Catalogue } from "../host/library.js";

/** Our own toolkits, by the name that programs bind to. */
export const CATALOGUE: Catalogue = {
  // A toolkit's code loads only when it is used.
  thedraw: () => import("./thedraw/toolkit.js"),
  vidmgr: () => import("./vidmgr/toolkit.js"),
  wgt: () => import("./wgt/toolkit.js"),
  wgt35: () => import("./wgt35/toolkit.js"),
  flashpac: () => import("./flashpac/toolkit.js"),
  tpmouse: () => import("./tpmouse/toolkit.js"),
  kmouse: () => import("./kmouse/toolkit.js"),
  mouser: () => import("./mouser/toolkit.js"),
  os2mou: () => import("./os2mou/toolkit.js"),
  tugu: () => import("./tugu/toolkit.js"),
  vidmem: () => import("./vidmem/toolkit.js"),
  "cmm-stack": () => import("./cmm-stack/toolkit.js"),
  visions: () => import("./visions/toolkit.js"),
  powertools: () => import("./powertools/toolkit.js"),
  pcw: () => import("./pcw/toolkit.js"),
  cwndw: () => import("./cwndw/toolkit.js"),
  ultrawin: () => import("./ultrawin/toolkit.js"),
  magic: () => import("./magic/toolkit.js"),
};
