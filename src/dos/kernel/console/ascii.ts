export const enum Ascii {
  CtrlC = 0x03,
  Bell = 0x07,
  Backspace = 0x08,
  Tab = 0x09,
  LineFeed = 0x0a,
  Return = 0x0d,
  CtrlZ = 0x1a,
  Escape = 0x1b,
  Space = 0x20,
  Dollar = 0x24,
  Delete = 0x7f,
}

export const NEW_LINE: readonly number[] = [Ascii.Return, Ascii.LineFeed];
export const TAB_WIDTH = 8;
