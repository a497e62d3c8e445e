import { cp437Byte } from "../base/cp437.js";
import { RealmodeError } from "../base/errors.js";

/** What fits in a PSP, before the closing CR. */
const LONGEST_TAIL = 126;

/** Refuses text that DOS would receive in another form than it was given. */
export function checkDosText(what: string, text: string): void {
  const misfit = [...text].find((character) => cp437Byte(character) === undefined || "\0\r\n".includes(character));
  if (misfit !== undefined) throw new RealmodeError(`${what} holds ${JSON.stringify(misfit)}, which DOS cannot take`);
}

export function checkCommandLine(line: string): void {
  checkDosText("the command line", line);
}

/** An argument with blanks in it is quoted, as the C libraries of DOS expect. */
export function commandTail(args: readonly string[]): string {
  const tail = args
    .map((argument) => (/^$|^[^"]*\s[^"]*$/.test(argument) ? ` "${argument}"` : ` ${argument}`))
    .join("");
  checkDosText("an argument", tail);
  if (tail.length <= LONGEST_TAIL) return tail;
  throw new RealmodeError(
    `the arguments take ${tail.length} characters and DOS allows ${LONGEST_TAIL}; shorten them or use a response file`,
  );
}
