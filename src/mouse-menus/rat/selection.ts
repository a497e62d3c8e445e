// The words of a menu, and how the highlight moves among them.
import type { Direction } from "../motion.js";
import type { Menu } from "../stored/rat.js";

/** From the menu's own top left corner. */
export interface Word {
  readonly x: number;
  readonly y: number;
  readonly text: string;
}

/** The outer rows and columns are the border, and lines drawn inside it cannot be chosen either. */
export function wordsOf({ rows }: Menu): Word[] {
  return rows
    .slice(1, -1)
    .flatMap((row, index) =>
      [...row.slice(1, -1).matchAll(/[^ ]+/g)].map((match) => ({ x: match.index + 1, y: index + 1, text: match[0] })),
    )
    .filter(({ text }) => !/^[─-╬]{2,}$/.test(text));
}

/** The index of the word that one step leads to. The highlight stops at the edges. */
export function stepFrom(words: readonly Word[], index: number, direction: Direction): number {
  const from = words[index];
  if (!from) return index;
  if (direction === "left" || direction === "right") {
    const next = index + (direction === "left" ? -1 : 1);
    return words[next]?.y === from.y ? next : index;
  }
  const row = direction === "up" ? words.findLast(({ y }) => y < from.y)?.y : words.find(({ y }) => y > from.y)?.y;
  const distance = (word: Word): number => Math.abs(word.x - from.x);
  const [nearest = from] = words.filter(({ y }) => y === row).sort((one, other) => distance(one) - distance(other));
  return words.indexOf(nearest);
}
