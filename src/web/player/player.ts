import { messageOf, RealmodeError } from "../../base/errors.js";
import { explain, type MachineEvent, type RunOptions, type Source } from "../protocol.js";
import type { StoredProgram } from "../storage.js";
import type { Player, PlayerOptions, PlayerTarget } from "./api.js";
import { connectKeyboard, connectMouse } from "./controls.js";
import { Display } from "./display.js";
import { download } from "./elements.js";
import { Gamepads } from "./gamepads.js";
import { Library } from "./library.js";
import { sourceOfTarget } from "./sources.js";
import { Speakers } from "./speakers.js";
import { USUAL_SPEED, View, type Actions } from "./view.js";
import { WorkerLink } from "./worker-link.js";

interface Run {
  readonly source: Source;
  readonly options: RunOptions;
  /** Whether a person chose it. Only then is it remembered, since a page loads its own targets again. */
  readonly chosen: boolean;
}

/** What carries over from the page's own target to whatever a person opens. */
function hardwareOf({ cpu, fpu, engine, speed, video, mouse, xms, ems, ansi, date, env }: RunOptions): RunOptions {
  return { cpu, fpu, engine, speed, video, mouse, xms, ems, ansi, date, env };
}

function runOptionsOf(options: RunOptions): RunOptions {
  return { ...hardwareOf(options), exec: options.exec, args: options.args };
}

export class EmbeddedPlayer implements Player {
  private readonly closed = new AbortController();
  private readonly link: WorkerLink;
  private readonly view: View;
  private readonly display: Display;
  private readonly speakers = new Speakers();
  private readonly gamepads: Gamepads;
  private readonly library: Library;
  private readonly ownRun: Run | undefined;
  private run: Run | undefined;
  private lastTask: Promise<unknown> = Promise.resolve();
  private closing: Promise<void> | undefined;

  constructor(
    container: HTMLElement,
    worker: Worker,
    private readonly options: PlayerOptions,
  ) {
    const { target, exec, persist = true } = options;
    const { signal } = this.closed;
    const source = sourceOfTarget(target);
    if (target !== undefined || exec !== undefined)
      this.ownRun = { source, options: runOptionsOf(options), chosen: false };
    this.library = new Library(`${location.pathname} ${container.id} ${"url" in source ? source.url : ""}`, persist);
    this.link = new WorkerLink(worker, (event) => this.receive(event));
    this.view = new View(container, this.actions(), signal);
    this.display = new Display(this.view.canvas);
    this.gamepads = new Gamepads(this.link.input);
    connectKeyboard(this.view.canvas, this.link.input, signal);
    connectMouse(this.view.canvas, this.link.input);
    for (const type of ["click", "keydown"]) this.view.root.addEventListener(type, () => this.speakers.wake());
    requestAnimationFrame(this.onAnimationFrame);
    this.forPerson(() => this.begin());
  }

  load(target?: PlayerTarget, options: RunOptions = {}): Promise<void> {
    const merged = runOptionsOf({ ...hardwareOf(this.options), ...options });
    return this.showingFailure(() => this.start({ source: sourceOfTarget(target), options: merged, chosen: false }));
  }

  type(text: string): void {
    void this.inTurn(async () => this.link.input({ type: "text", text: String(text) }));
  }

  screenText(): Promise<string> {
    return this.inTurn(() => this.link.request("screenText"));
  }

  readFile(path: string): Promise<Uint8Array> {
    return this.inTurn(() => this.link.request("readFile", path));
  }

  close(): Promise<void> {
    return (this.closing ??= this.inTurn(() => this.link.request("stop")).finally(() => {
      this.closed.abort();
      this.link.close();
      this.display.close();
      this.view.root.remove();
      return this.speakers.close();
    }));
  }

  private inTurn<Result>(task: () => Promise<Result>): Promise<Result> {
    const result = this.lastTask.then(task);
    this.lastTask = result.catch(() => {});
    return result;
  }

  private showingFailure(task: () => Promise<void>): Promise<void> {
    return this.inTurn(() =>
      task().catch(async (error: unknown) => {
        this.view.showStatus("");
        this.view.showProblem(explain(error));
        if (!this.run) await this.showWelcome();
        throw error;
      }),
    );
  }

  private forPerson(task: () => Promise<void>): void {
    this.showingFailure(task).catch(() => {});
  }

  private chosenRun({ source, speed = this.options.speed }: Pick<StoredProgram, "source" | "speed">): Run {
    return { source, options: { ...hardwareOf(this.options), speed }, chosen: true };
  }

  private async begin(): Promise<void> {
    const reloaded = await this.library.current();
    const run = reloaded ? this.chosenRun(reloaded) : this.ownRun;
    await (run ? this.start(run) : this.showWelcome());
  }

  private async start(run: Run, afresh = false): Promise<void> {
    const { library, view } = this;
    const { source, options } = run;
    const { persist = true } = this.options;
    view.showProblem(undefined);
    view.showStatus(`Opening ${source.name}…`);
    const { id, isImage, choices } = await this.link.request("start", { source, options, persist, afresh });
    this.run = run;
    this.gamepads.forget();
    view.showStatus("");
    view.showMachine({ name: source.name, speed: options.speed ?? USUAL_SPEED, isImage, choices });
    // A player among other things must not take the keys that scroll the page, unless it was asked to run.
    if (run.chosen || view.root.parentElement === document.body || view.root.matches(":hover")) view.focus();
    if (!run.chosen) return library.leave();
    await library.add({ id, source, speed: options.speed }).catch((error: unknown) => {
      throw new RealmodeError(
        `the browser could not store ${source.name} (${messageOf(error)}); open it again after a reload`,
      );
    });
  }

  private async showWelcome(): Promise<void> {
    const { library, ownRun, view } = this;
    const itemOf = (run: Run): { name: string; open(): void } => ({
      name: run.source.name,
      open: () => this.forPerson(() => this.start(run)),
    });
    const stored = (await library.list()).map((program) => ({
      ...itemOf(this.chosenRun(program)),
      remove: () => this.forPerson(() => library.remove(program.id).then(() => this.showWelcome())),
    }));
    view.welcome.offer([...(ownRun ? [itemOf(ownRun)] : []), ...stored]);
    view.welcome.root.hidden = false;
  }

  private actions(): Actions {
    const withRun = (task: (run: Run) => Promise<void>): void => this.forPerson(async () => this.run && task(this.run));
    const stem = ({ source }: Run): string => source.name.replace(/\/$|\.\w+$/, "");
    return {
      open: (source) => this.forPerson(async () => this.start(this.chosenRun({ source: await source }))),
      eject: () =>
        this.forPerson(async () => {
          this.view.showProblem(undefined);
          await this.link.request("stop");
          await this.library.leave();
          await this.showWelcome();
        }),
      restart: () => withRun((run) => this.start(run)),
      setSpeed: (speed) => withRun((run) => this.start({ ...run, options: { ...run.options, speed } })),
      setMuted: (muted) => (this.speakers.muted = muted),
      runProgram: (path) => this.type(path.replace(/^(.*)\\/, "CD \\$1\n") + "\n"),
      discardChanges: () => withRun((run) => this.start(run, true)),
      downloadFile: (path) =>
        withRun(async () => download(path.replace(/^.*\\/, ""), await this.link.request("readFile", path))),
      downloadChanges: () =>
        withRun(async (run) => download(`${stem(run)}-changes.zip`, await this.link.request("zipOfChanges"))),
      downloadImage: () => withRun(async ({ source }) => download(source.name, await this.link.request("diskImage"))),
    };
  }

  private receive(event: MachineEvent): void {
    const { view } = this;
    switch (event.type) {
      case "frame":
        view.canvas.classList.toggle("realmode-own-pointer", event.drawsPointer);
        return this.display.add(event.frame);
      case "sound":
        return this.speakers.play(event.samples);
      case "changes":
        return view.showChanges(event.files, event.any);
      case "problem":
        return view.showProblem(event.message);
      case "exit":
        view.showStatus(`ended with exit code ${event.exitCode}`);
        return this.options.onExit?.(event.exitCode);
      case "stopped":
        this.run = undefined;
        this.display.clear();
        view.showStatus("");
        return view.showMachine(undefined);
    }
  }

  private readonly onAnimationFrame = (): void => {
    if (this.closed.signal.aborted) return;
    requestAnimationFrame(this.onAnimationFrame);
    this.display.paint();
    if (this.run) this.gamepads.poll();
  };
}
