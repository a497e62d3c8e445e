// Text that may have come from a file, as in --keys "$(cat FILE)".
import { RealmodeError } from "../../base/errors.js";

const UTF8_MARK = "\ufeff";
/** What Node makes of the bytes FF and FE in an argument. */
const UTF16_MARK = "\ufffd\ufffd";

/** Takes away what a Windows editor adds. Of a last CR LF, the shell has taken away only the LF. */
export function pastedText(text: string, option: string): string {
  if (text.startsWith(UTF16_MARK)) {
    const remedy = option === "--keys" ? "give the file with --keys-file" : "save the file as UTF-8";
    throw new RealmodeError(`${option} starts with the byte order mark of UTF-16, which a shell garbles; ${remedy}`);
  }
  const isMarked = text.startsWith(UTF8_MARK);
  const bare = isMarked ? text.slice(UTF8_MARK.length) : text;
  // In a key script, a CR of its own is the Enter key.
  return option === "--keys" && !isMarked ? bare : bare.replace(/\r$/, "").replaceAll("\r\n", "\n");
}
