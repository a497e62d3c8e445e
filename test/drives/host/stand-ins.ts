// The rules of Windows' and macOS's file systems, laid over a folder of whichever host runs the tests.
import fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { hostError, intercepting, takesPath } from "./intercept.js";

const MAX_PATH = 260;
const DEVICE = /^(con|prn|aux|nul|conin\$|conout\$|com[0-9¹²³]|lpt[0-9¹²³]) *(\.|$)/i;

/** Ignores case, and keeps it. */
abstract class StandIn {
  protected abstract readonly platform: string;

  constructor(readonly root: string) {}

  async during<Result>(work: () => Result): Promise<Awaited<Result>> {
    const { platform } = process;
    Object.defineProperty(process, "platform", { value: this.platform });
    try {
      return await intercepting((name, args, real) => {
        const pathCount = name === "rename" ? 2 : Number(takesPath(name));
        const translated = args.map((arg, index) => (index < pathCount ? this.translate(arg as string | Buffer) : arg));
        return this.call(name, translated, real);
      }, work);
    } finally {
      Object.defineProperty(process, "platform", { value: platform });
    }
  }

  protected call(_name: string, args: unknown[], real: (...args: unknown[]) => unknown): unknown {
    return real(...args);
  }

  /** How a new name is stored. */
  protected stored(name: string): string {
    return name;
  }

  protected matches(entry: string, name: string): boolean {
    return entry.toUpperCase() === this.stored(name).toUpperCase();
  }

  protected translate(path: string | Buffer): string | Buffer {
    if (!String(path).startsWith(`${this.root}/`)) return path;
    const inFolder = (folder: string, name: string) => {
      const entries = fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory() ? fs.readdirSync(folder) : [];
      return join(folder, entries.find((entry) => this.matches(entry, name)) ?? this.stored(name));
    };
    return String(path)
      .slice(this.root.length + 1)
      .split("/")
      .reduce(inFolder, this.root);
  }
}

/** HFS+, which also stores every name decomposed. */
export class MacOs extends StandIn {
  protected readonly platform = "darwin";

  protected override stored(name: string): string {
    return name.normalize("NFD");
  }
}

/** As Node 20 reaches it: a path that is text gets the \\?\ prefix, and one that is bytes goes through Win32's rules. */
export class Windows extends StandIn {
  protected readonly platform = "win32";
  /** NTFS's own short names, by long name. */
  readonly aliases = new Map<string, string>();
  /** By name, how many more times a file is found open in another program. */
  readonly held = new Map<string, number>();
  private readonly open = new Map<number, string>();
  /** Deleted files keep their names until they are closed. */
  private readonly doomed = new Set<string>();

  protected override matches(entry: string, name: string): boolean {
    return super.matches(entry, name) || this.aliases.get(entry) === name.toUpperCase();
  }

  protected override translate(path: string | Buffer): string | Buffer {
    if (typeof path === "string") return super.translate(path);
    if (path.length >= MAX_PATH) throw hostError("ENOENT");
    if (DEVICE.test(basename(String(path)))) return "/dev/null";
    return super.translate(String(path).replace(/[. ]+(?=\/|$)/g, ""));
  }

  protected override call(name: string, args: unknown[], real: (...args: unknown[]) => unknown): unknown {
    const [path, target] = args.map(String);
    if (takesPath(name) && this.doomed.has(path)) throw hostError("EPERM");
    if (name === "rename" || name === "unlink") this.checkNotHeld(name === "rename" ? [path, target] : [path]);
    if (name === "rename") this.rename(path, target);
    if (name === "unlink" && this.isOpen(path)) return void this.doomed.add(path);
    const result = real(...args);
    if (name === "open") this.open.set(result as number, path);
    if (name === "close") this.close(args[0] as number);
    return result;
  }

  private isOpen(path: string): boolean {
    return [...this.open.values()].includes(path);
  }

  private checkNotHeld(paths: string[]): void {
    for (const name of paths.map((path) => basename(path))) {
      const times = this.held.get(name) ?? 0;
      this.held.set(name, times - 1);
      if (times > 0) throw hostError("EBUSY");
    }
  }

  private rename(path: string, target: string): void {
    const isReadOnly = ((fs.lstatSync(target, { throwIfNoEntry: false })?.mode ?? 0o200) & 0o200) === 0;
    const holdsOpenFile = [...this.open.values()].some((file) => dirname(file) === path);
    if (isReadOnly || this.isOpen(target) || holdsOpenFile) throw hostError("EPERM");
    for (const [descriptor, file] of this.open) if (file === path) this.open.set(descriptor, target);
  }

  private close(descriptor: number): void {
    const path = this.open.get(descriptor);
    this.open.delete(descriptor);
    if (path && !this.isOpen(path) && this.doomed.delete(path)) fs.unlinkSync(path);
  }
}
