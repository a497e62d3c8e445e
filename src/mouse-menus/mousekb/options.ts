import { RealmodeError } from "../../base/errors.js";
import { wordOfByte } from "../key-words.js";
import { quoted } from "../source.js";
import type { Settings } from "../stored/mousekb.js";

/** What one command line asks for. */
export interface Request {
  settings: Settings;
  quiet: boolean;
  asleep: boolean;
  help: boolean;
}

interface Option {
  /** As the help shows it. */
  readonly value: "" | "y" | "xxx[F]";
  readonly meaning: string;
  apply(request: Request, value: string): void;
}

const VALUE_FORMS = { "": /^$/, y: /^\d$/, "xxx[F]": /^([01]\d\d|2[0-4]\d|25[0-5])F?$/ };
export const USUAL_SENSITIVITY = 5;

function wordOfCode(code: string): number {
  const number = parseInt(code, 10);
  return code.endsWith("F") ? number << 8 : wordOfByte(number);
}

function standardSettings(): Settings {
  const [up, right, down, left] = ["072F", "077F", "080F", "075F"].map(wordOfCode);
  const [leftButton, middleButton, rightButton] = ["013", "003", "027"].map(wordOfCode);
  return {
    angles: true,
    sensitivity: { x: USUAL_SENSITIVITY, y: USUAL_SENSITIVITY },
    keys: { up, right, down, left, leftButton, middleButton, rightButton },
  };
}

function flag(meaning: string, apply: (request: Request) => unknown): Option {
  return { value: "", meaning, apply };
}

function sensitivity(axis: "x" | "y", meaning: string): Option {
  return { value: "y", meaning, apply: ({ settings }, digit) => (settings.sensitivity[axis] = Number(digit)) };
}

function key(name: keyof Settings["keys"], meaning: string): Option {
  return { value: "xxx[F]", meaning, apply: ({ settings }, code) => (settings.keys[name] = wordOfCode(code)) };
}

export const OPTIONS: Readonly<Record<string, Option>> = {
  "/I": flag("Go back to the standard settings", (request) => (request.settings = standardSettings())),
  "/A0": flag("Follow only the main direction of a movement", ({ settings }) => (settings.angles = false)),
  "/A1": flag("Follow slanting movements (standard)", ({ settings }) => (settings.angles = true)),
  "/H": sensitivity("x", "Horizontal sensitivity, 0 to 9 (5)"),
  "/V": sensitivity("y", "Vertical sensitivity, 0 to 9 (5)"),
  "/N": key("up", "Key for moving up (072F)"),
  "/E": key("right", "Key for moving right (077F)"),
  "/S": key("down", "Key for moving down (080F)"),
  "/W": key("left", "Key for moving left (075F)"),
  "/L": key("leftButton", "Key for the left button (013)"),
  "/M": key("middleButton", "Key for the middle button (003)"),
  "/R": key("rightButton", "Key for the right button (027)"),
  "/Q": flag("Print no message", (request) => (request.quiet = true)),
  "/X": flag("Sleep until the next MOUSEKB command", (request) => (request.asleep = true)),
  "/?": flag("Show this help", (request) => (request.help = true)),
};

export function helpLines(): string[] {
  return [
    "MOUSEKB [/option]...  types keys when the mouse moves or a button is pressed.",
    ...Object.entries(OPTIONS).map(([name, { value, meaning }]) => `  ${(name + value).padEnd(10)}${meaning}`),
    "xxx is a character code from 000 to 255; with F it is an extended key's code.",
  ];
}

/** Applies options in order to a copy of the settings, so that a faulty line changes nothing. */
export function parseOptions(line: string, current = standardSettings()): Request {
  const request: Request = { settings: structuredClone(current), quiet: false, asleep: false, help: false };
  for (const given of line.match(/\/[^\s/]*|[^\s/]+/g) ?? []) {
    // The manual's list of the standard options spells /A1 as /I1.
    const text = given.toUpperCase().replace(/^\/I1$/, "/A1");
    const [name, option] = Object.entries(OPTIONS).find(([name]) => text.startsWith(name)) ?? [];
    const value = text.slice(name?.length);
    if (!option || !VALUE_FORMS[option.value].test(value)) {
      const forms = Object.entries(OPTIONS).map(([name, { value }]) => name + value);
      throw new RealmodeError(`MOUSEKB has no option ${quoted(given)}; expected one of ${forms.join(" ")}`);
    }
    option.apply(request, value);
  }
  return request;
}
