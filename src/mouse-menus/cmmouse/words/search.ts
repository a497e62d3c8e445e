import { findIn, foldCase } from "../../matching.js";
import type { Corners } from "../../stored/cm-scripts.js";
import { areaOf } from "../files/rules.js";
import { corners, type Run } from "../script/run.js";
import { Discarded, type Task } from "../script/task.js";
import type { Arguments } from "../script/text.js";

const OPTIONS = ["FOR", "AT", "WAIT", "VMCLEAR", "NOT", "ASIS", "NOQUIT"] as const;
const HOLDING = /\bHOLDING\b|\bMORE\.\.\./;

/** Discards the script if the search fails, unless NOQUIT is given. Returns whether it succeeded. */
export function* search(run: Run, args: Arguments): Task<boolean> {
  const given = new Set<string>();
  let [text, seconds] = ["", 0];
  let where: Corners = [1, 1, 0, 0];
  while (!args.atEnd) {
    const option = args.choose(OPTIONS);
    given.add(option);
    if (option === "FOR") text = args.string();
    else if (option === "AT") where = corners(args);
    else if (option === "WAIT") seconds = args.integer("a number of seconds", 0);
  }
  if (!given.has("FOR")) throw args.expected("FOR and the string to find");

  const fold = given.has("ASIS") ? String : foldCase;
  const succeeded = yield* run.waitFor(seconds, () => {
    const { terminal } = run;
    const lines = terminal.lines();
    const found = findIn(
      lines.map((line) => fold(line)),
      areaOf(lines, where),
      fold(text),
    );
    if (found) {
      run.setSystem("SYSTEM_SROW", found.y + 1);
      run.setSystem("SYSTEM_SCOL", found.x + 1);
    }
    const success = (found === undefined) === given.has("NOT");
    const holding = given.has("VMCLEAR") && seconds > 0 && terminal.ready && HOLDING.test(lines.at(-1) ?? "");
    if (holding && !success) run.press("clear");
    return success;
  });
  if (!succeeded && !given.has("NOQUIT")) throw new Discarded();
  return succeeded;
}
