// What button definition files say, and which of it applies to a click.
import { area, contains, type Area } from "../../../ts-bindings/engines/area.js";
import type { Point } from "../../../ts-bindings/engines/pointer.js";
import { findIn, showsAt } from "../../matching.js";
import type { Place } from "../../source.js";
import type { Clue, Corners, Definitions, HotSpot, Origin, Rules, ScreenRule } from "../../stored/cm-scripts.js";
import type { Terminal } from "../terminal.js";

export interface Match {
  readonly screen: ScreenRule | undefined;
  readonly hotSpot: HotSpot | undefined;
  readonly definitions: Definitions;
}

export function pointOf(lines: readonly string[], row: number, column: number): Point {
  const along = (number: number, size: number): number => (number > 0 ? number : size + number) - 1;
  return { x: along(column, lines[0]?.length ?? 0), y: along(row, lines.length) };
}

export function areaOf(lines: readonly string[], [top, left, bottom, right]: Corners): Area {
  const [first, last] = [pointOf(lines, top, left), pointOf(lines, bottom, right)];
  return area(first.x, first.y, last.x, last.y);
}

function isShown(lines: readonly string[], { row, column, mode, text }: Clue): boolean {
  const start = pointOf(lines, row, column);
  if (mode === "EXACT") return showsAt(lines, start, text);
  if (findIn(lines, area(start.x, start.y, Infinity, start.y), text)) return true;
  return mode === "SCREEN" && findIn(lines, area(0, start.y + 1, Infinity, Infinity), text) !== undefined;
}

export function matchRules(rules: Rules, session: string, terminal: Terminal, at: Point): Match {
  const lines = terminal.lines();
  const fits = (clue: Clue): boolean =>
    ["*", session, terminal.kind ?? "3270"].includes(clue.session) && isShown(lines, clue);
  const screen = rules.screens.find(({ clues, joint }) =>
    joint === "OR-SCREEN" ? clues.some(fits) : clues.every(fits),
  );
  const hotSpot = screen?.hotSpots.find(({ corners }) => contains(areaOf(lines, corners), at.x, at.y));
  const definitions = new Map(
    [rules.defaults, screen?.definitions, hotSpot?.definitions].flatMap((own) => [...(own ?? [])]),
  );
  return { screen, hotSpot, definitions };
}

/** Why a click at some place does what it does, a line for each statement that has a say. */
export function explanation({ screen, hotSpot, definitions }: Match): string[] {
  const from = ({ file, line }: Place): string => `${file.replace(/.*[/\\]/, "")}:${line}`;
  const origin = (found: Origin | undefined, keyword: string): string =>
    found ? `${from(found.place)} ${found.statement}` : `No ${keyword} matches`;
  const buttons = [...definitions].map(([trigger, { place, text, comment }]) =>
    `${from(place)} ${trigger} "${text}" ${comment}`.trimEnd(),
  );
  return [origin(screen, "SCREEN"), origin(hotSpot, "AREA"), ...buttons];
}
