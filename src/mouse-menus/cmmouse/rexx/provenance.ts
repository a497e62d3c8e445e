// What a REXX program gives back is script, as the manual says, and REXX cannot carry our mark on text that came from
// outside. So the mark is put back by comparing what a program gives with what it was given.
import { foldCase } from "../../matching.js";
import { closingBrace, inert, plain } from "../script/text.js";

/** A key, or a brace with the name that follows it. */
const WORD_START = /\[[a-z]\w*\]?|\{&? *(?:\?|[a-z]*)/gi;
const BRACKETS = /[{}[\]]/g;
const FUNCTION_KEY = /^\[pf\d+\]$/i;
/** As in '[pf' || number || ']'. */
const BUILDS_FUNCTION_KEYS = /\[PF['"]/;

/** What is left of text after the usual changes that a program makes to it. */
const gist = (text: string): string => foldCase(text).replaceAll(" ", "");

export class Provenance {
  private readonly own = new Set<string>();
  private readonly outside = new Set<string>();

  /** Takes note of text that a program gets, in which all that came from outside is inert. Gives it plain. */
  given(text: string): string {
    const meant = plain(text);
    this.own.add(gist(text));
    if (meant !== text) this.outside.add(gist(plain(text.replace(BRACKETS, "\n"))));
    return meant;
  }

  /** Makes each word inert that may have come from outside, unless the program itself spells it out. */
  marked(script: string): string {
    if (this.isOutside(script) && !this.isOwn(script)) return inert(script);
    let marked = "";
    for (const { 0: start, index } of script.matchAll(WORD_START)) {
      if (index < marked.length) continue;
      const end = start[0] === "{" ? closingBrace(script, index) + 1 : 0;
      const word = script.slice(index, end || index + start.length);
      const isText = this.isOutside(start) && !this.isOwn(word);
      marked += script.slice(marked.length, index) + (isText ? inert(word) : start);
    }
    return marked + script.slice(marked.length);
  }

  private isOutside(piece: string): boolean {
    const wanted = gist(piece);
    return [...this.outside].some((text) => text.includes(wanted));
  }

  private isOwn(piece: string): boolean {
    const wanted = gist(piece);
    const isFunctionKey = FUNCTION_KEY.test(piece);
    return [...this.own].some((text) => text.includes(wanted) || (isFunctionKey && BUILDS_FUNCTION_KEYS.test(text)));
  }
}
