// {xfer}: the "PC" is the folder that the user granted, and the "host" is the guest's drives.
import { decodeCp437, encodeCp437 } from "../../../base/cp437.js";
import { RealmodeError } from "../../../base/errors.js";
import { splitName, toShortName } from "../../../drives/names.js";
import type { GrantedFolder } from "../../grants.js";
import { textIn } from "../../matching.js";
import { quoted } from "../../source.js";
import type { NameMapping } from "../../stored/cm-scripts.js";
import { areaOf } from "../files/rules.js";
import { corners, type Run, type Word } from "../script/run.js";
import { act } from "../script/task.js";
import { Arguments, plain } from "../script/text.js";

type Form = "SEND" | "RECV" | "DRAG" | "DROP";

const enum ReturnCode {
  Done = 0,
  Failed = 1,
}

const answer = (args: Arguments): string => {
  const word = args.match(/[YND]\w*/);
  if (word) return word[0].toUpperCase();
  throw args.expected("YES, NO or DEFAULT");
};
const fileName = (args: Arguments): string => args.match(/\*(?= |$)/) ?? args.string("a file's name");

const PARAMETERS = {
  TYPE: (args: Arguments): string => args.choose(["VM", "MVS"]),
  PC: fileName,
  HOST: fileName,
  SESS: (args: Arguments): string => args.word("a session").toUpperCase(),
  XLATE: (args: Arguments): string => args.word("a translation type"),
  METHOD: (args: Arguments): string => args.choose(["EHLLAPI", "SCREEN"]),
  QUIET: answer,
  CLEAR: answer,
  PARMS: (args: Arguments): string => args.string(),
};

type Name = keyof typeof PARAMETERS;
type Request = Partial<Record<Name, string>> & Record<"TYPE" | "PC" | "HOST", string> & { sending: boolean };

export function grantedFolder({ engine }: Run): GrantedFolder {
  if (engine.grants.folder) return engine.grants.folder;
  throw new RealmodeError(
    "scripts have no folder on this computer; grant one with --transfer-folder or transferFolder",
  );
}

export function screenText(lines: readonly string[]): string {
  return lines.map((line) => `${line.trimEnd()}\n`).join("");
}

function readRequest(form: Form, args: Arguments): Request {
  const given: Partial<Record<Name, string>> = {};
  while (!args.atEnd) {
    const name = args.choose(Object.keys(PARAMETERS) as Name[]);
    if (!args.match(/=/)) throw args.expected('"="');
    given[name] = PARAMETERS[name](args);
  }
  const { TYPE, PC, HOST } = given;
  if (TYPE === undefined || PC === undefined || HOST === undefined) throw args.expected("TYPE=, PC= and HOST=");
  const sending = form === "SEND" || form === "DROP";
  if (sending && given.METHOD === "SCREEN") throw args.complain("expected METHOD=EHLLAPI, to send a file", 0);
  if (form === "DROP" && PC !== "*") throw args.complain("expected PC=*, as the file is the one that was dropped", 0);
  return { ...given, TYPE, PC, HOST, sending };
}

/** "NAME TYPE MODE" on VM, "A.B.C" or "A.B(MEMBER)" on MVS, or a DOS path. */
function guestPathOf(hostName: string): string {
  const name = hostName.trim().replace(/^'(.*)'$/, "$1");
  if (/[:\\/]/.test(name)) return name;
  const [, type, member] = /([^.]*)\((.+)\)$/.exec(name) ?? [];
  const words = name.split(/ +/);
  const [stem, extension = ""] = member ? [member, type] : words.length > 1 ? words : name.split(".").slice(-2);
  const short = toShortName(extension ? `${stem}.${extension}` : stem);
  if (short === undefined) throw new RealmodeError(`${quoted(hostName)} cannot be the name of a DOS file`);
  return short;
}

/** The name and the type, as they were written: a type may be longer than DOS keeps it. */
function partsOf(name: string): [stem: string, type: string] {
  const base = name.trim().replace(/.*[:\\/]/, "");
  const words = base.split(/ +/);
  if (words.length > 1 && !base.includes(".")) return [words[0], words[1]];
  const [, member] = /\((.+)\)$/.exec(base) ?? [];
  const [stem, type] = splitName(base.replace(/\(.*/, ""));
  return [member ?? stem.replace(/.*\./, ""), type];
}

function mapType(mappings: readonly NameMapping[], type: string): { type: string; translation: string } {
  const source = type.toUpperCase();
  const fits = (pattern: string): boolean => {
    const [start, end] = pattern.toUpperCase().split("*");
    return end === undefined ? start === source : source.startsWith(start) && source.slice(start.length).endsWith(end);
  };
  const [, target = "=", translation = ""] = mappings.find(([pattern]) => fits(pattern)) ?? [];
  const [, kept, dropped = ""] = /^([^[]*)(?:\[(.*)\])?/.exec(target.toUpperCase()) ?? [];
  return { type: kept.replace("=", () => source).replace(dropped, ""), translation };
}

/** Fills in the names that are left to the name map, and finds the transfer's options. */
function resolve(run: Run, request: Request): { pc: string; host: string; options: string } {
  const { TYPE, PC, HOST, XLATE, PARMS, sending } = request;
  const direction = sending ? "SEND" : "RECV";
  const [stem, sourceType] = partsOf(sending ? PC : HOST);
  const mapped = mapType(run.state.shared.loaded?.rules.nameMaps.get(`${direction}-${TYPE}`) ?? [], sourceType);
  const name = [stem.toUpperCase().replaceAll(" ", "_"), mapped.type.slice(0, 3)].filter(Boolean).join(".");
  const [pc, host] = sending ? [PC, HOST.replace("*", () => name)] : [PC.replace("*", () => name), HOST];
  const system = TYPE === "VM" ? "VM" : host.includes("(") ? "MVSPDS" : "MVSSEQ";
  const translation = XLATE === "*" ? mapped.translation : XLATE;
  return { pc, host, options: PARMS ?? plain(run.get(`XFER-EHLLAPI-${direction}-${system}-${translation}`)) };
}

/** ASCII converts between UTF-8 and code page 437, and CRLF between LF and CR LF. */
function translate(bytes: Uint8Array, options: string, sending: boolean): Uint8Array {
  const [recode, relines] = [/\bASCII\b/i.test(options), /\bCRLF\b/i.test(options)];
  if (!recode && !relines) return bytes;
  let text = recode && sending ? new TextDecoder().decode(bytes) : decodeCp437(bytes);
  if (relines) text = sending ? text.replace(/\r?\n/g, "\r\n") : text.split("\x1a")[0].replaceAll("\r\n", "\n");
  return recode && !sending ? new TextEncoder().encode(text) : encodeCp437(text);
}

function joined(first: Uint8Array, second: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(first.length + second.length);
  bytes.set(first);
  bytes.set(second, first.length);
  return bytes;
}

/** Returns a line that says what was done. */
function copyFile(run: Run, folder: GrantedFolder, request: Request): string {
  const { SESS = "*", sending } = request;
  const terminal = SESS === "*" ? run.terminal : run.desk.terminal(SESS);
  const capturing = request.METHOD === "SCREEN";
  const { pc, host, options } = resolve(run, capturing ? { ...request, HOST: "SCREEN.TXT" } : request);
  run.setSystem("SYSTEM_PCFILE", pc);
  run.setSystem("SYSTEM_HOSTFILE", capturing ? request.HOST : host);
  if (capturing) {
    const lines = terminal.lines();
    folder.write(
      pc,
      new TextEncoder().encode(screenText(textIn(lines, areaOf(lines, corners(new Arguments(request.HOST)))))),
    );
    return `Wrote the screen to ${pc}`;
  }
  const { files } = terminal;
  if (!files) throw new RealmodeError("that session has no files");
  const path = guestPathOf(host);
  const guest = {
    read: (own: string) => (files.exists(own) ? files.read(own) : undefined),
    write: files.write.bind(files),
  };
  const [source, from, target, to] = sending ? [folder, pc, guest, path] : [guest, path, folder, pc];
  const bytes = source.read(from);
  if (!bytes) throw new RealmodeError(`there is no file ${quoted(from)}`);
  const earlier = /\bAPPEND\b/i.test(options) ? target.read(to) : undefined;
  target.write(to, joined(earlier ?? new Uint8Array(), translate(bytes, options, sending)));
  return `Copied ${from} to ${to}`;
}

function transfer(form: Form): Word {
  return function* (run, args) {
    const request = readRequest(form, args);
    const { work } = run.job;
    if (form === "DROP" || form === "DRAG") {
      const isInPlace =
        work.kind === "trigger" ? work.trigger === `${form} FILE` : form === "DRAG" && work.kind === "drag";
      if (!isInPlace) throw args.complain(`expected it in a ${form} FILE statement`, 0);
      if (form === "DROP" && work.kind === "trigger") request.PC = work.file ?? "";
    }
    if (request.CLEAR === "Y") yield* act(() => run.press("clear"));
    const report = yield* act(() => {
      const folder = grantedFolder(run);
      try {
        run.setSystem("SYSTEM_XRC", ReturnCode.Done);
        return copyFile(run, folder, request);
      } catch (error) {
        if (!(error instanceof RealmodeError)) throw error;
        run.setSystem("SYSTEM_XRC", ReturnCode.Failed);
        run.desk.emit({ type: "error", message: `{xfer}: ${error.message}` });
        return `The transfer failed: ${error.message}`;
      }
    });
    if (request.QUIET === "N") yield* run.tell(report);
  };
}

export const TRANSFER_WORDS: Readonly<Record<string, Word>> = Object.fromEntries(
  (["SEND", "RECV", "DRAG", "DROP"] as const).map((form) => [`xfer ${form}`, transfer(form)]),
);
