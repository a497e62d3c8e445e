import { RealmodeError } from "../../base/errors.js";
import type { MachineEvent, PageMessage, PersonInput, Requests, WorkerMessage } from "../protocol.js";

type Result<Name extends keyof Requests> = Awaited<ReturnType<Requests[Name]>>;

/** The page's end of the line to the worker. */
export class WorkerLink {
  private readonly pending = new Map<number, { resolve(value: never): void; reject(error: Error): void }>();
  private nextId = 0;
  /** Messages wait here until the worker listens. */
  private early: PageMessage[] | undefined = [];
  private failure: Error | undefined;

  constructor(
    private readonly worker: Worker,
    private readonly onEvent: (event: MachineEvent) => void,
  ) {
    worker.addEventListener("message", ({ data }: MessageEvent<WorkerMessage>) => this.receive(data));
    worker.addEventListener("error", ({ message }) => {
      const cause = message || "its script could not be loaded";
      const error = new RealmodeError(`the player's worker failed: ${cause}`);
      if (this.early) this.close(error);
      onEvent({ type: "problem", message: error.message });
    });
  }

  request<Name extends keyof Requests>(name: Name, ...args: Parameters<Requests[Name]>): Promise<Result<Name>> {
    return new Promise((resolve, reject) => {
      if (this.failure) return reject(this.failure);
      const id = this.nextId++;
      this.send({ type: "request", id, name, args });
      this.pending.set(id, { resolve, reject });
    });
  }

  readonly input = (input: PersonInput): void => this.send({ type: "input", input });

  close(failure = new RealmodeError("the player has been closed")): void {
    this.failure ??= failure;
    this.worker.terminate();
    for (const { reject } of this.pending.values()) reject(this.failure);
    this.pending.clear();
  }

  private send(message: PageMessage): void {
    if (this.early) this.early.push(message);
    else this.worker.postMessage(message);
  }

  private receive(message: WorkerMessage): void {
    if (message.type === "ready") {
      for (const early of this.early ?? []) this.worker.postMessage(early);
      this.early = undefined;
    } else if (message.type === "reply") {
      const request = this.pending.get(message.id);
      this.pending.delete(message.id);
      if (message.error === undefined) request?.resolve(message.value as never);
      else request?.reject(new RealmodeError(message.error));
    } else {
      this.onEvent(message);
    }
  }
}
