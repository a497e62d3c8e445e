import type { GuestTask } from "../../services/tasks.js";
import { attempt, driveLetter, type DosCalls } from "../calls.js";
import type { Session } from "./session.js";

const DEFAULT_PROMPT = "$P$G";
const WEEKDAYS = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];

const SYMBOLS: Readonly<Record<string, string | undefined>> = {
  B: "|",
  E: "\x1b",
  G: ">",
  H: "\b \b",
  L: "<",
  Q: "=",
  _: "\r\n",
  $: "$",
};

export function twoDigits(value: number): string {
  return String(value).padStart(2, "0");
}

/** Such as "Tue 05-31-1994". */
export function* currentDate(dos: DosCalls): GuestTask<string> {
  const { ax, cx, dx } = yield* dos.call({ ah: 0x2a });
  return `${WEEKDAYS[(ax & 0xff) % WEEKDAYS.length]} ${twoDigits(dx >> 8)}-${twoDigits(dx & 0xff)}-${cx}`;
}

/** Such as " 6:22:00.00p", or "18:22:00.00". */
export function* currentTime(dos: DosCalls, hoursOnClock: 12 | 24): GuestTask<string> {
  const { cx, dx } = yield* dos.call({ ah: 0x2c });
  const hour = cx >> 8;
  const rest = `:${twoDigits(cx & 0xff)}:${twoDigits(dx >> 8)}.${twoDigits(dx & 0xff)}`;
  if (hoursOnClock === 24) return String(hour).padStart(2) + rest;
  return String(hour % 12 || 12).padStart(2) + rest + (hour < 12 ? "a" : "p");
}

export function* versionText(dos: DosCalls): GuestTask<string> {
  const { ax } = yield* dos.call({ ax: 0x3000 });
  return `realmode DOS Version ${ax & 0xff}.${twoDigits(ax >> 8)}`;
}

function* promptField(dos: DosCalls, code: string): GuestTask<string> {
  if (code === "P") return (yield* attempt(dos.currentDirectory())) ?? "Current drive is no longer valid";
  if (code === "N") return driveLetter(yield* dos.currentDrive());
  if (code === "D") return yield* currentDate(dos);
  if (code === "T") return yield* currentTime(dos, 24);
  if (code === "V") return yield* versionText(dos);
  return SYMBOLS[code] ?? "";
}

/** With the blank line that goes before it. */
export function* promptText({ dos, environment }: Session): GuestTask<string> {
  let text = "\r\n";
  for (const [piece, code] of (environment.get("PROMPT") ?? DEFAULT_PROMPT).matchAll(/\$(.?)|[^$]+/g)) {
    text += code === undefined ? piece : yield* promptField(dos, code.toUpperCase());
  }
  return text;
}
