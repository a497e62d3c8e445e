// Which files one run uses, so that no output of the run lands on another of them.
import { accessSync, constants, fstatSync, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { byteString } from "../../base/binary.js";
import { RealmodeError } from "../../base/errors.js";
import { isShortName } from "../../drives/names.js";
import { type IsUnchanged } from "./draft.js";
import { forUser, ifPossible, refused } from "./errors.js";
import { DirectOutput, FileOutput, type Output } from "./output.js";
import { identityOf, identityOfStats, isWritable, liesIn, realPathOf, stampOf } from "./paths.js";
import { readStart } from "./reading.js";
import { checkWritable } from "./writing.js";

const [STDIN, STDOUT, STDERR] = [0, 1, 2];
const TELLING_BYTES = 1024;
const PROGRAM_OR_MEDIUM = /\.(com|exe|bat|sys|ovl|zip|arj|lha|lzh|img|ima|dsk|vfd|flp|hdd)$|^\.realmode-/i;

/** Whether a file, by its name and its first bytes, may be one that an option wrote in an earlier run. */
type Recogniser = (name: string, start: string, folder: Input) => boolean;

function signed(extension: RegExp, signature: RegExp): Recogniser {
  return (name, start) => extension.test(name) || signature.test(start);
}

/** What has no signature is known only by what it is not. */
const unsigned: Recogniser = (name, _start, { isSaveFolder }) =>
  !PROGRAM_OR_MEDIUM.test(name) && !(isSaveFolder && isShortName(name));

const RECOGNISERS = {
  "--screenshot": signed(/\.png$/i, /^\x89PNG/),
  "--gif": signed(/\.gif$/i, /^GIF8/),
  "--audio": signed(/\.wav$/i, /^RIFF.{4}WAVE/s),
  "--snapshot": signed(/\.snap(shot)?$/i, /^realmode snapshot /),
  "--record": signed(/\.rec(ording)?$/i, /^realmode recording /),
  // Our lines end in LF alone, and those of DOS do not.
  "--screen-text": (name, start, folder) => unsigned(name, start, folder) && !/[\0\r]/.test(start),
  "--serial": unsigned,
  "--printer": unsigned,
} satisfies Record<string, Recogniser>;

export type OutputOption = keyof typeof RECOGNISERS;

/** A file or folder that a run reads. */
export interface Input {
  readonly path: string;
  /** What it is to the run, as in "the target". */
  readonly role: string;
  /** The one option that is meant to replace it. */
  readonly replacedBy?: OutputOption;
  /** Whether it is a folder in which the guest's files have upper-case names, and the user's own do not. */
  readonly isSaveFolder?: boolean;
}

function identityOfStream(descriptor: number): string | undefined {
  return ifPossible(() => identityOfStats(fstatSync(descriptor, { bigint: true })));
}

function mayBeEarlierOutput(option: OutputOption, realPath: string, folder: Input): boolean {
  return RECOGNISERS[option](basename(realPath), byteString(readStart(realPath, TELLING_BYTES)), folder);
}

export class RunFiles {
  /** Each tells whether the guest has opened a file, given by its real path. */
  readonly witnesses: ((realPath: string) => boolean)[] = [];
  private inputs: readonly Input[] | undefined;
  private readonly outputs: Input[] = [];

  /** The inputs are looked for only if there is an output. */
  constructor(private readonly findInputs: () => readonly Input[]) {}

  /** A file for the run to write. It is checked now, so that no run is wasted, and no later output may name it. */
  claim(option: OutputOption, path: string): Output {
    const output = this.output(option, path);
    this.outputs.push({ path, role: `the file of ${option}`, replacedBy: option });
    return output;
  }

  /** A file to write at once. */
  output(option: OutputOption, path: string): Output {
    const name = `${option} ${path}`;
    const refusal = (reason: string): Error =>
      new RealmodeError(`cannot write ${name}: ${reason}; choose another path`);
    const existing = forUser(`write ${name}`, () => statSync(path, { throwIfNoEntry: false }));
    if (/^-?$|[/\\]$/.test(path) || existing?.isDirectory()) throw refusal("it is not a file's name");
    if (existing) forUser(`write ${name}`, () => accessSync(path, constants.W_OK));
    if (existing && !existing.isFile()) return new DirectOutput(name, path, "w");

    const [identity, realPath] = [identityOf(path), realPathOf(path)];
    if ([STDOUT, STDERR].map(identityOfStream).includes(identity)) return new DirectOutput(name, path, "a");
    const claimed = [...(this.inputs ??= this.findInputs()), ...this.outputs];
    const rival = claimed.find((input) => input.replacedBy !== option && identityOf(input.path) === identity);
    if (rival) throw refusal(`it is ${rival.role}`);
    if (identity === identityOfStream(STDIN)) throw refusal("it is standard input");

    const folder = this.inputs.find((input) => liesIn(realPath, input.path));
    if (folder && existing?.size && !mayBeEarlierOutput(option, realPath, folder)) {
      throw refusal(`it is a file of another kind in ${folder.role}`);
    }
    // In a folder that cannot be written, no draft can be made.
    if (existing && !folder && !isWritable(dirname(realPath))) return new DirectOutput(name, path, "w");
    checkWritable(path, name);
    return new FileOutput(path, realPath, folder && this.whileUnused(realPath, existing !== undefined));
  }

  /** A file that the guest reads or writes is the guest's, whatever an option says. */
  private whileUnused(realPath: string, exists: boolean): IsUnchanged {
    const stamp = stampOf(realPath);
    return () => {
      if (exists && this.witnesses.some((hasOpened) => hasOpened(realPath)))
        throw refused("the guest has used it during the run");
      return stampOf(realPath) === stamp;
    };
  }
}
