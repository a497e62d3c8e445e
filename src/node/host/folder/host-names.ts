// How a DOS name is spelt on a host that cannot hold it as it is, and how it is read back.
import { isShortName, plainShortName, splitName } from "../../../drives/names.js";

/** Devices to Windows, with any extension. To DOS several of them are ordinary names. */
const RESERVED_BY_WINDOWS = /^(CON|PRN|AUX|NUL|CONIN\$|CONOUT\$|(COM|LPT)[0-9¹²³]) *(\.|$)/i;
const SET_ASIDE = " (set aside by realmode)";
const MARK = / \((?:DOS name(?: \d+)?|set aside by realmode)\)(?=\.|$)/;

function marked(name: string, mark: string): string {
  const [stem] = splitName(name);
  return stem + mark + name.slice(stem.length);
}

/**
 * The host names for a new file, best first and without end. The later ones serve where the host takes two DOS names
 * for one, as it may σ and Σ, or has given the name to another file as an alias of its own.
 */
export function* spellingsOf(name: string): Generator<string, never> {
  if (process.platform !== "win32" || !RESERVED_BY_WINDOWS.test(name)) yield name;
  for (let number = 1; ; number++) yield marked(name, ` (DOS name${number > 1 ? ` ${number}` : ""})`);
}

/** For a name that is meant to last a moment. If a kill makes it last, it explains itself. */
export function setAsideSpelling(name: string): string {
  return marked(name, SET_ASIDE);
}

export function isSetAside(hostName: string): boolean {
  return hostName.includes(SET_ASIDE);
}

/** The DOS name that a host name spells, if it needs no alias. With `exact`, blanks and device names need none. */
export function dosNameOf(hostName: string, exact: boolean): string | undefined {
  const name = hostName.normalize("NFC").replace(MARK, "");
  const isAsDosWroteIt = (exact || MARK.test(hostName)) && isShortName(name);
  return isAsDosWroteIt ? name : plainShortName(hostName);
}
