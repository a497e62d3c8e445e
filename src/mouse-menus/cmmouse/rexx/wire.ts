// How a REXX process and CM Mouse talk. Our functions are REXX too: each writes a request on standard output and reads
// the reply, with all values in hexadecimal so that none can be taken for anything else.
import { decodeCp437, encodeCp437 } from "../../../base/cp437.js";
import { hex } from "../../../base/numbers.js";
import type { RexxReply } from "../../stored/cm-jobs.js";

export const RETURN_CODE = "CmmRC";
export const SCREEN_STEM = "SCREEN.";

/** The labels that a confined program calls. */
export const enum Routine {
  /** Takes the name of a function that REXX may not run by itself, and then its arguments. */
  Call = "CmmCall_",
  Exit = "CmmExit_",
  /** Gives the text for INTERPRET, confined. */
  Confined = "CmmConfined_",
  /** VALUE, whose environment is the guest's. */
  Value = "CmmValue_",
}

/** Beside these, each Cmm function is a request of its own name. */
export const enum RequestName {
  Call = "Call",
  Exit = "Exit",
  Confine = "Confine",
  Environment = "Environment",
}

/** An argument that was left out is undefined. */
export type RexxArguments = readonly (string | undefined)[];

/** Starts a line that is a request, and not the output of SAY. */
const REQUEST_MARK = "\x01\x02";
const OMITTED = "-";

const digitsOf = (bytes: Uint8Array): string => Array.from(bytes, (byte) => hex(byte, 2)).join("");
export const hexLiteral = (bytes: Uint8Array): string => `'${digitsOf(bytes)}'x`;

/** The colon keeps an empty value from vanishing between blanks. */
const toField = (text: string): string => `:${digitsOf(encodeCp437(text))}`;

function fromField(field: string): string | undefined {
  if (field === OMITTED) return undefined;
  return decodeCp437((field.match(/[\dA-F]{2}/g) ?? []).map((pair) => parseInt(pair, 16)));
}

export function requestIn(line: string): { name: string; args: RexxArguments } | undefined {
  if (!line.startsWith(REQUEST_MARK)) return undefined;
  const [name, ...fields] = line.slice(REQUEST_MARK.length).split(" ");
  return { name, args: fields.map(fromField) };
}

/** The function's result, and then the variables to set, each followed by its value. */
export function replyLine({ result = "", variables = {} }: RexxReply): string {
  const assignments = Object.entries(variables).flatMap(([name, value]) => [name, toField(value)]);
  return [toField(result), ...assignments].join(" ");
}

/**
 * Puts our routines before confined code, on its first line, so that its lines keep their numbers and its labels
 * cannot replace ours. Built-in functions are named in quotes for the same reason.
 */
export function wholeProgram(code: string, args: RexxArguments, functions: readonly string[]): string {
  const entry = (label: string, name: string): string => `${label}: cmmRequest_ = '${name}'; signal CmmRequest_`;
  const literals = args.map((arg) => (arg === undefined ? "" : hexLiteral(encodeCp437(arg))));
  const routines = `call CmmMain_ ${literals.join(",")}
    if 'SYMBOL'('RESULT') == 'VAR' then call ${Routine.Exit} result
    call ${Routine.Exit}
    ${Routine.Exit}: say '0102'x || '${RequestName.Exit} :' || 'C2X'('ARG'(1)); exit
    ${Routine.Value}:
      if 'ARG'(3, 'E') then return CmmEnvironment_('ARG'(1))
      if 'ARG'(2, 'E') then return 'VALUE'('ARG'(1), 'ARG'(2))
      return 'VALUE'('ARG'(1))
    ${entry("CmmEnvironment_", RequestName.Environment)}
    ${entry(Routine.Call, RequestName.Call)}
    ${entry(Routine.Confined, RequestName.Confine)}
    ${functions.map((name) => entry(name, name)).join("\n")}
    CmmRequest_:
      do cmmIndex_ = 1 to 'ARG'()
        if 'ARG'(cmmIndex_, 'E') then cmmRequest_ = cmmRequest_ ':' || 'C2X'('ARG'(cmmIndex_))
        else cmmRequest_ = cmmRequest_ '${OMITTED}'
      end
      say '0102'x || cmmRequest_
      parse value 'LINEIN'() with cmmResult_ cmmRest_
      do while cmmRest_ \\= ''
        parse var cmmRest_ cmmName_ cmmField_ cmmRest_
        cmmField_ = 'VALUE'(cmmName_, 'X2C'('SUBSTR'(cmmField_, 2)))
      end
      return 'X2C'('SUBSTR'(cmmResult_, 2))
    CmmMain_:`;
  return `${routines.replace(/\n */g, "; ")} ${code}\n`;
}
