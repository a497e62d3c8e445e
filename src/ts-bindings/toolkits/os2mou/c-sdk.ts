// To a linker, Microsoft's headers and libraries give the plain names to the 16-bit interface. Our header gives them
// to the 32-bit one, and so reaches it through names of its own.
import { generateSdk, type AnyToolkit, type SdkText } from "realmode/host-calls";

const LIBRARY = "OS2MOU.LIB";

const BASE_TYPES = `typedef unsigned char BYTE, UCHAR;
typedef char CHAR, REALMODE_FAR *PSZ, REALMODE_FAR *PCH;
typedef int INT, SHORT;
typedef unsigned UINT, BOOL;
typedef long LONG;
#define VOID void
#define FAR REALMODE_FAR
#define APIENTRY REALMODE_PASCAL`;

const POINTED_AT = ["BYTE", "CHAR", "SHORT", "LONG", "VOID", "USHORT", "ULONG", "HMOU", "PTRSHAPE"];

/** Programs of the time pass these a USHORT and the 32-bit manual a ULONG, so each call goes by what it is passed. */
const TAKING_A_FIGURE = [
  "GetDevStatus",
  "SetDevStatus",
  "GetEventMask",
  "SetEventMask",
  "GetNumButtons",
  "GetNumMickeys",
];

function eitherWidth(name: string): string {
  const call = (bits: number, type: string): string => `Mou${bits}${name}((${type}) (p), h)`;
  return `#undef Mou${name}\n#define Mou${name}(p, h) (sizeof *(p) == 2 ? ${call(16, "PUSHORT")} : ${call(32, "PULONG")})`;
}

function epilogue(routines: readonly string[], records: readonly string[]): string {
  return [
    "#ifdef INCL_16",
    ...records.map((name) => `#define ${name} ${name}16`),
    ...routines.map((name) => `#undef Mou${name}\n#define Mou${name} Mou16${name}`),
    "#else",
    ...TAKING_A_FIGURE.map(eitherWidth),
    "#undef MouReadEventQue",
    "#define MouReadEventQue(event, wait, h) Mou32ReadEventQue(event, (PULONG) (wait), h)",
    "#endif",
    BASE_TYPES,
    ...[...POINTED_AT, ...records].map((name) => `typedef ${name} REALMODE_FAR *P${name};`),
  ].join("\n");
}

function asTheLinkerSeesIt(toolkit: AnyToolkit, routines: readonly string[]): AnyToolkit {
  const wide = routines.map((name) => [`Mou${name}`, { ...toolkit.routines[`Mou${name}`], cName: `Mou32${name}` }]);
  return {
    ...toolkit,
    routines: { ...toolkit.routines, ...Object.fromEntries(wide) },
    aliases: Object.fromEntries(routines.map((name) => [`Mou${name}`, `Mou16${name}`])),
  };
}

/** `routines`, without their prefix, and `records` are those that each interface has its own form of. */
export function cSdk(toolkit: AnyToolkit, routines: readonly string[], records: readonly string[]): SdkText {
  const prologue = ["#include <stddef.h>", ...routines.map((name) => `#define Mou${name} Mou32${name}`)];
  return {
    cPrologue: { "os2.h": prologue.join("\n") },
    cEpilogue: { "os2.h": epilogue(routines, records) },
    files: (model) => ({ [LIBRARY]: generateSdk(asTheLinkerSeesIt(toolkit, routines), model)[LIBRARY] }),
  };
}
