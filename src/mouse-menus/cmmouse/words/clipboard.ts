import { between } from "../../../ts-bindings/engines/area.js";
import type { Point } from "../../../ts-bindings/engines/pointer.js";
import { textIn } from "../../matching.js";
import type { Block } from "../../stored/cm-jobs.js";
import type { CmMouseState } from "../../stored/cmmouse.js";
import { instant, rowAndColumn, type Run, type Word } from "../script/run.js";
import { act, type Task } from "../script/task.js";

/** Appending stops here, so that a script in a loop cannot fill the host's memory. */
const LARGEST_CLIPBOARD = 1 << 20;

export function clipboardLines(clipboard: string): string[] {
  return clipboard === "" ? [] : clipboard.replace(/\r?\n$/, "").split(/\r?\n/);
}

function change(run: Run, changes: Partial<Pick<CmMouseState, "marked" | "pasting">>): void {
  Object.assign(run.state, changes);
  run.engine.repaint();
}

/** Takes the mark off, and gives what was in it. */
function takeMarked(run: Run): Block | null {
  const { marked } = run.state;
  change(run, { marked: null });
  return marked && { at: { x: marked.left, y: marked.top }, lines: textIn(run.terminal.lines(), marked) };
}

function copy(run: Run, append = false): Block | null {
  const { shared } = run.state;
  const taken = takeMarked(run);
  const lines = [...(append ? clipboardLines(shared.clipboard) : []), ...(taken?.lines ?? [])];
  if (taken) shared.clipboard = lines.join("\n").slice(0, LARGEST_CLIPBOARD);
  return taken;
}

/** A program's screen changes only by keys, so text goes by Delete. Blanks at its end may be no text at all. */
function* erase(run: Run, block: Block | null): Task {
  for (const [row, line] of (block?.lines ?? []).entries()) {
    const { length } = line.trimEnd();
    if (!block || length === 0) continue;
    yield* run.moveCursor({ x: block.at.x, y: block.at.y + row });
    yield* act(() => Array.from({ length }).forEach(() => run.press("delete")));
  }
}

function* paste(run: Run, at: Point): Task {
  const lines = yield* act(() => {
    const screen = run.terminal.lines();
    const fitting = clipboardLines(run.state.shared.clipboard).slice(0, screen.length - at.y);
    run.state.pasted = { at, lines: fitting.map((line) => line.slice(0, screen[0].length - at.x)) };
    return run.state.pasted.lines;
  });
  for (const [row, line] of lines.entries()) {
    yield* run.moveCursor({ x: at.x, y: at.y + row });
    yield* act(() => run.type(line));
  }
}

const copyWord: Word = instant((run) => copy(run));
const cutWord: Word = function* (run, args) {
  yield* erase(run, yield* instant(() => copy(run))(run, args));
};

/** The clipboard holds only text, so TEXTONLY changes nothing. */
export const CLIPBOARD_WORDS: Readonly<Record<string, Word>> = {
  "clip cut": cutWord,
  "clip cut textonly": cutWord,
  "clip copy": copyWord,
  "clip copy textonly": copyWord,
  "clip copyappend": instant((run) => copy(run, true)),
  "clip from": instant((run, args) => {
    const [one, other] = [run.point(...rowAndColumn(args)), run.point(...rowAndColumn(args))];
    run.state.shared.clipboard = textIn(run.terminal.lines(), between(one.x, one.y, other.x, other.y)).join("\n");
  }),
  *"clip to"(run, args) {
    yield* paste(run, yield* instant(() => run.point(...rowAndColumn(args)))(run, args));
  },
  "clip paste": instant((run) => change(run, { pasting: run.state.shared.clipboard ? run.cursor : null })),
  *"clip place"(run) {
    const at = yield* act(() => run.state.pasting);
    yield* act(() => (at ? change(run, { pasting: null }) : run.press("enter")));
    if (at) yield* paste(run, at);
  },
  "clip cancel": instant((run) => change(run, { pasting: null })),
  *"clip clear"(run) {
    yield* erase(run, yield* act(() => takeMarked(run)));
  },
  *"clip undo"(run) {
    yield* erase(run, yield* act(() => run.state.pasted));
    yield* act(() => (run.state.pasted = null));
  },
  "clip unmark": instant((run) => change(run, { marked: null })),
};
