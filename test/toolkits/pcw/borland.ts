import { toolkit } from "../../../src/ts-bindings/toolkits/pcw/toolkit.js";
import { testNeeding } from "../../support/needs.js";
import { buildWith, COMPILERS } from "../../support/outside/period-compilers.js";
import { launch } from "./kit.js";

const MAIN = `int main(void) {
  pcwinit(NOEXIT);
  return 100 * (_monitor == MONO) + 10 * (_adaptor > CGA) + MONO;
}`;

const OPENINGS = {
  "before conio.h": "#include <pcwproto.h>\n#include <conio.h>",
  "after conio.h and graphics.h": "#include <conio.h>\n#include <graphics.h>\n#include <pcwproto.h>",
  "beside a variable called window": "#include <pcwproto.h>\nWNDPTR *window;",
};

for (const [title, opening] of Object.entries(OPENINGS)) {
  testNeeding(COMPILERS.tc2)(`under Turbo C, pcwproto.h works ${title}`, async (t) => {
    const build = { toolkits: [toolkit], model: "medium", libraries: ["TCPCWMM.LIB"] } as const;
    const { program } = await buildWith(COMPILERS.tc2, `${opening}\n${MAIN}`, build);
    const statusOn = async (video: "vga" | "hercules") =>
      (await (await launch(t, program, { video })).waitForExit()).exitCode;
    t.deepEqual([await statusOn("vga"), await statusOn("hercules")], [17, 107]);
  });
}
