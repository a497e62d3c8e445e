import { messageBox } from "../dialogs.js";
import type { Run } from "../script/run.js";
import { act, type Task } from "../script/task.js";
import { inert, plain } from "../script/text.js";

/** Asks "Question|Answer". Before the answer, % hides what is typed, and $ names a variable to show and to set. */
export function* prompt(run: Run, text: string): Task<string> {
  const [, question = "", secret, kept, preset = ""] = /^([^|]*)(?:\|(%)?(\$)?(.*))?$/s.exec(text) ?? [];
  const answer = yield* run.ask(() => {
    const shown = plain(kept ? run.get(preset) : preset);
    return messageBox(run.job.pointer, plain(question), ["OK", "Cancel"], shown, secret !== undefined);
  });
  const value = inert(String(answer));
  if (kept) yield* act(() => run.set(preset, value));
  return value;
}
