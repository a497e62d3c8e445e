// The events, the limits and the special characters of RAT's language.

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

export const LAST_MENU = 99;
export const MENU_ROWS = 25;
export const MENU_COLUMNS = 80;
export const SLOWEST = 99;

/** Code 255, which shows as a blank but does not end a word. */
export const JOINER = "\u00a0";

export function asMenuText(text: string): string {
  return text.replaceAll("<", "←").replaceAll(">", "→").replaceAll("_", JOINER);
}
