// &{rexx}: runs a program, and serves its requests.
import { RealmodeError } from "../../../base/errors.js";
import { entryOf, quoted, sourceLines } from "../../source.js";
import type { RexxReply } from "../../stored/cm-jobs.js";
import type { ScriptFile } from "../../stored/cm-scripts.js";
import { guestPath } from "../files/guest-files.js";
import { findScript, readScript, withExtension } from "../files/parameters.js";
import type { Run } from "../script/run.js";
import { act, type Task } from "../script/task.js";
import { inert } from "../script/text.js";
import { Conversation } from "./conversation.js";
import { REXX_FUNCTIONS, type Caller } from "./functions.js";
import { Provenance } from "./provenance.js";
import { inlineText, RexxSource } from "./source.js";
import { Streams } from "./streams.js";
import { replyLine, requestIn, RequestName, type RexxArguments } from "./wire.js";

/** Each program that is called runs in a process of its own. */
const DEEPEST_CALL = 8;
const FUNCTION_NAMES = Object.keys(REXX_FUNCTIONS);

/** Looks among the scripts, and then on the guest's drives: in the current directory, and along the PATH. */
function externalProgram({ engine: { pc }, setup }: Run, name: string): string {
  const folders = ["", ...(setup.environment.get("PATH") ?? "").split(";").filter(Boolean)];
  let file: ScriptFile | undefined = findScript(pc, setup, setup.parameters.bdfdir, name);
  for (const folder of folders) {
    file ??= readScript(pc, { scripts: null }, guestPath(name, guestPath(folder, setup.directory)));
  }
  if (file) return sourceLines(file.source, file.name).join("\n");
  throw new RealmodeError(`there is no such function here, and no ${quoted(name)} among the scripts or on the PATH`);
}

/** One program that is running. */
class Program {
  private readonly streams: Streams;

  constructor(
    private readonly caller: Caller,
    private readonly source: RexxSource,
  ) {
    this.streams = new Streams(caller);
  }

  /** Gives the value of its EXIT. */
  *run(args: RexxArguments): Task<string> {
    const { run } = this.caller;
    const conversation = new Conversation(run, this.source.program(args));
    try {
      if (++run.rexxDepth > DEEPEST_CALL) throw new RealmodeError(`{rexx}: programs may nest ${DEEPEST_CALL} deep`);
      yield* conversation.start();
      const value = yield* this.converse(conversation);
      yield* this.streams.flush();
      return value;
    } catch (error) {
      if (error instanceof RealmodeError) yield* this.streams.flush();
      throw error;
    } finally {
      run.rexxDepth--;
      conversation.stop();
    }
  }

  private *converse(conversation: Conversation): Task<string> {
    for (;;) {
      const message = yield* conversation.hear();
      if (message.kind === "end" && message.error !== null) throw this.source.explain(message.error);
      if (message.kind === "end") return "";
      const request = requestIn(message.text);
      if (!request) yield* this.caller.run.tell(message.text);
      else if (request.name === RequestName.Exit) return request.args[0] ?? "";
      else yield* conversation.send(replyLine(yield* this.serve(request.name, request.args)));
    }
  }

  private *serve(request: string, [first = "", ...others]: RexxArguments): Task<RexxReply> {
    const { run, provenance } = this.caller;
    if (request === RequestName.Call) return { result: String(yield* this.call(first.toUpperCase(), others)) };
    if (request === RequestName.Confine) return { result: this.source.interpretable(first) };
    if (request === RequestName.Environment) {
      return { result: provenance.given(inert(run.setup.environment.get(first.toUpperCase()) ?? "")) };
    }
    const cmmFunction = entryOf(REXX_FUNCTIONS, request);
    if (!cmmFunction) throw new RealmodeError(`{rexx}: there is no function ${quoted(request)}`);
    yield* this.streams.flush();
    yield* run.settle();
    return yield* cmmFunction(this.caller, first, others[0] ?? "");
  }

  private *call(name: string, args: RexxArguments): Task<string | number> {
    const { caller, source, streams } = this;
    if (name === "SOURCELINE")
      return args[0] === undefined ? source.lines.length : (source.lines[Number(args[0]) - 1] ?? "");
    const fileFunction = entryOf(streams.functions, name);
    if (fileFunction) return yield* naming(name, fileFunction(args));
    yield* streams.flush();
    const file = withExtension(name, "CMD");
    const text = yield* naming(
      name,
      act(() => externalProgram(caller.run, file)),
    );
    return yield* new Program(caller, new RexxSource(caller.provenance.given(text), FUNCTION_NAMES, file)).run(args);
  }
}

/** Says in which function an error arose. */
function* naming<Result>(name: string, task: Task<Result>): Task<Result> {
  try {
    return yield* task;
  } catch (error) {
    throw error instanceof RealmodeError ? new RealmodeError(`{rexx}: ${quoted(name)}: ${error.message}`) : error;
  }
}

export function* rexx(run: Run, text: string): Task<string> {
  const provenance = new Provenance();
  provenance.given(text);
  const program = new Program({ run, provenance }, new RexxSource(inlineText(text), FUNCTION_NAMES));
  return provenance.marked(yield* program.run([]));
}
