import { SCREEN_HEIGHT } from "realmode/engines";
import { address, array, byte, char, int, list, named, outputList, record, word } from "realmode/host-calls";

export const block = named("block", address(byte).far);
export const wgtfont = named("wgtfont", address(byte).far);
export const wgtmap = named("wgtmap", address(byte).far);

export const color = record("color", { r: byte, g: byte, b: byte });
export const tpolypoint = record("tpolypoint", { x: int, y: int, sx: int, sy: int });
export const wscanpoly = record("wscanpoly", {
  pointbuffer: array(address(char), SCREEN_HEIGHT),
  numpoints: array(word, SCREEN_HEIGHT),
});

/** Turbo C's `struct time`. */
export const timeOfDay = record("wgttime", { ti_min: byte, ti_hour: byte, ti_hund: byte, ti_sec: byte });

/** `color *`. From TypeScript it is an array that grows as needed, so `[]` is a black palette. */
export const colors = outputList(color);
export const blocks = outputList(block);
export const vertices = list(tpolypoint);

export const COPY_MODES = { NORMAL: 0, XRAY: 1 } as const;
export const TEXT_MODES = { TEXTFG: 0, TEXTBG: 1, TEXTFGBG: 2 } as const;

/** The colour that a copy mode leaves out. */
export function transparentIn(mode: number): number | undefined {
  return mode === COPY_MODES.NORMAL ? undefined : 0;
}
