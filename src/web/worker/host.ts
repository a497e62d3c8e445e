import { messageOf, RealmodeError } from "../../base/errors.js";
import { formatPath } from "../../drives/names.js";
import { findPrograms } from "../../loader/obvious-program.js";
import { Machine, pcOf } from "../../scripting/machine.js";
import { specificationOf, type MachineOptions } from "../../pc/options.js";
import { planRun } from "../../pc/plan.js";
import { MachineClosed } from "../../pc/runner.js";
import { startPc, type Plan } from "../../pc/start.js";
import type { AnyToolkit } from "../../ts-bindings/host/toolkit.js";
import { hostCalls } from "../../ts-bindings/install.js";
import { mouseMenus } from "../../mouse-menus/install.js";
import { explain } from "../protocol.js";
import type { PageMessage, PersonInput, Post, Requests, Started, StartRequest, WorkerMessage } from "../protocol.js";
import { trackChanges } from "./changes.js";
import { FrontEnd } from "./front-end.js";
import { ChangeStore } from "./change-store.js";
import { openSource } from "./open-source.js";

export interface WorkerOptions {
  /** Host calls of your own, beside the toolkits that every machine has. */
  readonly toolkits?: readonly AnyToolkit[];
  /** Is given each machine that the player starts. The DOS prompt waits until it is done. */
  readonly script?: (machine: Machine) => void | Promise<void>;
}

interface Running {
  readonly machine: Machine;
  readonly frontEnd: FrontEnd;
  readonly changeStore: ChangeStore;
}

/** Keeps the player's one machine. */
class Host implements Requests {
  private running: Running | undefined;

  constructor(
    private readonly post: Post,
    private readonly options: WorkerOptions,
  ) {}

  async start({ source, options, persist, afresh }: StartRequest): Promise<Started> {
    const { id, target } = await openSource(source);
    // A script that waits for a person must not time out.
    const machineOptions: MachineOptions = { ...options, prompt: true, timeout: Infinity };
    const makePlan = (): Plan => planRun({ target, drives: {} }, machineOptions);
    // Whatever can be refused is refused while the old machine still runs.
    specificationOf(machineOptions);
    let plan = makePlan();
    await this.stop();

    const hasCommands = [options.exec ?? []].flat().length > 0;
    const boots = target.source.bootable && !hasCommands;
    const changeStore = new ChangeStore(id, trackChanges(target.source, boots), this.post);
    if (persist) await changeStore.open(afresh);
    try {
      // Earlier changes may have added or removed programs.
      plan = makePlan();
    } catch (error) {
      this.post({ type: "problem", message: explain(error) });
    }
    // The front end opens the prompt, once a script has had its turn.
    const jobs = boots ? plan.jobs : plan.jobs.filter(({ type }) => type !== "prompt");
    const choices = jobs.length === 0 ? findPrograms(target.source.drive, source.name).choices.map(formatPath) : [];
    try {
      const extensions = [hostCalls(this.options.toolkits), mouseMenus];
      const machine = new Machine(await startPc({ ...plan, jobs }, machineOptions, extensions));
      this.running = { machine, changeStore, frontEnd: this.attend(machine, changeStore) };
    } catch (error) {
      await changeStore.close();
      throw error;
    }
    return { id, choices, isImage: target.source.disk !== undefined };
  }

  async stop(): Promise<void> {
    if (!this.running) return;
    const { machine, changeStore } = this.running;
    this.running = undefined;
    await machine.close().finally(() => changeStore.close());
    this.post({ type: "stopped" });
  }

  receive(input: PersonInput): void {
    this.running?.frontEnd.receive(input);
  }

  screenText(): string {
    return this.current.machine.screen.text();
  }

  readFile(path: string): Uint8Array {
    return this.current.machine.files.read(path);
  }

  async zipOfChanges(): Promise<Uint8Array> {
    const { writeZip } = await import("../../loader/archives/write-zip.js");
    return writeZip(this.current.changeStore.tracker.entries());
  }

  diskImage(): Uint8Array {
    const { image } = this.current.changeStore.tracker;
    if (image) return image;
    throw new RealmodeError("there is no disk image in the machine");
  }

  private get current(): Running {
    if (this.running) return this.running;
    throw new RealmodeError("the player has no machine; load something first");
  }

  private attend(machine: Machine, changeStore: ChangeStore): FrontEnd {
    const frontEnd = new FrontEnd(pcOf(machine), this.post, () => changeStore.check());
    const reportWith = (describe: (error: unknown) => string) => (error: unknown) => {
      if (!(error instanceof MachineClosed)) this.post({ type: "problem", message: describe(error) });
    };
    frontEnd.run().catch(reportWith(explain));
    void (async () => this.options.script?.(machine))()
      .catch(reportWith((error) => `the page's script failed: ${messageOf(error)}`))
      .then(() => (frontEnd.opensPrompt = true));
    return frontEnd;
  }
}

/** Makes this worker the one that runs a player's machines. Give it to `createPlayer` as `worker`. */
export function connectPlayer(options: WorkerOptions = {}): void {
  const post = (message: WorkerMessage, transfer: Transferable[] = []): void => postMessage(message, { transfer });
  const host = new Host(post, options);
  let lastRequest = Promise.resolve();
  addEventListener("message", ({ data: message }: MessageEvent<PageMessage>) => {
    if (message.type === "input") return host.receive(message.input);
    if (message.type !== "request") return;
    const { id, name, args } = message;
    lastRequest = lastRequest
      .then(() => Reflect.apply(host[name], host, args))
      .then((value: unknown) => post({ type: "reply", id, value }))
      .catch((error: unknown) => post({ type: "reply", id, error: explain(error) }));
  });
  post({ type: "ready" });
}
