import { RealmodeError } from "../../../base/errors.js";
import { Signal } from "../../../base/events.js";
import { clamp, hex } from "../../../base/numbers.js";
import type { Terminal } from "../../../mouse-menus/cmmouse/terminal.js";
import { quoted } from "../../../mouse-menus/source.js";
import type { Point } from "../../../ts-bindings/engines/pointer.js";
import { describeAddress, type HostAddress } from "./address.js";
import { readCells, type HostCell } from "./buffer.js";
import { diagnose } from "./diagnosis.js";
import { ACTIONS } from "./keys.js";
import { S3270, type Answer } from "./s3270.js";

export interface TerminalOptions {
  /** 2, 3 or 4, which have 24, 32 and 43 rows. */
  readonly model: number;
  /** The host's EBCDIC code page, by s3270's name for it. */
  readonly codePage: string;
}

/** s3270 does not announce what the host writes, so it is asked this often. */
const POLL_MS = 40;
const CONNECT_SECONDS = 20;
const READ_SCREEN = "ReadBuffer(Unicode)";
const DELETE_WORD = "worddel";
/** These are meant for a host that has not answered. */
const PASS_THE_LOCK = [ACTIONS.attn, ACTIONS.sysreq];

/** A 3270 on a host. Keys wait in a queue for as long as the host keeps the keyboard locked. */
export class Terminal3270 implements Terminal {
  /** The screen, the cursor or the state of the keyboard may have changed. */
  readonly changed = new Signal();
  cells: readonly (readonly HostCell[])[] = [];
  cursor: Point = { x: 0, y: 0 };
  locked = true;
  /** Whether a key was refused, until the next one. */
  refused = false;
  /** Why the session is over, once it is. */
  failure: RealmodeError | undefined;

  private readonly s3270: S3270;
  private readonly queue: string[] = [];
  private working: Promise<void> | undefined;
  /** Whether keys have been sent since the screen was read. */
  private stale = false;
  private screenRead = "";
  private poll: NodeJS.Timeout | undefined;

  constructor(
    readonly address: HostAddress,
    private readonly options: TerminalOptions,
  ) {
    const { model, codePage } = options;
    // Without aidWait, s3270 goes on answering while the host is busy.
    this.s3270 = new S3270(["-model", `3279-${model}`, "-codepage", codePage, "-utf8", "-clear", "aidWait"]);
  }

  get ready(): boolean {
    return !this.typing && !this.locked;
  }

  get typing(): boolean {
    return this.queue.length > 0 || this.stale;
  }

  async connect(): Promise<void> {
    const { host, port, tls } = this.address;
    const refusal = (cause: string): Error =>
      new RealmodeError(`cannot connect to ${describeAddress(this.address)}: ${cause}`);
    let timer: NodeJS.Timeout | undefined;
    const silence = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(refusal(`no answer in ${CONNECT_SECONDS} s`)), CONNECT_SECONDS * 1000);
    });
    try {
      await this.checkCodePage();
      const answer = await Promise.race([
        this.s3270.perform(`Connect("${tls ? "L:" : ""}[${host}]:${port}")`),
        silence,
      ]);
      if (!answer.ok || !answer.connected) throw refusal(await diagnose(this.address));
    } catch (error) {
      this.close();
      throw error;
    } finally {
      clearTimeout(timer);
    }
    this.poll = setInterval(() => void this.exchange(), POLL_MS);
    await this.exchange();
  }

  close(): void {
    clearInterval(this.poll);
    this.s3270.stop();
  }

  lines(): string[] {
    return this.cells.map((row) => row.map(({ character }) => character).join(""));
  }

  /** Each character goes by its number, so that none can be taken for a key or for s3270's own syntax. */
  type(text: string): void {
    const printable = text.match(/\P{C}/gu) ?? [];
    this.enqueue(printable.map((character) => `Key(U+${hex(character.codePointAt(0) ?? 0, 4)})`));
  }

  press(word: string): void {
    const action = word === DELETE_WORD ? word : ACTIONS[word];
    if (action) this.enqueue([action]);
  }

  moveCursor({ x, y }: Point): void {
    const [rows, columns] = [this.cells.length, this.cells[0]?.length ?? 1];
    this.enqueue([`MoveCursor(${clamp(y, 0, rows - 1)},${clamp(x, 0, columns - 1)})`]);
  }

  /** For the user's Reset, Attn and SysReq: drops the keys that wait for the host, and does not wait itself. */
  interrupt(word: string): void {
    this.queue.length = 0;
    if (word === "reset") this.locked = false;
    this.press(word);
  }

  /** Resolves when s3270 has had all the keys that the host is ready for. */
  advance(): Promise<void> | undefined {
    return this.working;
  }

  /** For a name that it does not know, s3270 takes its own default, which would garble some characters. */
  private async checkCodePage(): Promise<void> {
    const { codePage } = this.options;
    const { data } = await this.s3270.perform("Query(CodePage)");
    if (!data[0]?.startsWith("bracket") || /^(bracket|oldibm)/.test(codePage)) return;
    throw new RealmodeError(`s3270 has no code page ${quoted(codePage)}; "s3270 -v" lists them`);
  }

  private enqueue(actions: readonly string[]): void {
    this.refused = false;
    this.queue.push(...actions);
    void this.exchange();
  }

  private get hasKeyToSend(): boolean {
    return this.queue.length > 0 && (!this.locked || PASS_THE_LOCK.includes(this.queue[0]));
  }

  private exchange(): Promise<void> {
    return (this.working ??= this.sendAndRead().finally(() => {
      this.working = undefined;
      this.changed.emit();
    }));
  }

  private async sendAndRead(): Promise<void> {
    try {
      do {
        while (this.hasKeyToSend) await this.sendKey();
        await this.readScreen();
      } while (this.hasKeyToSend);
    } catch (error) {
      if (!(error instanceof RealmodeError)) throw error;
      this.failure ??= error;
      this.close();
    }
  }

  private async sendKey(): Promise<void> {
    const action = this.queue.shift() as string;
    this.stale = true;
    if (action === DELETE_WORD) return this.spellOutWordDeletion();
    if ((await this.perform(action)).ok) return;
    // As on a protected field. What follows was meant for a screen on which this key had worked.
    this.queue.length = 0;
    await this.perform("Reset()");
    this.refused = true;
  }

  /** s3270's DeleteWord takes the word before the cursor; the manual's takes the one at it. */
  private async spellOutWordDeletion(): Promise<void> {
    await this.readScreen();
    const [word = ""] = /^\S* ?/.exec(this.lines()[this.cursor.y]?.slice(this.cursor.x) ?? "") ?? [];
    this.queue.unshift(...Array.from(word, () => "Delete()"));
  }

  private async readScreen(): Promise<void> {
    const { ok, data } = await this.perform(READ_SCREEN);
    this.stale = false;
    if (!ok || data.join() === this.screenRead) return;
    this.screenRead = data.join();
    this.cells = readCells(data);
  }

  private async perform(action: string): Promise<Answer> {
    const answer = await this.s3270.perform(action);
    if (!answer.connected) throw new RealmodeError(`${describeAddress(this.address)} has closed the connection`);
    Object.assign(this, { locked: answer.locked, cursor: answer.cursor });
    return answer;
  }
}
