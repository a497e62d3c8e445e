// A menu program as plain data. Positions count from 0.

export const EVENTS = [
  "right_button_pressed",
  "left_button_pressed",
  "right_button_released",
  "left_button_released",
  "right_cursor",
  "left_cursor",
  "up_cursor",
  "down_cursor",
] as const;

export type RatEvent = (typeof EVENTS)[number];
export type Variable = "menu" | "state" | "x" | "y";

export type Condition =
  | { readonly kind: "equals"; readonly variable: Variable; readonly value: number }
  | { readonly kind: "text"; readonly x: number; readonly y: number; readonly text: string }
  | { readonly kind: "highlighted"; readonly text: string }
  | { readonly kind: "background"; readonly x: number; readonly y: number; readonly colour: number };

export type Action =
  | { readonly kind: "show"; readonly menu: number }
  | { readonly kind: "hide"; readonly menu: number | "all" }
  | { readonly kind: "state"; readonly value: number }
  | { readonly kind: "type"; readonly keys: readonly number[] }
  | { readonly kind: "speed"; readonly x: number; readonly y: number };

export interface Block {
  readonly event: RatEvent;
  readonly conditions: readonly Condition[];
  readonly actions: readonly Action[];
}

export interface Menu {
  readonly x: number;
  readonly y: number;
  /** As they are shown, all of one length. */
  readonly rows: readonly string[];
}

export interface Program {
  readonly menus: Map<number, Menu>;
  readonly blocks: Block[];
  /** The actions outside any block, which run at load time. */
  readonly setup: Action[];
  execute: string | null;
}

/** Code 255, which shows as a blank but does not end a word. */
export const JOINER = "\u00a0";

export function asMenuText(text: string): string {
  return text.replaceAll("<", "←").replaceAll(">", "→").replaceAll("_", JOINER);
}
