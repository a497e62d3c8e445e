import { callInterrupt, type GuestTask, type RegisterInputs } from "../../../services/tasks.js";
import { Access, attempt, DeviceInfo, errorOf, Handle } from "../../calls.js";
import { CommandError, SYNTAX_ERROR } from "../messages.js";
import { currentDate, currentTime, versionText } from "../prompt.js";
import { isConsole, pageHeight, VIDEO_VECTOR } from "../screen.js";
import type { Session } from "../session.js";
import type { Question, Reply } from "../state.js";
import { parseArguments, skipDelimiters, upperCase } from "../syntax.js";

const TEXT_MODES = [0, 1, 2, 3, 7];
const GREY_ON_BLACK = 0x07;

export function* set(shell: Session, text: string): GuestTask<undefined> {
  const assignment = text.replace(/^[ \t]+/, "");
  const equals = assignment.indexOf("=");
  if (!assignment) for (const entry of shell.environment.entries()) yield* shell.printLine(entry);
  else if (equals > 0) yield* shell.environment.set(assignment.slice(0, equals), assignment.slice(equals + 1));
  else throw new CommandError(SYNTAX_ERROR);
}

export function* path(shell: Session, text: string): GuestTask<undefined> {
  const { environment } = shell;
  const value = upperCase(text.replace(/^[ \t=]+|[ \t]+$/g, ""));
  if (value) return void (yield* environment.set("PATH", value === ";" ? "" : value));
  const current = environment.get("PATH");
  yield* shell.printLine(current ? `PATH=${current}` : "No Path");
}

export function* prompt(shell: Session, text: string): GuestTask<undefined> {
  yield* shell.environment.set("PROMPT", skipDelimiters(text));
}

export function* ver(shell: Session): GuestTask<undefined> {
  yield* shell.printLine(`\r\n${yield* versionText(shell.dos)}\r\n`);
}

/** Undefined if the user only asks. */
function parseOnOff(text: string): number | undefined {
  const [word] = parseArguments(upperCase(text), 0, 1).words;
  if (word === undefined) return undefined;
  if (word !== "ON" && word !== "OFF") throw new CommandError("Must specify ON or OFF");
  return Number(word === "ON");
}

export function* breakSetting(shell: Session, text: string): GuestTask<undefined> {
  const setting = parseOnOff(text);
  const { dx } = yield* shell.dos.call(setting === undefined ? { ax: 0x3300 } : { ax: 0x3301, dl: setting });
  if (setting === undefined) yield* shell.printLine(`BREAK is ${dx & 1 ? "on" : "off"}`);
}

export function* verify(shell: Session, text: string): GuestTask<undefined> {
  const setting = parseOnOff(text);
  const { ax } = yield* shell.dos.call(setting === undefined ? { ah: 0x54 } : { ah: 0x2e, al: setting, dl: 0 });
  if (setting === undefined) yield* shell.printLine(`VERIFY is ${ax & 1 ? "on" : "off"}`);
}

export function* chcp(shell: Session, text: string): GuestTask<undefined> {
  const [page] = parseArguments(text, 0, 1).words;
  const { bx: active } = yield* shell.dos.checked({ ax: 0x6601 });
  if (page === undefined) return yield* shell.printLine(`Active code page: ${active}`);
  if (Number(page) !== active && (yield* errorOf(shell.dos.checked({ ax: 0x6602, bx: Number(page) || 0 })))) {
    throw new CommandError("Invalid code page");
  }
}

export function* cls(shell: Session): GuestTask<undefined> {
  const { memory, dos } = shell;
  if (!(yield* isConsole(dos, Handle.Output))) return yield* shell.print("\x1b[2J");
  const { ax, bx } = yield* callInterrupt(VIDEO_VECTOR, { ah: 0x0f });
  const blank = TEXT_MODES.includes(ax & 0x7f) ? GREY_ON_BLACK : 0;
  const lastRow = pageHeight(memory);
  yield* callInterrupt(VIDEO_VECTOR, { ax: 0x0600, bh: blank, cx: 0, dh: lastRow, dl: (ax >> 8) - 1 });
  yield* callInterrupt(VIDEO_VECTOR, { ah: 0x02, bx, dx: 0 });
}

export function* ctty({ dos }: Session, text: string): GuestTask<undefined> {
  const [name] = parseArguments(text, 1, 1).words;
  const handle = yield* attempt(dos.open(name.replace(/:$/, ""), Access.ReadWrite));
  const isDevice = handle !== undefined && (yield* dos.deviceInfo(handle)) & DeviceInfo.Device;
  for (const standard of isDevice ? [Handle.Input, Handle.Output, Handle.Error] : []) {
    yield* dos.call({ ah: 0x46, bx: handle, cx: standard });
  }
  if (handle !== undefined) yield* dos.close(handle);
  if (!isDevice) throw new CommandError("Invalid device");
}

function dateCall(text: string): RegisterInputs | undefined {
  const match = /^(\d\d?)[-/.](\d\d?)[-/.](\d\d|\d{4})$/.exec(text);
  if (!match) return undefined;
  const [month, day, year] = match.slice(1).map(Number);
  const century = year >= 100 ? 0 : year >= 80 ? 1900 : 2000;
  return { ah: 0x2b, cx: century + year, dh: month, dl: day };
}

function timeCall(text: string): RegisterInputs | undefined {
  const match = /^(\d\d?)(?:[:.](\d\d?))?(?:[:.](\d\d?))?(?:[.,](\d\d?))? *(?:([AP])M?)?$/.exec(upperCase(text));
  if (!match) return undefined;
  const [hour, minute, second, hundredths] = match.slice(1, 5).map((field) => Number(field ?? 0));
  const hourOfDay = match[5] && hour <= 12 ? (hour % 12) + (match[5] === "P" ? 12 : 0) : hour;
  return { ah: 0x2d, ch: hourOfDay, cl: minute, dh: second, dl: hundredths };
}

/** Sets the date or the time. An empty answer leaves it alone. */
function* setClock(shell: Session, what: "date" | "time", answer: string): GuestTask<undefined> {
  if (/^[ \t]*$/.test(answer.replace("\x1a", ""))) return;
  const inputs = (what === "date" ? dateCall : timeCall)(answer.trim());
  if (!inputs || (yield* shell.dos.call(inputs)).ax & 0xff) throw new CommandError(`Invalid ${what}`);
}

export function* date(shell: Session, text: string, reply?: Reply): GuestTask<Question | undefined> {
  if (reply || text.trim()) return yield* setClock(shell, "date", reply?.text ?? text);
  yield* shell.print(`Current date is ${yield* currentDate(shell.dos)}\r\nEnter new date (mm-dd-yy): `);
  return { wants: "line", memo: [] };
}

export function* time(shell: Session, text: string, reply?: Reply): GuestTask<Question | undefined> {
  if (reply || text.trim()) return yield* setClock(shell, "time", reply?.text ?? text);
  yield* shell.print(`Current time is ${yield* currentTime(shell.dos, 12)}\r\nEnter new time: `);
  return { wants: "line", memo: [] };
}
