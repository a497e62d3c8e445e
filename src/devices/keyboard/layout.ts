// The US layout of the 101-key keyboard.

/** A key's make code in scan code set 1. Keys that send an E0h prefix have it in the high byte. */
export type KeyCode = number;

/** Keys to press in order and to release in reverse: any modifiers, then the key itself. */
export type Chord = readonly KeyCode[];

export const enum Key {
  Escape = 0x01,
  Backspace = 0x0e,
  Tab = 0x0f,
  Enter = 0x1c,
  Ctrl = 0x1d,
  Shift = 0x2a,
  RightShift = 0x36,
  NumpadMultiply = 0x37,
  Alt = 0x38,
  Space = 0x39,
  CapsLock = 0x3a,
  F1 = 0x3b,
  F10 = 0x44,
  NumLock = 0x45,
  ScrollLock = 0x46,
  Numpad7 = 0x47,
  NumpadSubtract = 0x4a,
  Numpad5 = 0x4c,
  NumpadAdd = 0x4e,
  Numpad0 = 0x52,
  NumpadDecimal = 0x53,
  SysReq = 0x54,
  F11 = 0x57,
  F12 = 0x58,
  RightCtrl = 0xe01d,
  PrintScreen = 0xe037,
  RightAlt = 0xe038,
  /** What the Pause key sends while Ctrl is down. */
  Break = 0xe046,
  Pause = 0xe11d,
}

/** The characters of the keys with make codes 00h to 39h; NUL where a key has none. */
export const PLAIN_CHARACTERS = "\0\x1b1234567890-=\b\tqwertyuiop[]\r\0asdfghjkl;'`\0\\zxcvbnm,./\0*\0 ";
export const SHIFTED_CHARACTERS = '\0\x1b!@#$%^&*()_+\b\0QWERTYUIOP{}\r\0ASDFGHJKL:"~\0|ZXCVBNM<>?\0*\0 ';
/** The characters of the numeric keypad, from `Key.Numpad7` on. */
export const NUMPAD_CHARACTERS = "789-456+1230.";

/** Names are those of the web's `KeyboardEvent.code`, with the usual short forms, in lower case. */
const NAMED_KEYS: Readonly<Record<string, KeyCode>> = {
  escape: Key.Escape,
  esc: Key.Escape,
  backspace: Key.Backspace,
  tab: Key.Tab,
  enter: Key.Enter,
  return: Key.Enter,
  space: Key.Space,
  ctrl: Key.Ctrl,
  control: Key.Ctrl,
  controlleft: Key.Ctrl,
  controlright: Key.RightCtrl,
  shift: Key.Shift,
  shiftleft: Key.Shift,
  shiftright: Key.RightShift,
  alt: Key.Alt,
  altleft: Key.Alt,
  altright: Key.RightAlt,
  capslock: Key.CapsLock,
  numlock: Key.NumLock,
  scrolllock: Key.ScrollLock,
  printscreen: Key.PrintScreen,
  sysreq: Key.SysReq,
  pause: Key.Pause,
  break: Key.Break,
  f11: Key.F11,
  f12: Key.F12,
  home: 0xe047,
  up: 0xe048,
  arrowup: 0xe048,
  pageup: 0xe049,
  pgup: 0xe049,
  left: 0xe04b,
  arrowleft: 0xe04b,
  right: 0xe04d,
  arrowright: 0xe04d,
  end: 0xe04f,
  down: 0xe050,
  arrowdown: 0xe050,
  pagedown: 0xe051,
  pgdn: 0xe051,
  insert: 0xe052,
  ins: 0xe052,
  delete: 0xe053,
  del: 0xe053,
  numpadenter: 0xe01c,
  numpaddivide: 0xe035,
  numpadmultiply: Key.NumpadMultiply,
  numpadsubtract: Key.NumpadSubtract,
  numpadadd: Key.NumpadAdd,
  numpaddecimal: Key.NumpadDecimal,
  minus: 0x0c,
  equal: 0x0d,
  bracketleft: 0x1a,
  bracketright: 0x1b,
  semicolon: 0x27,
  quote: 0x28,
  backquote: 0x29,
  backslash: 0x2b,
  comma: 0x33,
  period: 0x34,
  slash: 0x35,
  intlbackslash: 0x56,
};

/** The key with a name such as "Enter", "F5", "Up", "Numpad5", "KeyA", "a" or "/", in any letter case. */
export function keyNamed(name: string): KeyCode | undefined {
  const lower = name.toLowerCase();
  if (Object.hasOwn(NAMED_KEYS, lower)) return NAMED_KEYS[lower];
  if (/^f([1-9]|10)$/.test(lower)) return Key.F1 + Number(lower.slice(1)) - 1;
  if (/^numpad\d$/.test(lower)) return numpadKey(lower.slice(-1));
  if (/^(key[a-z]|digit\d|[ -~])$/.test(lower)) return keyWith(PLAIN_CHARACTERS, lower.slice(-1));
  return undefined;
}

/** The keys that type a byte of code page 437, or undefined if it takes Alt and the keypad: see `altKeypadDigits`. */
export function chordForByte(byte: number): Chord | undefined {
  if (byte === 0x00) return [Key.Ctrl, PLAIN_CHARACTERS.indexOf("2")];
  if (byte === 0x7f) return [Key.Ctrl, Key.Backspace];
  const character = String.fromCharCode(byte);
  const plain = keyWith(PLAIN_CHARACTERS, character);
  if (plain && plain !== Key.NumpadMultiply) return [plain];
  const shifted = keyWith(SHIFTED_CHARACTERS, character);
  if (shifted) return [Key.Shift, shifted];
  if (byte >= 0x20) return undefined;
  const letter = String.fromCharCode(byte + 0x40);
  return [Key.Ctrl, keyWith(PLAIN_CHARACTERS, letter) ?? SHIFTED_CHARACTERS.indexOf(letter)];
}

/** The keypad keys that type a byte while Alt is held. */
export function altKeypadDigits(byte: number): KeyCode[] {
  return [...String(byte)].map(numpadKey);
}

function numpadKey(digit: string): KeyCode {
  return Key.Numpad7 + NUMPAD_CHARACTERS.indexOf(digit);
}

function keyWith(characters: string, character: string): KeyCode | undefined {
  const index = characters.indexOf(character);
  return index > 0 ? index : undefined;
}
