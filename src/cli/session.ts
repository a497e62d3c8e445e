import { attemptAll } from "../base/attempts.js";
import { RealmodeError } from "../base/errors.js";
import { Ascii } from "../dos/kernel/console/ascii.js";
import { recordWav } from "../devices/sound/wav.js";
import { pcOf, type Machine } from "../scripting/machine.js";
import type { ByteSink } from "../pc/io/output.js";
import { DEFAULT_STDIN_WAIT_MS } from "../pc/io/stdin-wait.js";
import type { Pc } from "../pc/pc.js";
import type { OutputOption } from "../node/host/output-kinds.js";
import type { Input, RunFiles } from "../node/host/run-files.js";
import { launchWith, type LaunchOptions, runFilesFor } from "../node/launch.js";
import { consoleText } from "../node/terminal/console-text.js";
import type { FrontEnd } from "../node/terminal/front-end.js";
import { Deadline } from "./deadline.js";
import { exit, report, reportFailure, Status } from "./exit.js";
import { hostStreams, isTerminal, standardInput, writerOfStandardInput } from "./host-streams.js";
import { OutputFile } from "./output-file.js";
import { portSink, refuseTerminal } from "./own-terminal.js";
import { hasStopCondition, runScript, type Script } from "./script.js";

export interface SessionOptions extends Script {
  readonly screenText?: string;
  readonly screenshot?: string;
  readonly serial?: string;
  readonly printer?: string;
  readonly audio?: string;
  readonly trace?: boolean;
  /** The files that the command line has read for the launch. */
  readonly inputs: readonly Input[];
  /** Whether a person's run keeps to real time. */
  readonly paced: boolean;
  /** Puts something on the screen before the machine runs, which a terminal then shows in full. */
  prepare?(pc: Pc): Promise<void>;
}

/** How a run ended. */
interface Outcome {
  readonly status: number;
  readonly error?: unknown;
  /** Whether it was stopped from outside. */
  readonly interrupted?: boolean;
}

const SIGNALS = { SIGHUP: 1, SIGINT: 2, SIGQUIT: 3, SIGTERM: 15 };
const SIGPIPE = 13;
const OPENING_BRACKET = 0x5b;

const signalled = (signal: number): Outcome => ({ status: Status.Signalled + signal, interrupted: true });
const failed = (error: unknown): Outcome => ({ status: Status.Failure, error });

/** One `realmode run`: connects a machine to the process, and ends the process however the run ends. */
export class Session {
  private readonly files: Partial<Record<"screenText" | "screenshot" | "serial" | "printer" | "audio", OutputFile>>;
  private readonly runFiles: RunFiles;
  private finishAudio: (() => void) | undefined;
  private deadline: Deadline | undefined;
  private machine: Machine | undefined;
  private frontEnd: FrontEnd | undefined;
  private sawAnsi = false;
  /** They would be lost in a full-screen picture, so they wait for its end. */
  private readonly heldNotices = new Set<string>();
  /** The terminal's stream, while the guest's text has left its cursor inside a line. */
  private unfinishedLine: typeof hostStreams.stdout | undefined;
  private end: (outcome: Outcome) => void = () => {};

  constructor(
    private readonly launchOptions: LaunchOptions,
    private readonly options: SessionOptions,
  ) {
    this.runFiles = runFilesFor(launchOptions, options.inputs);
    const file = (option: OutputOption, path?: string): OutputFile | undefined =>
      path === undefined ? undefined : new OutputFile(this.runFiles, option, path);
    this.files = {
      screenText: file("--screen-text", options.screenText),
      screenshot: file("--screenshot", options.screenshot),
      serial: file("--serial", options.serial),
      printer: file("--printer", options.printer),
      audio: file("--audio", options.audio),
    };
  }

  async run(): Promise<void> {
    const stopWatchingStreams = this.watchStreams();
    const outcome = await new Promise<Outcome>((resolve) => {
      this.end = resolve;
      this.watchProcess();
      this.start().then(
        (status) => resolve({ status }),
        (error: unknown) => resolve(failed(error)),
      );
    });
    if (this.machine) pcOf(this.machine).runner.fail();
    this.frontEnd?.close(!outcome.interrupted && !outcome.error);
    this.frontEnd = undefined;
    this.heldNotices.forEach((line) => report(line));
    const needsAnsi = this.sawAnsi && !this.launchOptions.ansi;
    if (needsAnsi || outcome.error) this.unfinishedLine?.write("\n");
    if (needsAnsi) report("the program seems to need ANSI.SYS; run it with --ansi");
    if (outcome.error) reportFailure(outcome.error);
    const status = await this.finish(outcome).then(
      () => outcome.status,
      (error: unknown) => (reportFailure(error), Status.Failure),
    );
    // From here on, only a slow reader can keep the process, and it gets no say over a signal or the timeout.
    stopWatchingStreams();
    this.end = (late) => void exit(late.status, true);
    await exit(status, outcome.interrupted);
  }

  private watchStreams(): () => void {
    return hostStreams.failed.listen(({ code }) =>
      this.end(code === "EPIPE" ? signalled(SIGPIPE) : { status: Status.Failure }),
    );
  }

  private watchProcess(): void {
    for (const [name, signal] of Object.entries(SIGNALS)) process.on(name, () => this.end(signalled(signal)));
    const { timeout } = this.options;
    if (!timeout) return;
    const error = new RealmodeError(`stopped after ${timeout} s; raise --timeout to let it run longer`);
    this.deadline = new Deadline(timeout, () => this.end({ status: Status.TimedOut, error, interrupted: true }));
  }

  private async start(): Promise<number> {
    const { options, files } = this;
    const [typed, watched, errorsWatched] = await Promise.all([0, 1, 2].map(isTerminal));
    await refuseTerminal("--screenshot", options.screenshot);
    await refuseTerminal("--audio", options.audio);
    const attended = !hasStopCondition(options);
    const stdout = this.sink(hostStreams.stdout, watched);
    this.machine = await launchWith(this.runFiles, {
      ...this.launchOptions,
      prompt: this.launchOptions.target === undefined || (typed && watched),
      stdin: typed ? undefined : standardInput(),
      stdout,
      teletype: watched ? stdout : undefined,
      stderr: this.sink(hostStreams.stderr, errorsWatched),
      serial: await portSink(files.serial, options.serial),
      printer: await portSink(files.printer, options.printer),
      trace: options.trace ? (line) => hostStreams.stderr.write(`${line}\n`) : undefined,
      onNotice: (line) => (this.frontEnd?.fullScreen ? void this.heldNotices.add(line) : report(line)),
    });
    const pc = pcOf(this.machine);
    await options.prepare?.(pc);
    await this.deadline?.watch(pc.runner);
    if (files.audio) this.finishAudio = recordWav(pc.chipset.mixer, files.audio.writeAt).finish;
    for (const throttle of [hostStreams.throttle, files.serial?.flush, files.printer?.flush]) {
      if (throttle) pc.runner.throttles.add(throttle);
    }
    if (attended && (typed || watched)) {
      const { FrontEnd } = await import("../node/terminal/front-end.js");
      this.frontEnd = new FrontEnd(pc, {
        input: typed ? process.stdin : undefined,
        output: watched ? process.stdout : undefined,
        paced: watched && options.paced,
        onQuit: () => this.end(signalled(SIGNALS.SIGINT)),
      });
      if (options.prepare || this.resumesWithPicture(pc)) this.frontEnd.enterFullScreen();
    }
    if (!typed) this.watchStandardInput(pc);
    return runScript(pc, options, typed);
  }

  private watchStandardInput({ stdin: { wait } }: Pc): void {
    // A pipe that never speaks must leave the run some of its time.
    const halfOfTimeout = ((this.options.timeout || Infinity) * 1000) / 2;
    if (this.launchOptions.stdinWait === undefined) {
      wait.expect(writerOfStandardInput(), Math.min(DEFAULT_STDIN_WAIT_MS, halfOfTimeout));
    }
    wait.ranOut.listen((milliseconds) => {
      const cause = `standard input was silent for ${milliseconds / 1000} s, and the run went on without waiting`;
      report(`${cause}; close it, or set --stdin-wait`);
    });
  }

  /** What a saved machine already shows would never reach a terminal that gets only new output. */
  private resumesWithPicture({ screen }: Pc): boolean {
    const { restore, replay, exec } = this.launchOptions;
    if ((restore ?? replay) === undefined || exec?.length) return false;
    return screen.mode.kind !== "text" || screen.text() !== "";
  }

  private sink(stream: typeof hostStreams.stdout, toTerminal: boolean): ByteSink {
    if (!toTerminal) return stream.write;
    let previous = 0;
    return (bytes) => {
      for (const byte of bytes) {
        this.sawAnsi ||= previous === Ascii.Escape && byte === OPENING_BRACKET;
        previous = byte;
      }
      this.unfinishedLine = undefined;
      if (this.frontEnd?.fullScreen) return;
      stream.write(consoleText(bytes));
      if (previous !== Ascii.LineFeed) this.unfinishedLine = stream;
    };
  }

  private async finish({ error, interrupted }: Outcome): Promise<void> {
    const { machine, files } = this;
    if (!machine) return;
    const rows = (): string[] => machine.screen.lines().map((line) => `${line.trimEnd()}\n`);
    const willResume = this.launchOptions.snapshot !== undefined && machine.running && !error && !interrupted;
    await attemptAll([
      () => (willResume ? pcOf(machine).stdin.gather() : undefined),
      async () => {
        files.screenText?.write(Buffer.from(rows().join("")));
        files.screenshot?.write(await machine.screen.png());
      },
      () => this.finishAudio?.(),
      // FreeDOS's changes reach a folder on closing, and must be there before an output looks whether its place is free.
      () => machine.close(),
      ...Object.values(files).map((file) => () => file?.close()),
    ]);
  }
}
