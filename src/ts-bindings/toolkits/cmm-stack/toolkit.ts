import { cmmInclude, defineToolkit } from "realmode/host-calls";
import { Cmm, stateShape, type CmmSession, type CmmState } from "./context.js";
import { dataRoutines } from "./data.js";
import { dosRoutines } from "./dos.js";
import { drawingRoutines } from "./drawing.js";
import { xmsRoutines } from "./xms.js";

const declared = defineToolkit({
  name: "cmm-stack",
  title: "SPHINX C-- stack procedures",
  about: `The built-in procedures of Peter Cellik's C-- of April 1993: mode 19 (13h), strings, random numbers, files and XMS.
A C-- program gets them with \`?include "cmmstack.h--"\`. Put it after the compiler's own library files: it leaves out
each name that they have defined. With the C-- of 1996, its XMS and TINYDRAW examples showed the
same screens through our procedures as through its own.

XMS procedures give 1 for success and 0 for failure, and a promise in TypeScript, since they call the guest's driver.
Results in BX and DX reach C-- and assembly programs; TypeScript gets \`{ ax, bx, dx }\`.`,
  readings: [
    `C and NASM have \`cmm_rand\`, \`cmm_srand\`, \`cmm_randomize\`, \`cmm_strcat\` and \`cmm_strlen\`, which do not
    collide with a C library. C-- has the manual's names, and passes the argument of \`STRLEN\` in AX.`,
    `Nothing is clipped, and offsets wrap within their segment. A size of 0 draws nothing, and a bar or an image stops
    after 262,144 pixels.`,
    "A file that cannot be opened gives a count of 0. `appendfile` creates a missing one.",
    "The XMS procedures work without an earlier `XMSgetversion`, and give 0 if there is no driver.",
    "The manual only names `RESIZEMEM`. Ours is that of C-- 0.203, which passes the arguments in AX and BX.",
  ],
  routines: { ...drawingRoutines, ...dataRoutines, ...dosRoutines, ...xmsRoutines },
  state: (): CmmState => ({ seed: 0 }),
  stored: { state: stateShape },
  context: (session: CmmSession) => new Cmm(session),
});

export const toolkit: typeof declared = {
  ...declared,
  sdk: { files: () => ({ "cmmstack.h--": cmmInclude(declared) }) },
};
