// The parts of the C headers that no declaration gives.
import { TURBO_C_HEADER } from "./system/turbo-c.js";

/** Turbo C's own `dos.h` does not compile as ANSI C. */
export const STRUCT_TIME = `#if defined(__TURBOC__) && !__STDC__
#include <dos.h>
#else
struct time {
  unsigned char ti_min, ti_hour, ti_hund, ti_sec;
};
#endif
typedef struct time wgttime;`;

const TURBO_C_NAMES = `#ifndef __TURBOC__
#define gettime wgt_gettime
#define farmalloc wgt_farmalloc
#define farcalloc(count, size) wgt_farmalloc((unsigned long) (count) * (size))
#define farfree wgt_farfree
#define farcoreleft wgt_farcoreleft
#define coreleft wgt_farcoreleft
#define inportb inp
#define outportb outp
#define outport outpw
#ifndef MK_FP
#define MK_FP(segment, offset) ((void REALMODE_FAR *) (((unsigned long) (segment) << 16) | (unsigned) (offset)))
#endif
#endif`;

// The next two are for compilers that have no such header. Turbo C finds them too if it searches the SDK's folder
// first, and has no way to go on to its own. So for Turbo C they declare all that its own do, and no more.

const ALLOC_H = `#ifndef __TURBOC__
#include <stdlib.h>
#include <malloc.h>
#include "wgt.h"
#endif

#if defined(__TURBOC__) && !defined(__ALLOC)
#define __ALLOC
#include <stddef.h>
#if __STDC__
#define ALLOC_CALL
#else
#define ALLOC_CALL cdecl
#endif
#if defined(__COMPACT__) || defined(__LARGE__) || defined(__HUGE__)
#define ALLOC_FAR_DATA
#endif
#ifdef __cplusplus
extern "C" {
#endif

void *ALLOC_CALL malloc(size_t);
void *ALLOC_CALL calloc(size_t, size_t);
void *ALLOC_CALL realloc(void *, size_t);
void ALLOC_CALL free(void *);
int ALLOC_CALL brk(void *);
void *ALLOC_CALL sbrk(int);
#ifdef ALLOC_FAR_DATA
unsigned long ALLOC_CALL coreleft(void);
#else
unsigned ALLOC_CALL coreleft(void);
#endif
#if !__STDC__
void far *cdecl farmalloc(unsigned long);
void far *cdecl farcalloc(unsigned long, unsigned long);
void far *cdecl farrealloc(void far *, unsigned long);
void cdecl farfree(void far *);
unsigned long cdecl farcoreleft(void);
#endif

/* Checking the heap came with Turbo C++. */
#if __TURBOC__ >= 0x295
#define _HEAPEMPTY 1
#define _HEAPOK 2
#define _FREEENTRY 3
#define _USEDENTRY 4
#define _HEAPEND 5
#define _HEAPCORRUPT (-1)
#define _BADNODE (-2)
#define _BADVALUE (-3)
#if !__STDC__
struct farheapinfo { void huge *ptr; unsigned long size; int in_use; };
int cdecl farheapwalk(struct farheapinfo *);
int cdecl farheapcheck(void);
int cdecl farheapchecknode(void far *);
int cdecl farheapcheckfree(unsigned);
int cdecl farheapfillfree(unsigned);
#endif
#ifdef ALLOC_FAR_DATA
#define heapinfo farheapinfo
struct farheapinfo;
#else
struct heapinfo { void *ptr; unsigned size; int in_use; };
#endif
int ALLOC_CALL heapwalk(struct heapinfo *);
int ALLOC_CALL heapcheck(void);
int ALLOC_CALL heapchecknode(void *);
int ALLOC_CALL heapcheckfree(unsigned);
int ALLOC_CALL heapfillfree(unsigned);
#endif

#ifdef __cplusplus
}
#endif
#undef ALLOC_CALL
#undef ALLOC_FAR_DATA
#endif
`;

const MEM_H = `#include <stddef.h>
#include <string.h>
#if defined(__TURBOC__) && !__STDC__
#ifdef __cplusplus
extern "C" {
#endif
void cdecl movmem(void *, void *, unsigned);
void cdecl setmem(void *, unsigned, char);
#ifdef __cplusplus
}
#endif
#endif
`;

/** Headers that only include another: `{ alias: header }`. */
export function forwardingHeaders(aliases: Readonly<Record<string, string>>): Record<string, string> {
  return Object.fromEntries(Object.entries(aliases).map(([alias, own]) => [alias, `#include "${own}"\n`]));
}

/** Turbo C has these routines itself. Two of them are macros in C, which the brackets keep from being expanded. */
const TURBO_C_DECLARATIONS = `#ifdef __TURBOC__
#include <stdlib.h>
#include <time.h>
#if __STDC__
void delay(unsigned ms);
void sound(unsigned hertz);
void nosound(void);
#endif
#ifndef __cplusplus
void REALMODE_CDECL (randomize)(void);
int REALMODE_CDECL (random)(int limit);
#endif
#else`;

export const cText = {
  cPrologue: {
    "wgt.h": ["#include <stdio.h>", STRUCT_TIME, TURBO_C_NAMES].join("\n\n"),
    [TURBO_C_HEADER]: TURBO_C_DECLARATIONS,
  },
  cEpilogue: { [TURBO_C_HEADER]: "#endif" },
  files: { "alloc.h": ALLOC_H, "mem.h": MEM_H },
};
