// How a DOS name is spelt on a host that cannot hold it as it is, and how it is read back.
import { isShortName, plainShortName, splitName } from "../../../drives/names.js";

/** Devices to Windows, with any extension. To DOS several of them are ordinary names. */
const RESERVED_BY_WINDOWS = /^(CON|PRN|AUX|NUL|CONIN\$|CONOUT\$|(COM|LPT)[0-9¹²³]) *(\.|$)/i;
const MARK = / \(DOS name(?: \d+)?\)(?=\.|$)/;

/**
 * The host names for a new file, best first and without end. The later ones serve where the host takes two DOS names
 * for one, as it may σ and Σ, or has given the name to another file as an alias of its own.
 */
export function* spellingsOf(name: string): Generator<string, never> {
  if (process.platform !== "win32" || !RESERVED_BY_WINDOWS.test(name)) yield name;
  const [stem] = splitName(name);
  for (let number = 1; ; number++)
    yield `${stem} (DOS name${number > 1 ? ` ${number}` : ""})${name.slice(stem.length)}`;
}

/** The DOS name that a host name spells, if it needs no alias. With `exact`, blanks and device names need none. */
export function dosNameOf(hostName: string, exact: boolean): string | undefined {
  const name = hostName.normalize("NFC").replace(MARK, "");
  const isAsDosWroteIt = (exact || MARK.test(hostName)) && isShortName(name);
  return isAsDosWroteIt ? name : plainShortName(hostName);
}
