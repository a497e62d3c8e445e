import { oneOf, type Shape } from "../../base/stored/shape.js";
import type { GuestTask } from "../../services/tasks.js";
import { nothing } from "../types/numbers.js";
import type { AnyType, Parameter, ValueOf } from "../types/type.js";

/** What a step of a waiting routine returns to be stepped again after the next interrupt. */
export const WAIT: unique symbol = Symbol.for("realmode.wait");
export type Wait = typeof WAIT;

export type Parameters = readonly Parameter[];
export type Arguments<List extends Parameters> = {
  readonly [One in List[number] as One["name"]]: ValueOf<One["type"]>;
};

/** From TypeScript the first two are plain calls, and the others return promises. */
export type RoutineKind = "plain" | "calling" | "task" | "waiting";

/** What the SDK may be told about a routine or a variable: `{ ...routine(…), header: "wgt3d.h" }`. */
export interface SdkOptions {
  /** The C header that declares it, if not the toolkit's first. */
  readonly header?: string;
  /** Its name in C and NASM, where the manual's would collide with a C library's. */
  readonly cName?: string;
  /** Keeps it out of listings, reference pages and TypeScript, for something that only the SDK's own text uses. */
  readonly hidden?: boolean;
}

export interface Routine<
  Context = never,
  List extends Parameters = Parameters,
  Result extends AnyType = AnyType,
  Kind extends RoutineKind = RoutineKind,
> extends SdkOptions {
  readonly kind: Kind;
  /** One line for the reference page. */
  readonly summary: string;
  readonly parameters: List;
  readonly result: Result;
  /** Makes it a macro in C, with this text in terms of its parameters. */
  readonly macro?: string;
  /**
   * By pointer variable of the toolkit: a C name that only the program defines. The routine's stub stores that name's
   * address in the variable before each call, so a program that does not call the routine need not have the name.
   */
  readonly handsOver?: Readonly<Record<string, string>>;
  /** Pascal statements that stand in place of the host call. */
  readonly pascalBody?: string;
  /** Gives a result, or a generator of one if the kind is not "plain". For a wait, that is its progress. */
  run(context: Context, values: object): unknown;
  /** A "calling" routine or a task may have one too, to hold up a guest. Its result is then the progress. */
  step?(context: Context, values: object, progress: unknown): GuestTask<unknown>;
  /** What a snapshot may hold as the progress of `step`. */
  readonly progress?: Shape;
}

type Body<Context, List extends Parameters, Result> = (context: Context, values: Arguments<List>) => Result;

export interface WaitingBody<Context, List extends Parameters, Result, Progress> {
  /** What a snapshot may hold as the wait's progress. Without it, that is stored unchecked. */
  readonly progress?: Shape<Progress>;
  /** Gives the wait's progress, which must be plain data so that the machine can be saved while it waits. */
  begin?(context: Context, values: Arguments<List>): Progress;
  /** Runs at once, and then after every interrupt until it returns something other than `WAIT`. */
  step(context: Context, values: Arguments<List>, progress: Progress): GuestTask<Result | Wait>;
}

export interface Declarations<Context> {
  /** A routine that does its work at once. */
  routine<const List extends Parameters, Result extends AnyType>(
    summary: string,
    parameters: List,
    result: Result,
    body: Body<Context, List, ValueOf<Result>>,
  ): Routine<Context, List, Result, "plain">;

  /** A routine that does its work at once, and has no result. */
  procedure<const List extends Parameters>(
    summary: string,
    parameters: List,
    body: Body<Context, List, unknown>,
  ): Routine<Context, List, typeof nothing, "plain">;

  /** A routine that uses the heap or the caller's callbacks, and no other guest code. */
  calling<const List extends Parameters, Result extends AnyType>(
    summary: string,
    parameters: List,
    result: Result,
    body: Body<Context, List, GuestTask<ValueOf<Result>>>,
  ): Routine<Context, List, Result, "calling">;

  /** A routine that calls DOS or takes time, and ends by itself. */
  task<const List extends Parameters, Result extends AnyType>(
    summary: string,
    parameters: List,
    result: Result,
    body: Body<Context, List, GuestTask<ValueOf<Result>>>,
  ): Routine<Context, List, Result, "task">;

  /** A routine that may wait for ever, as for a key. */
  waiting<const List extends Parameters, Result extends AnyType, Progress = undefined>(
    summary: string,
    parameters: List,
    result: Result,
    body: WaitingBody<Context, List, ValueOf<Result>, Progress>,
  ): Routine<Context, List, Result, "waiting">;
}

const NO_PROGRESS = oneOf(undefined);

/** The ways to declare a routine whose body gets a `Context`. */
export function declarations<Context>(): Declarations<Context> {
  return {
    routine: (summary, parameters, result, run) => ({ kind: "plain", summary, parameters, result, run }),
    procedure: (summary, parameters, run) => ({ kind: "plain", summary, parameters, result: nothing, run }),
    calling: (summary, parameters, result, run) => ({ kind: "calling", summary, parameters, result, run }),
    task: (summary, parameters, result, run) => ({ kind: "task", summary, parameters, result, run }),
    waiting: (summary, parameters, result, { progress, begin, step }) => ({
      kind: "waiting",
      summary,
      parameters,
      result,
      run: begin ?? (() => undefined),
      step,
      progress: begin ? progress : NO_PROGRESS,
    }),
  };
}
