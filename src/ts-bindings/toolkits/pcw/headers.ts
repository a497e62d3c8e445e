// What lets pcwproto.h stand beside Borland's conio.h and graphics.h, which use some of the same names.
import { ADAPTERS } from "./constants.js";

/**
 * A macro called MONO would break conio.h, so that header comes first and its MONO, which is 7, serves both. Its `window`
 * is kept from a C program that has not asked for it. graphics.h has its own CGA, EGA and VGA.
 */
export const C_PROLOGUE = `#include <stddef.h>
#if defined(__TURBOC__) && !defined(__OLDCONIO__)
#if defined(__VIDEO) || defined(__cplusplus) || defined(window)
#include <conio.h>
#else
#define window conio_window
#include <conio.h>
#undef window
#endif
#define MONO MONO
#endif
#ifdef __GRAPHX_DEF_
#define MDA 0
#define CGA CGA
#define EGA EGA
#define VGA VGA
#endif`;

/** The variables hold our own values, and are read as Borland's. */
export const C_EPILOGUE = `#if defined(__TURBOC__) && !defined(__OLDCONIO__)
#define _monitor (_monitor == COLOR ? COLOR : MONO)
#endif
#ifdef __GRAPHX_DEF_
#define _adaptor (_adaptor == ${ADAPTERS.MDA} ? MDA : VGA)
#endif`;
