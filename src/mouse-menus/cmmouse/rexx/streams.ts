// REXX's file functions, on the guest's drives.
import { decodeCp437 } from "../../../base/cp437.js";
import { RealmodeError } from "../../../base/errors.js";
import { DriveFiles } from "../../../scripting/files.js";
import { quoted } from "../../source.js";
import { guestPath, readGuestFile } from "../files/guest-files.js";
import { act, type Task } from "../script/task.js";
import { inert } from "../script/text.js";
import type { Caller } from "./functions.js";
import type { RexxArguments } from "./wire.js";

const LARGEST_FILE = 4 << 20;
const END_OF_FILE = "\x1a";
const LINE_END = "\r\n";
/** What is written to these is shown, as by SAY. */
const CONSOLE = /^(<?std(in|out|err)>?|con)?:?$/i;

/** A file that is open. It is read whole, and written whole by `flush`. Positions count from 0. */
class Stream {
  reading = 0;
  writing: number;
  changed = false;
  /** Whether the last operation worked. */
  ready = true;

  /** The text is null while there is no such file. */
  constructor(
    readonly path: string,
    public text: string | null,
  ) {
    this.writing = this.lineText.length;
  }

  /** As lines, a DOS file ends at a Ctrl-Z. */
  get lineText(): string {
    const text = this.text ?? "";
    return text.endsWith(END_OF_FILE) ? text.slice(0, -1) : text;
  }

  startOfLine(line: number): number {
    const { lineText } = this;
    let start = 0;
    for (let number = 1; number < line && start < lineText.length; number++) {
      start = lineText.indexOf("\n", start) + 1 || lineText.length;
    }
    return start;
  }

  readLine(): string {
    const { lineText, reading } = this;
    const line = this.read((lineText.indexOf("\n", reading) + 1 || lineText.length) - reading || 1, lineText);
    return line.replace(/\r?\n$/, "");
  }

  read(length: number, from = this.text ?? ""): string {
    const piece = from.slice(this.reading, this.reading + length);
    this.reading += piece.length;
    this.ready = piece.length === length;
    return piece;
  }

  write(piece: string): void {
    const { writing } = this;
    const text = this.text ?? "";
    if (writing + piece.length > LARGEST_FILE) throw new RealmodeError(`${this.path} would grow past 4 MB`);
    this.text =
      writing === text.length ? text + piece : text.slice(0, writing) + piece + text.slice(writing + piece.length);
    this.writing += piece.length;
    this.changed = this.ready = true;
  }
}

function whole(text: string, lowest: number): number {
  if (/^ *\d+ *$/.test(text) && Number(text) >= lowest) return Number(text);
  throw new RealmodeError(`expected a whole number from ${lowest}, but found ${quoted(text)}`);
}

/** The files of one program. */
export class Streams {
  private readonly open = new Map<string, Stream>();

  /** By upper-case name, each with its usual arguments. */
  readonly functions: Readonly<Record<string, (args: RexxArguments) => Task<string | number>>> = {
    LINEIN: ([name, line, count = "1"]) =>
      this.reading(name, (stream) => {
        if (line !== undefined) stream.reading = stream.startOfLine(whole(line, 1));
        return whole(count, 0) > 0 ? stream.readLine() : "";
      }),
    CHARIN: ([name, start, length = "1"]) =>
      this.reading(name, (stream) => {
        if (start !== undefined) stream.reading = whole(start, 1) - 1;
        return stream.read(whole(length, 0));
      }),
    LINES: ([name, option = "N"]) =>
      this.reading(name, ({ lineText, reading }) => {
        if (!/^c/i.test(option)) return Number(reading < lineText.length);
        return lineText.slice(reading).match(/[^\n]+\n?|\n/g)?.length ?? 0;
      }),
    CHARS: ([name]) => this.reading(name, ({ text, reading }) => Math.max(0, (text ?? "").length - reading)),
    LINEOUT: ([name, text, line]) =>
      this.writing(name, text?.concat(LINE_END), line, (stream, number) => stream.startOfLine(number)),
    CHAROUT: ([name, text, start]) => this.writing(name, text, start, (_, number) => number - 1),
    STREAM: ([name = "", operation = "S", command = ""]) =>
      /^c/i.test(operation) ? this.command(name, command.trim().toUpperCase()) : this.state(name),
  };

  constructor(private readonly caller: Caller) {}

  *flush(): Task {
    for (const stream of this.open.values()) {
      if (!stream.changed) continue;
      stream.changed = false;
      yield* act(() => new DriveFiles(this.caller.run.engine.pc).write(stream.path, stream.text ?? ""));
    }
  }

  private pathOf(name: string): string {
    return guestPath(name.trim().replace(/^"(.*)"$/, "$1"), this.caller.run.setup.directory);
  }

  private *load(path: string): Task<Stream> {
    const { run, provenance } = this.caller;
    const text = yield* act(() => {
      const bytes = readGuestFile(run.engine.pc, path, LARGEST_FILE);
      return bytes ? decodeCp437(bytes) : null;
    });
    provenance.given(inert(text ?? ""));
    return new Stream(path, text);
  }

  private *opened(name: string): Task<Stream> {
    const path = this.pathOf(name);
    const stream = this.open.get(path) ?? (yield* this.load(path));
    this.open.set(path, stream);
    return stream;
  }

  private *close(name: string): Task {
    yield* this.flush();
    this.open.delete(this.pathOf(name));
  }

  private *reading(name = "", use: (stream: Stream) => string | number): Task<string | number> {
    return use(CONSOLE.test(name) ? new Stream(name, "") : yield* this.opened(name));
  }

  /** With neither text nor a position, it closes the file. Gives how much was not written. */
  private *writing(
    name = "",
    text: string | undefined,
    position: string | undefined,
    locate: (stream: Stream, number: number) => number,
  ): Task<number> {
    if (CONSOLE.test(name)) {
      if (text?.trim()) yield* this.caller.run.tell(text.trimEnd());
    } else if (text === undefined && position === undefined) {
      yield* this.close(name);
    } else {
      const stream = yield* this.opened(name);
      if (position !== undefined)
        stream.writing = Math.min(locate(stream, whole(position, 1)), stream.text?.length ?? 0);
      stream.write(text ?? "");
    }
    return 0;
  }

  private *state(name: string): Task<string> {
    yield* this.flush();
    const stream = this.open.get(this.pathOf(name));
    return stream ? (stream.ready && stream.text !== null ? "READY" : "NOTREADY") : "UNKNOWN";
  }

  private *command(name: string, command: string): Task<string | number> {
    const [verb, ...options] = command.split(/ +/);
    if (verb === "QUERY" && /^(EXISTS|SIZE)$/.test(options[0])) {
      yield* this.flush();
      const { path, text } = yield* this.load(this.pathOf(name));
      return text === null ? "" : options[0] === "SIZE" ? text.length : path;
    }
    if (verb === "CLOSE" || verb === "FLUSH") {
      yield* verb === "CLOSE" ? this.close(name) : this.flush();
      return "READY:";
    }
    if (verb !== "OPEN") {
      throw new RealmodeError(`expected OPEN, CLOSE, FLUSH, QUERY EXISTS or QUERY SIZE, but found ${quoted(command)}`);
    }
    yield* this.close(name);
    const stream = yield* this.opened(name);
    if (options.includes("REPLACE")) Object.assign(stream, { text: null, writing: 0 });
    if (stream.text === null && !options.includes("READ")) stream.write("");
    return stream.text === null ? "NOTREADY:2" : "READY:";
  }
}
