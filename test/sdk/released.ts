// Programs that were linked against the first release's SDKs. They are never built again.
import { readFileSync } from "node:fs";

export const SAMPLES = "test/sdk/samples/cc287de";

const SOURCES = ["wgt.pas", "tugu.pas", "flashpac.pas", "kmouse.pas", "pcw.c", "os2mou.c", "ultrawin.c"];

export const RELEASED = SOURCES.map((name) => {
  const [toolkit, extension] = name.split(".");
  const source = readFileSync(`test/relink/programs/${extension}/${name}`, "latin1");
  return { toolkit, source, program: `${SAMPLES}/${toolkit}.${extension === "c" ? "com" : "exe"}` };
});
