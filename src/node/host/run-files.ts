// Which files one run uses, so that no output of the run lands on another of them.
import { accessSync, constants, fstatSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { RealmodeError } from "../../base/errors.js";
import { Signal } from "../../base/events.js";
import { forUser, ifPossible, refused } from "./errors.js";
import { DirectOutput, FileOutput, type Output, type SharedPlace } from "./output.js";
import { type Likeness, likenessOf, type OutputOption } from "./output-kinds.js";
import { identityOf, identityOfStats, isWritable, liesIn, realPathOf, stampOf } from "./paths.js";
import { checkWritable, keepReplaced } from "./writing.js";

const [STDIN, STDOUT, STDERR] = [0, 1, 2];

/** A file or folder that a run reads. */
export interface Input {
  readonly path: string;
  /** What it is to the run, as in "the target". */
  readonly role: string;
  /** The one option that is meant to replace it. */
  readonly replacedBy?: OutputOption;
  readonly isSaveFolder?: boolean;
}

function identityOfStream(descriptor: number): string | undefined {
  return ifPossible(() => identityOfStats(fstatSync(descriptor, { bigint: true })));
}

export class RunFiles {
  /** Each tells whether the guest has opened a file, given by its real path. */
  readonly witnesses: ((realPath: string) => boolean)[] = [];
  readonly noticed = new Signal<[line: string]>();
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
    const former = folder && existing && likenessOf(realPath, option, folder.isSaveFolder);
    if (folder && former === "other") throw refusal(`it is a file of another kind in ${folder.role}`);
    const shared = folder && this.amongGuestFiles(name, realPath, former);
    // In a folder that cannot be written, neither a draft nor a copy can be made.
    if (existing && former !== "unknown" && !isWritable(dirname(realPath))) {
      return new DirectOutput(name, path, "w", shared);
    }
    checkWritable(path, name);
    return new FileOutput(path, realPath, shared);
  }

  /** A file that the guest reads or writes is the guest's, whatever an option says. */
  private amongGuestFiles(name: string, realPath: string, former: Likeness | undefined): SharedPlace {
    const stamp = stampOf(realPath);
    const isUnchanged = (): boolean => stampOf(realPath) === stamp;
    const beforeReplacing = (): void => {
      if (former && this.witnesses.some((hasOpened) => hasOpened(realPath))) {
        throw refused("the guest has used it during the run");
      }
      if (former !== "unknown" || !isUnchanged()) return;
      this.noticed.emit(`${name} replaces a file inside a drive; the old one is kept as ${keepReplaced(realPath)}`);
    };
    return { isUnchanged, beforeReplacing };
  }
}
