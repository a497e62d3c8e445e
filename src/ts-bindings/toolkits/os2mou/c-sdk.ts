// To a linker, Microsoft's headers and libraries give the plain names to the 16-bit interface. Our header gives them
// to the 32-bit one, and so reaches it through names of its own.
import { generateSdk, type AnyToolkit, type MemoryModel, type SdkText } from "realmode/host-calls";

const LIBRARY = "OS2MOU.LIB";
const INCLUDE = "os2mou.inc";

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
  return `#define Mou${name}(p, h) (sizeof *(p) == 2 ? ${call(16, "PUSHORT")} : ${call(32, "PULONG")})`;
}

/** A name that is a macro with parameters still needs a function behind it, for a program that takes its address. */
function addressableNames(): string {
  const prototypes = (convention: string, pointer: string): string[] => [
    ...TAKING_A_FIGURE.map((name) => `APIRET ${convention} Mou${name}(USHORT ${pointer}, HMOU);`),
    `APIRET ${convention} MouReadEventQue(MOUEVENTINFO16 ${pointer}, USHORT ${pointer}, HMOU);`,
  ];
  return [
    ...[...TAKING_A_FIGURE, "ReadEventQue"].map((name) => `#undef Mou${name}`),
    '#ifdef __cplusplus\nextern "C" {\n#endif',
    ...["#ifdef REALMODE_PASCAL", ...prototypes("REALMODE_PASCAL", "REALMODE_FAR *")],
    ...["#else", ...prototypes("REALMODE_CDECL", "*"), "#endif"],
    "#ifdef __cplusplus\n}\n#endif",
  ].join("\n");
}

function epilogue(routines: readonly string[], records: readonly string[]): string {
  return [
    "#ifdef INCL_16",
    ...records.map((name) => `#define ${name} ${name}16`),
    ...routines.map((name) => `#undef Mou${name}\n#define Mou${name} Mou16${name}`),
    "#else",
    addressableNames(),
    ...TAKING_A_FIGURE.map(eitherWidth),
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

/** In the NASM include the plain names stay the 32-bit routines. bcc links it under the names that our header uses. */
function includeWithWideNames(toolkit: AnyToolkit, routines: readonly string[], model: MemoryModel): Uint8Array {
  const labels = routines.flatMap((name) => [`        global  _Mou32${name}`, `_Mou32${name} equ _Mou${name}`]);
  const addition = ["%ifidn __OUTPUT_FORMAT__, as86", ...labels, "%endif", ""].join("\r\n");
  return Uint8Array.from([...generateSdk(toolkit, model)[INCLUDE], ...new TextEncoder().encode(addition)]);
}

/** `routines`, without their prefix, and `records` are those that each interface has its own form of. */
export function cSdk(toolkit: AnyToolkit, routines: readonly string[], records: readonly string[]): SdkText {
  const prologue = ["#include <stddef.h>", ...routines.map((name) => `#define Mou${name} Mou32${name}`)];
  return {
    cPrologue: { "os2.h": prologue.join("\n") },
    cEpilogue: { "os2.h": epilogue(routines, records) },
    files: (model) => ({
      [LIBRARY]: generateSdk(asTheLinkerSeesIt(toolkit, routines), model)[LIBRARY],
      [INCLUDE]: includeWithWideNames(toolkit, routines, model),
    }),
  };
}
