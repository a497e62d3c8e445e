// A toolkit as TypeScript sees it.
import { RealmodeError } from "../../base/errors.js";
import { pcOf, type Machine } from "../../scripting/machine.js";
import type { Pc } from "../../pc/pc.js";
import type { GuestTask } from "../../services/tasks.js";
import type { FormatGiven } from "../types/printf.js";
import type { AnyType, GivenOf, Parameter, Spread, ValueOf } from "../types/type.js";
import { SCRIPT_RECORD, type Attachment } from "./attachments.js";
import { gateOf } from "./gate.js";
import { TICKS_PER_CALL } from "./calls/guest-calls.js";
import { WAIT, type Routine } from "./routine.js";
import { Runtime } from "./runtime.js";
import type { AnyToolkit } from "./toolkit.js";
import { describeCall, describeOutcome } from "./calls/trace-line.js";
import type { Globals } from "./variables.js";

type Givens<List> = List extends readonly [infer First extends Parameter, ...infer Rest]
  ? GivenOf<First["type"]> extends FormatGiven
    ? [format: string, ...values: (string | number)[]]
    : GivenOf<First["type"]> extends Spread<infer Values>
      ? Values
      : [GivenOf<First["type"]>, ...Givens<Rest>]
  : [];

type Call<Of extends Routine> = (
  ...values: Givens<Of["parameters"]>
) => Of["kind"] extends "task" | "waiting" ? Promise<ValueOf<Of["result"]>> : ValueOf<Of["result"]>;

type Types<Of extends AnyToolkit> = NonNullable<Of["types"]>;

/** The routines, variables and constants of a toolkit, under their own names. */
export type ToolkitApi<Of extends AnyToolkit> = {
  readonly [Name in keyof Of["routines"]]: Call<Of["routines"][Name]>;
} & Globals<NonNullable<Of["variables"]>> &
  Readonly<NonNullable<Of["constants"]>> & {
    /** A zeroed value of one of the toolkit's types, as declaring a variable gives in C or Pascal. */
    create<Name extends keyof Types<Of>>(type: Name): ValueOf<Extract<Types<Of>[Name], AnyType>>;
  };

class ScriptCall {
  private readonly values: Record<string, unknown> = {};

  constructor(
    private readonly runtime: Runtime,
    private readonly attachment: Attachment,
    private readonly name: string,
    private readonly routine: Routine,
    given: readonly unknown[],
  ) {
    const { parameters } = routine;
    if (given.length > parameters.length && parameters.at(-1)?.type.form !== "format") {
      const names = parameters.map((parameter) => parameter.name).join(", ");
      throw new RealmodeError(`${name}(${names}) takes ${parameters.length} arguments, not ${given.length}`);
    }
    parameters.forEach(({ name: parameter, type }, index) => {
      const value = type.form === "format" ? given.slice(index) : given[index];
      this.values[parameter] = type.accept(value, `${name}: ${parameter}`, attachment.session.guest);
    });
  }

  runNow(): unknown {
    const outcome = this.begin();
    if (this.routine.kind === "plain") return this.finish(outcome);
    const step = (outcome as GuestTask<unknown>).next();
    if (!step.done) throw new Error(`${this.name} calls guest code, so it must be declared as a task`);
    return this.finish(step.value);
  }

  /** A wait begins at once if it can, so that one that empties the key buffer loses no key typed after the call. */
  runLater(): Promise<unknown> {
    const { borrowedCpu } = this.runtime;
    const begun = this.routine.kind === "waiting" && borrowedCpu.idle ? { outcome: this.begin() } : undefined;
    return borrowedCpu.run(this.runInGuest(begun));
  }

  private *runInGuest(begun?: { outcome: unknown }): GuestTask<unknown> {
    const outcome = begun ? begun.outcome : this.begin();
    return this.finish(yield* this.routine.kind === "task" ? (outcome as GuestTask<unknown>) : this.wait(outcome));
  }

  private begin(): unknown {
    const { session, saved } = this.attachment;
    session.charge(TICKS_PER_CALL);
    const { scriptWait } = saved;
    if (this.routine.kind === "waiting") saved.scriptWait = null;
    if (scriptWait?.routine === this.name) return scriptWait.progress;
    return this.routine.run(this.attachment.context, this.values);
  }

  private *wait(progress: unknown): GuestTask<unknown> {
    const { waker, pc, borrowedCpu } = this.runtime;
    let lastAttended = pc.board.clock.seconds;
    const { session, saved } = this.attachment;
    const publish = (): (() => void) => {
      saved.scriptWait = { routine: this.name, progress };
      return () => void (saved.scriptWait = null);
    };
    for (;;) {
      session.keyWanted = false;
      const outcome = this.routine.step && (yield* this.routine.step(this.attachment.context, this.values, progress));
      if (outcome !== WAIT) return outcome;
      if (waker.armed || isAttended(pc)) lastAttended = pc.board.clock.seconds;
      if ((pc.board.clock.seconds - lastAttended) * 1000 > pc.defaultTimeout) {
        const waited = `${this.name} waited ${pc.defaultTimeout} ms for input, and nothing is sending any`;
        throw new RealmodeError(`${waited}. The screen:\n${pc.screen.text()}`);
      }
      yield* borrowedCpu.resting(waker.haltOnce(session.keyWanted), publish);
      waker.cancel();
    }
  }

  private finish(outcome: unknown): unknown {
    const { session, toolkit } = this.attachment;
    const { trace } = this.runtime.pc.board;
    const { failure } = session;
    const { result } = this.routine;
    session.failure = undefined;
    if (trace.enabled) {
      const call = describeCall(toolkit.name, this.name, this.routine, this.values);
      trace.line(call + describeOutcome(this.routine, outcome, failure));
    }
    if (failure !== undefined) throw new RealmodeError(`${this.name}: ${failure}`);
    if (result.form === "nothing") return undefined;
    // A number is cut to its type's width, as a guest would get it.
    const isNumber = typeof outcome === "number" && result.form === "number";
    return isNumber ? result.unpack?.(session.guest, outcome) : outcome;
  }
}

/** Whether a person's front end, or another part of the script, may yet send input. */
function isAttended({ runner }: Pc): boolean {
  return runner.throttles.size > 0 || runner.waiterCount > 1;
}

function buildApi(runtime: Runtime, toolkit: AnyToolkit): object {
  const current = (): Attachment => {
    const attachment = runtime.scriptAttachment(toolkit.name);
    if (!attachment) throw new RealmodeError(`the machine has restarted; open ${toolkit.name} again`);
    return attachment;
  };
  const api: Record<string, unknown> = { ...toolkit.constants };
  api.create = (name: string): unknown => {
    if (toolkit.types && Object.hasOwn(toolkit.types, name)) return toolkit.types[name].blank();
    throw new RealmodeError(`create: type must be one of ${Object.keys(toolkit.types ?? {}).join(", ")}, not ${name}`);
  };
  for (const [name, routine] of Object.entries(toolkit.routines).filter(([, { hidden }]) => !hidden)) {
    const prepare = (given: unknown[]): ScriptCall => new ScriptCall(runtime, current(), name, routine, given);
    api[name] =
      routine.kind === "plain" || routine.kind === "calling"
        ? (...given: unknown[]) => prepare(given).runNow()
        : async (...given: unknown[]) => prepare(given).runLater();
  }
  for (const [alias, name] of Object.entries(toolkit.aliases ?? {})) api[alias] = api[name];
  for (const [name, { type }] of Object.entries(toolkit.variables ?? {}).filter(([, { hidden }]) => !hidden)) {
    Object.defineProperty(api, name, {
      enumerable: true,
      get: () => current().session.globals[name],
      set(given: unknown) {
        const { globals, guest } = current().session;
        globals[name] = type.accept(given, name, guest);
      },
    });
  }
  return api;
}

/** Starts a toolkit on a machine, or takes up the session that TypeScript already has there. */
export async function openToolkit<Of extends AnyToolkit>(machine: Machine, toolkit: Of): Promise<ToolkitApi<Of>> {
  const gate = gateOf(pcOf(machine));
  gate.library.add(toolkit);
  const runtime = (gate.runtime ??= new Runtime(gate));
  await gate.restored;

  function* attach(): GuestTask<Attachment | undefined> {
    return runtime.scriptAttachment(toolkit.name) ?? (yield* runtime.attachments.attach(toolkit, 0, SCRIPT_RECORD));
  }

  if (!runtime.scriptAttachment(toolkit.name) && !(await runtime.borrowedCpu.run(attach()))) {
    throw new RealmodeError(`DOS has no memory left for the variables of ${toolkit.name}`);
  }
  return buildApi(runtime, toolkit) as ToolkitApi<Of>;
}
