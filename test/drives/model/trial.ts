// A few runs of random commands on the same drives, each checked against the model.
import assert from "node:assert/strict";
import fs from "node:fs";
import { join } from "node:path";
import { RealmodeError } from "../../../src/base/errors.js";
import { readTree } from "../../../src/drives/files.js";
import { MemoryDrive } from "../../../src/drives/memory-drive.js";
import { formatPath } from "../../../src/drives/names.js";
import { isDirectory } from "../../../src/drives/tree-drive.js";
import { Mounts } from "../../../src/node/drives/mounts.js";
import { HostDrive } from "../../../src/node/host/folder/host-drive.js";
import type { LaunchOptions } from "../../../src/node/launch.js";
import type { Source } from "../../../src/pc/setup.js";
import type { Machine } from "../../../src/scripting/machine.js";
import { launch, pcOf, TEST_DATE } from "../../support/guest.js";
import { Random } from "../../support/random.js";
import { archiveOf, disketteOf } from "../support.js";
import { Mishap } from "./mishap.js";
import { BLOBS, type Step, Steps, type Tree } from "./steps.js";

export const KINDS = ["folder", "archive --save", "image --write", "image --save", "memory"] as const;
type Kind = (typeof KINDS)[number];

/** How often each thing came about, so that a trial which tests nothing shows. */
export type Tally = Record<string, number>;

const RUNS = 3;
const STEPS = 20;
const FIRST_FILES = { A: "first a", "B.DAT": BLOBS.BLOB4, "C/A": "first c", "C/D.TXT": BLOBS.BLOB2 };
const BLOB_FILES = Object.fromEntries(Object.entries(BLOBS).map(([name, text]) => [name, Buffer.from(text)]));
const TOOLS = { ...BLOB_FILES, "RENAME.COM": fs.readFileSync("test/drives/model/rename.com") };
/** As much as a diskette has. */
const ROOM_IN_MEMORY = 300_000;
/** Under FreeDOS, where a file is put that cannot have its own name. */
const SPARE_NAME = /_\d+(\.\w+)?(\\|$)/;

const differing = (a: Tree, b: Tree) =>
  [...new Set([...a.keys(), ...b.keys()])].filter((path) => a.get(path) !== b.get(path));
const onDrive = (tree: Tree, letter: string): Tree => new Map([...tree].filter(([path]) => path[0] === letter));

function treeOf(sources: Record<string, Source>): Tree {
  const entries = ["C", "D"].flatMap((letter) => {
    const { drive } = sources[letter];
    return readTree(drive instanceof HostDrive ? new HostDrive(drive.folder) : drive).map(
      (entry) =>
        [
          `${letter}:\\${formatPath(entry.path)}`,
          isDirectory(entry) ? null : Buffer.from(entry.bytes).toString("latin1"),
        ] as const,
    );
  });
  return new Map(entries);
}

async function failureOf(work: () => Promise<unknown>): Promise<string | undefined> {
  try {
    return void (await work());
  } catch (error) {
    if (error instanceof RealmodeError) return error.message;
    throw error;
  }
}

/** C: is of the kind on trial, and D: of any that goes with it. */
export class Trial {
  private readonly random: Random;
  private readonly kinds: Record<string, Kind>;
  private readonly log: string[] = [];
  private options: LaunchOptions;
  private mishap: Mishap;
  private isOverfull = false;

  constructor(
    private readonly folder: string,
    kind: Kind,
    private readonly freedos: boolean,
    seed: number,
    private readonly tally: Tally,
  ) {
    this.random = new Random(`${kind} ${seed}`);
    const clash = kind === "image --write" ? "image --save" : kind === "image --save" ? "image --write" : undefined;
    this.kinds = { C: kind, D: this.random.pick(KINDS.filter((other) => other !== clash)) };
    this.log.push(`seed ${seed}: C: is ${kind}, D: is ${this.kinds.D}`);
  }

  async perform(): Promise<void> {
    const drives = { C: await this.prepare("C"), D: await this.prepare("D") };
    const write = Object.values(this.kinds).includes("image --write");
    const twin = ["folder", "image --write"].includes(this.kinds.C) ? { E: drives.C } : {};
    this.options = { drives: { ...drives, ...twin, F: TOOLS }, write, save: join(this.folder, "saves") };
    try {
      for (let run = 0; run < RUNS && !this.isOverfull; run++) await this.run();
    } catch (error) {
      throw new Error(`${this.log.join("\n")}\n${(error as Error).message}`, { cause: error });
    }
  }

  private async prepare(letter: string) {
    const [kind, path] = [this.kinds[letter], join(this.folder, letter)];
    if (kind === "memory") return FIRST_FILES;
    if (kind !== "folder") {
      fs.writeFileSync(path, kind.startsWith("image") ? disketteOf(FIRST_FILES) : await archiveOf(FIRST_FILES));
      return path;
    }
    fs.mkdirSync(join(path, "c"), { recursive: true });
    for (const [name, text] of Object.entries(FIRST_FILES)) fs.writeFileSync(join(path, name.toLowerCase()), text);
    return path;
  }

  private count(what: string): void {
    this.tally[what] = (this.tally[what] ?? 0) + 1;
  }

  /** As the next run would find it. */
  private async stored(): Promise<Tree> {
    return treeOf((await new Mounts(this.options).open()).drives);
  }

  private async run(): Promise<void> {
    const { random, freedos } = this;
    const start = await this.stored();
    const machine = await launch({ ...this.options, freedos, date: TEST_DATE });
    const { sources } = pcOf(machine).setup;
    for (const { drive } of [sources.C, sources.D]) {
      if (drive instanceof MemoryDrive) drive.restore({ ...drive.save(), spareBytes: ROOM_IN_MEMORY } as never);
    }
    const kind = random.pick(["none", "error", "full disk", "kill"] as const);
    const strikesAtStep = Object.values(this.kinds).includes("folder") ? random.below(STEPS + 4) : STEPS;
    const calls = kind === "error" ? 40 : 8;
    this.log.push(`a run, with ${kind} from step ${strikesAtStep}`);

    const steps = new Steps(random, "E" in sources ? ["C:", "D:", "E:"] : ["C:", "D:"], !freedos);
    let left = start;
    let hasEnded = false;
    this.mishap = new Mishap("none", 0);
    for (let index = 0; index < STEPS && !hasEnded && !this.mishap.hasKilled; index++) {
      if (index === strikesAtStep) this.mishap = new Mishap(kind, random.below(calls));
      [left, hasEnded] = await this.step(machine, steps.next(left), left);
    }
    if (strikesAtStep >= STEPS) this.mishap = new Mishap(kind, random.below(3 * calls) >> random.below(3));
    const failure = await failureOf(() => this.mishap.during(() => machine.close()));
    this.log.push(`closed: ${failure ?? "kept"}`);
    if (this.mishap.struck) this.count(kind);
    const refusal = await failureOf(async () => this.checkStored(start, left, await this.stored(), failure));
    if (refusal === undefined) return;
    // A save that was cut short may hold both what was added and what made room for it: more than a diskette takes.
    assert(failure !== undefined && /no room .* move a file out/.test(refusal), refusal);
    this.count("overfull, and so unchecked");
    this.isOverfull = true;
  }

  private async step(machine: Machine, step: Step, before: Tree): Promise<[after: Tree, hasEnded: boolean]> {
    let exitCode = 1;
    let said = "";
    const failure = await failureOf(async () => {
      const result = await this.mishap.during(() => machine.exec(step.line));
      [exitCode, said] = [result.exitCode, result.stdout + result.stderr];
    });
    this.log.push(`  ${step.line} -> ${failure ?? `${exitCode} ${JSON.stringify(said)}`}`);
    const after = treeOf(pcOf(machine).setup.sources);
    if (differing(after, step.result).length === 0) {
      this.count(step.result === before ? "refused" : "done");
    } else {
      const isTight = this.isTight(machine, step, before);
      assert(isTight || this.mishap.struck, `without cause, the model differs in ${differing(after, step.result)}`);
      // FreeDOS's own shell does not always say so.
      assert(exitCode !== 0 || this.mishap.hasKilled || (this.freedos && isTight), "a failure was not reported");
      this.checkFailed(step, before, after);
      if (isTight) this.count("no room");
    }
    return [after, failure !== undefined];
  }

  /** Whether the step may have needed more room than its drive had. */
  private isTight(machine: Machine, { result, written }: Step, before: Tree): boolean {
    return differing(before, result).some((path) => {
      if (this.kinds[path[0]] === "folder" || result.get(path) === undefined) return false;
      const { freeClusters, sectorsPerCluster } = pcOf(machine).setup.sources[path[0]].drive.space();
      return freeClusters * sectorsPerCluster * 512 < (written ? result.get(written).length : 0) + 2048;
    });
  }

  private checkFailed({ result, written, appends, source }: Step, before: Tree, after: Tree): void {
    const spared = [...after].filter(([path]) => SPARE_NAME.test(path) && !before.has(path));
    for (const path of differing(before, after)) {
      const content = after.get(path);
      if (content === result.get(path) || (this.freedos && SPARE_NAME.test(path))) continue;
      const isKeptAside = spared.some(([, kept]) => kept === before.get(path));
      if (content === undefined && isKeptAside) continue;
      assert.equal(path, written, `${path} is neither as it was nor as the command makes it`);
      assert(result.get(path).startsWith(content ?? ""), `${path} holds what was never written`);
      if (appends) assert((content ?? "").startsWith(before.get(path) ?? ""), `${path} has lost its old content`);
    }
    if (source) {
      assert(
        [source, written].some((path) => after.get(path) === before.get(source)),
        `${source} is lost`,
      );
    }
    this.checkNothingVanished(before, result, after, written);
  }

  /** What was there before and is meant to be there afterwards is there under some name. */
  private checkNothingVanished(before: Tree, meant: Tree, found: Tree, written?: string, drafts: string[] = []): void {
    const [wanted, present] = [new Set(meant.values()), new Set([...found.values(), ...drafts])];
    for (const [path, content] of before) {
      assert(
        path === written || content === null || !wanted.has(content) || present.has(content),
        `${path} has vanished`,
      );
    }
  }

  private checkStored(start: Tree, left: Tree, stored: Tree, failure: string | undefined): void {
    for (const letter of ["C", "D"].filter((one) => this.kinds[one] !== "memory")) {
      const [old, meant, found] = [start, left, stored].map((tree) => onDrive(tree, letter));
      const missed = differing(meant, found);
      if (missed.length === 0) continue;
      this.count("not kept");
      assert(failure !== undefined || this.mishap.hasKilled, `${missed} did not come back, and nobody was told`);
      if (this.kinds[letter] === "image --write") assert.deepEqual(differing(old, found), [], "the image is a mixture");
      for (const path of missed) {
        // A file and a directory cannot change places in one step.
        const isBetween = !found.has(path) && (old.get(path) === null) !== (meant.get(path) === null) && old.has(path);
        const wasCleared = !found.has(path) && !old.has(path);
        assert(
          found.get(path) === old.get(path) || isBetween || wasCleared,
          `${path} is neither as it was nor as it was left`,
        );
      }
      this.checkNothingVanished(old, meant, found, undefined, this.filesAside());
    }
  }

  /** The content of what could not be saved, and of the drafts that a kill has left. */
  private filesAside(): string[] {
    const entries = fs
      .readdirSync(this.folder, { recursive: true, encoding: "utf8" })
      .map((name) => join(this.folder, name));
    const aside = entries.filter((path) => /unsaved-|\.part$/.test(path) && fs.statSync(path).isFile());
    return aside.map((path) => fs.readFileSync(path, "latin1"));
  }
}
