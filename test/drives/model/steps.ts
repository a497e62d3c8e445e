// The model: random command lines, and what each must do to a tree of files.
import type { Random } from "../../support/random.js";

/** By full DOS path: a file's content, or null for a directory. */
export type Tree = Map<string, string | null>;

export interface Step {
  readonly line: string;
  /** The tree afterwards, if the disks have room and the host does not fail. */
  readonly result: Tree;
  /** The file that is written, and that a failure may leave cut short. */
  readonly written?: string;
  /** Whether the old content of that file must survive a failure. */
  readonly appends?: boolean;
  /** Where the content comes from that must then still be there, unless it has wholly arrived. */
  readonly source?: string;
}

/** E: is a second letter for C:, where there is one. */
export const canonical = (path: string) => path.replace(/^E:/, "C:");

const NAMES = ["A", "B.DAT", "C", "D.TXT", "E", "F.X"];
const BLOB_SIZES = [1, 511, 1024, 70_000, 120_000, 150_000];

/** What the guest copies from F:. Three of the largest overfill a diskette. */
export const BLOBS = Object.fromEntries(
  BLOB_SIZES.map((size, index) => [
    `BLOB${index}`,
    Array.from({ length: size / 2 + 1 }, (_, at) => `${index}:${at};`)
      .join("")
      .slice(0, size),
  ]),
);

const parentOf = (path: string) => path.slice(0, path.lastIndexOf("\\"));
const nameOf = (path: string) => path.slice(path.lastIndexOf("\\") + 1);
const isWithin = (path: string, directory: string) => path === directory || path.startsWith(`${directory}\\`);

export class Steps {
  private tree: Tree;
  private serial = 0;

  constructor(
    private readonly random: Random,
    private readonly letters: readonly string[],
    /** FreeDOS's diskette has no MOVE. */
    private readonly hasMove: boolean,
  ) {}

  next(tree: Tree): Step {
    this.tree = tree;
    const kinds =
      "create create load load append append join copy copy move move rename rename delete mkdir mkdir rmdir";
    return this[this.random.word(kinds)]();
  }

  protected create(): Step {
    const [path, text] = [this.anyFileName(), `text${this.serial++}x`];
    return this.writing(`ECHO ${text}> ${path}`, path, `${text}\r\n`);
  }

  protected load(): Step {
    const [path, blob] = [this.anyFileName(), this.random.pick(Object.keys(BLOBS))];
    return this.writing(`COPY /Y /B F:\\${blob} ${path}`, path, BLOBS[blob]);
  }

  protected append(): Step {
    const [path, text] = [this.anyFileName(), `more${this.serial++}x`];
    return { ...this.writing(`ECHO ${text}>> ${path}`, path, `${this.content(path) ?? ""}${text}\r\n`), appends: true };
  }

  protected join(): Step {
    const [path, blob] = [this.existing("file"), this.random.pick(Object.keys(BLOBS))];
    // FreeDOS's own shell refuses to join onto the first source.
    if (!path || !this.hasMove) return this.append();
    const line = `COPY /Y /B ${path}+F:\\${blob} ${this.respelt(path)}`;
    return { ...this.writing(line, path, this.content(path) + BLOBS[blob]), appends: true };
  }

  protected copy(): Step {
    return this.transfer("COPY /Y /B", false);
  }

  protected move(): Step {
    return this.hasMove ? this.transfer("MOVE /Y", true) : this.rename();
  }

  protected rename(): Step {
    const from = this.existing(this.random.pick(["file", "file", "directory"]));
    if (!from) return this.create();
    const isDirectory = this.content(from) === null;
    // DOS renames a directory only within its parent.
    const inPlace = isDirectory || this.random.below(2) === 0;
    const to = inPlace ? `${parentOf(from)}\\${this.random.pick(NAMES)}` : this.anyPath(from.slice(0, 2));
    const line = inPlace && !isDirectory ? `REN ${from} ${nameOf(to)}` : `F:\\RENAME ${from} ${to}`;
    const [old, fresh] = [from, to].map(canonical);
    if (!this.isFree(to)) return { line, result: this.tree };
    const moved = (path: string) => (isWithin(path, old) ? fresh + path.slice(old.length) : path);
    return { line, result: new Map([...this.tree].map(([path, content]) => [moved(path), content])) };
  }

  protected delete(): Step {
    const path = this.existing("file");
    return path ? { line: `DEL ${path}`, result: this.with({ [path]: undefined }) } : this.create();
  }

  protected mkdir(): Step {
    const path = this.anyPath();
    return { line: `MD ${path}`, result: this.isFree(path) ? this.with({ [path]: null }) : this.tree };
  }

  protected rmdir(): Step {
    const path = this.existing("directory");
    if (!path) return this.mkdir();
    const isEmpty = ![...this.tree.keys()].some((other) => parentOf(other) === canonical(path));
    return { line: `RD ${path}`, result: isEmpty ? this.with({ [path]: undefined }) : this.tree };
  }

  /** One in four is onto the file itself, by its name or by its directory. */
  private transfer(command: string, removes: boolean): Step {
    const from = this.existing("file");
    if (!from || this.content(from) === "") return this.create();
    const itself = this.random.pick([from, `${parentOf(from)}\\.`]);
    const to = this.random.below(4) === 0 ? this.respelt(itself) : this.anyPath();
    const directory = to.replace(/\\\.$/, "");
    const target = this.isDirectory(directory) ? `${directory}\\${nameOf(from)}` : to;
    const line = `${command} ${from} ${to}`;
    if (canonical(target) === canonical(from)) return { line, result: this.tree };
    const step = this.writing(line, target, this.content(from));
    const result =
      removes && step.written ? this.with({ [target]: this.content(from), [from]: undefined }) : step.result;
    return { ...step, result, source: canonical(from) };
  }

  private writing(line: string, path: string, content: string): Step {
    if (!this.isDirectory(parentOf(path)) || this.isDirectory(path)) return { line, result: this.tree };
    return { line, result: this.with({ [path]: content }), written: canonical(path) };
  }

  private with(changes: Record<string, string | null | undefined>): Tree {
    const tree = new Map(this.tree);
    for (const [path, content] of Object.entries(changes)) {
      if (content === undefined) tree.delete(canonical(path));
      else tree.set(canonical(path), content);
    }
    return tree;
  }

  private content(path: string) {
    return this.tree.get(canonical(path));
  }

  private isDirectory(path: string): boolean {
    return path.length === 2 || this.content(path) === null;
  }

  private isFree(path: string): boolean {
    return this.content(path) === undefined && this.isDirectory(parentOf(path));
  }

  /** Under any letter that leads to it. */
  private respelt(path: string): string {
    return (
      this.random.pick(this.letters.filter((letter) => canonical(letter) === canonical(path).slice(0, 2))) +
      path.slice(2)
    );
  }

  private existing(kind: string): string | undefined {
    const paths = [...this.tree].filter(([, content]) => (content === null) === (kind === "directory"));
    return paths.length > 0 ? this.respelt(this.random.pick(paths.map(([path]) => path).sort())) : undefined;
  }

  /** It may be free, a file or a directory, and now and then lies below what is no directory. */
  private anyPath(letter = this.random.pick(this.letters)): string {
    const below = [...this.tree.keys()].filter(
      (path) => isWithin(path, canonical(letter)) && path.split("\\").length < 4,
    );
    const parents = below.sort().filter((path) => this.isDirectory(path) || this.random.below(8) === 0);
    return `${letter}${this.random.pick(["", ...parents.map((path) => path.slice(2))])}\\${this.random.pick(NAMES)}`;
  }

  private anyFileName(): string {
    for (;;) {
      const path = this.anyPath();
      if (!this.isDirectory(path)) return path;
    }
  }
}
