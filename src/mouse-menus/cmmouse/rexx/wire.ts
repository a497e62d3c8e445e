// The programs that a real REXX is given. The Cmm functions are REXX too: each writes a request on standard output and
// reads the reply, with all values in hexadecimal so that none can be taken for anything else.
import { decodeCp437, encodeCp437 } from "../../../base/cp437.js";
import { RealmodeError } from "../../../base/errors.js";
import { hex } from "../../../base/numbers.js";
import { quoted } from "../../source.js";
import { plain } from "../script/text.js";

/** Starts a line that is a request, and not the output of SAY. */
export const REQUEST_MARK = "\x01\x02";
export const EXIT_REQUEST = "Exit";
export const CALL_REQUEST = "Call";
export const RETURN_CODE = "CmmRC";
export const SCREEN_STEM = "SCREEN.";

/** Outside a string, text from the screen may hold these as well as letters and digits. */
const HARMLESS = "@$#-_.";
const CALL_EXIT = "call CmmExit_ ";
const TOKEN = /\/\*.*?\*\/|'[^'\n]*'|"[^"\n]*"|[\w.!?@#$]+|[^ ]/gs;
const BEFORE_CLAUSE = /^([;:\n]|then|else|otherwise)$/i;

/** A process can end only with a number, so each EXIT becomes a call that sends its value first. */
function withExitsReported(source: string): string {
  let atClause = true;
  return source.replace(TOKEN, (token, offset: number) => {
    if (token.startsWith("/*")) return token;
    const isExit = atClause && /^exit$/i.test(token) && !/^ *[=:]/.test(source.slice(offset + token.length));
    atClause = BEFORE_CLAUSE.test(token);
    return isExit ? CALL_EXIT : token;
  });
}

/** For a message of REXX's that quotes the program. */
export function asWritten(message: string): string {
  return message.replace(new RegExp(`${CALL_EXIT} *`, "g"), "exit ");
}

/**
 * A whole program, whose own lines keep their numbers. Restricted REXX cannot call other files, so `externals` are
 * requests too. A reply is the function's result, and then the variables to set, each followed by its value.
 */
export function wholeProgram(
  source: string,
  args: readonly string[],
  functions: readonly string[],
  externals: readonly string[],
): string {
  const entry = (label: string, request: string): string => `${label}: cmmRequest_ = '${request}'; signal CmmRequest_`;
  const entries = [
    ...functions.map((name) => entry(name, name)),
    ...externals.map((name) => entry(name, `${CALL_REQUEST} ${toHex(name)}`)),
  ];
  const literals = args.map((arg) => `'${toHex(arg).slice(1)}'x`).join(", ");
  const start = `call CmmMain_ ${literals}; if symbol('RESULT') == 'VAR' then ${CALL_EXIT} result; ${CALL_EXIT};`;
  return `${start} CmmMain_: ${withExitsReported(source)}
${CALL_EXIT}
CmmExit_:
  say '0102'x || '${EXIT_REQUEST} :' || c2x(arg(1))
  exit
${entries.join("\n")}
CmmRequest_:
  do cmmIndex_ = 1 to arg()
    cmmRequest_ = cmmRequest_ ':' || c2x(arg(cmmIndex_))
  end
  say '0102'x || cmmRequest_
  parse value linein() with cmmResult_ cmmRest_
  do while cmmRest_ \\= ''
    parse var cmmRest_ cmmName_ cmmValue_ cmmRest_
    call value cmmName_, x2c(substr(cmmValue_, 2))
  end
  return x2c(substr(cmmResult_, 2))
`;
}

/** The colon keeps an empty value from vanishing between blanks. */
export function toHex(text: string): string {
  return `:${Array.from(encodeCp437(text), (byte) => hex(byte, 2)).join("")}`;
}

export function fromHex(field: string): string {
  return decodeCp437((field.match(/[\dA-F]{2}/g) ?? []).map((pair) => parseInt(pair, 16)));
}

/** An inline program as REXX reads it. Text from the screen can neither end the string that it is in nor be code. */
export function inlineSource(text: string): string {
  let [source, quote, comments] = ["", "", 0];
  for (const [token] of text.matchAll(/\/\*|\*\/|./gs)) {
    const meant = plain(token);
    if (meant !== token) {
      if (!quote && comments === 0 && !HARMLESS.includes(meant)) {
        throw new RealmodeError(
          `{rexx}: ${quoted(meant)} from the screen would be code; put the substitution in quotes`,
        );
      }
      source += comments > 0 ? " " : meant === quote ? meant + meant : meant;
      continue;
    }
    if (quote) quote = token === quote ? "" : quote;
    else if (token === "/*") comments++;
    else if (token === "*/") comments = Math.max(0, comments - 1);
    else if (comments === 0 && (token === "'" || token === '"')) quote = token;
    source += token === "\r" ? "\n" : token;
  }
  return source;
}
