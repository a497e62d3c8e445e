import type { CellPosition } from "../../bios/video/api.js";

export const PLAIN_ATTRIBUTE = 0x07;

export interface AnsiState {
  /** How far into a sequence the output is. */
  phase: "text" | "escape" | "parameters";
  /** The mark that opened the quoted string in progress, or 0. */
  quote: number;
  parameters: number[];
  /** Whether a sequence has come yet. */
  used: boolean;
  attribute: number;
  wraps: boolean;
  saved: CellPosition;
}

export function initialState(): AnsiState {
  const saved = { column: 0, row: 0 };
  return { phase: "text", quote: 0, parameters: [], used: false, attribute: PLAIN_ATTRIBUTE, wraps: true, saved };
}
