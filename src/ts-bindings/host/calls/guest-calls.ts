import { image } from "../../../../firmware/gate/image.js";
import { linear, linearOf, type FarPointer } from "../../../bus/address.js";
import { Flag } from "../../../cpu/cpu.js";
import { attempt, Handle } from "../../../dos/calls.js";
import type { Board } from "../../../services/board.js";
import { labelPointer } from "../../../services/firmware.js";
import type { GuestTask } from "../../../services/tasks.js";
import type { Attachment, Attachments } from "../attachments.js";
import { jump } from "../session/entries.js";
import { frameOf, planCall, readArguments, returnFromCall, type CallPlan } from "./call-plan.js";
import type { Library } from "../library.js";
import { INTERFACE_VERSION, POINTER_SIZE, readModuleRecord, readName, START_ROUTINE } from "../module-record.js";
import { declarations, WAIT } from "../routine.js";
import { ownNameOf } from "../toolkit.js";
import { describeCall, describeOutcome } from "./trace-line.js";
import type { Waker } from "./waker.js";

/** What every call costs, before what its body charges. */
export const TICKS_PER_CALL = 50;

const EXIT_WITH_FAILURE = 0x4c01;
/** Waits that a guest has jumped out of are forgotten past this number. */
const MOST_WAITS = 64;

const startUp = declarations<never>().procedure("", [], () => {});

/** Serves the calls that guest programs make through the gate. */
export class GuestCalls {
  constructor(
    private readonly board: Board,
    private readonly attachments: Attachments,
    private readonly library: Library,
    private readonly waker: Waker,
  ) {}

  /** The stack holds the module, the routine's name, the return address and the arguments. */
  call(resuming: boolean): void {
    const { cpu, memory, tasks } = this.board;
    const module = memory.read32(linear(cpu.ss, cpu.sp));
    const attachment = this.attachments.ofModule(module);
    if (!attachment) return this.bind(module);
    const namePointer = memory.read32(linear(cpu.ss, cpu.sp + POINTER_SIZE));
    const plan = attachment.plans.get(namePointer) ?? this.plan(attachment, namePointer);
    if (!plan) return;
    const values = readArguments(plan, attachment.session.guest, frameOf(cpu));
    this.board.clock.charge(TICKS_PER_CALL);
    const { routine } = plan;
    if (routine.kind === "plain") return this.finish(attachment, plan, values, routine.run(attachment.context, values));
    if (routine.kind === "waiting") {
      return tasks.start(this.step(attachment, plan, values, resuming), labelPointer(memory, image, "waitLoop"));
    }
    if (routine.step) return tasks.start(this.step(attachment, plan, values, resuming));
    const restart = routine.kind === "calling" ? labelPointer(memory, image, "jumpGate") : undefined;
    tasks.start(this.runTask(attachment, plan, values), restart);
  }

  private *runTask(attachment: Attachment, plan: CallPlan, values: Record<string, unknown>): GuestTask {
    this.finish(attachment, plan, values, yield* plan.routine.run(attachment.context, values) as GuestTask<unknown>);
  }

  private *step(attachment: Attachment, plan: CallPlan, values: Record<string, unknown>, resuming: boolean): GuestTask {
    const { cpu } = this.board;
    const { context, saved, session } = attachment;
    const frame = frameOf(cpu);
    const resumed = resuming ? saved.waits.get(frame) : undefined;
    let progress = resumed ? resumed.progress : plan.routine.run(context, values);
    if (!resumed && plan.routine.kind !== "waiting") progress = yield* progress as GuestTask<unknown>;
    // It stays on record during the step, for a snapshot inside a callback.
    saved.waits.delete(frame);
    saved.waits.set(frame, { routine: plan.ownName, progress });
    if (saved.waits.size > MOST_WAITS) saved.waits.delete([...saved.waits.keys()][0]);
    this.waker.cancel();
    const outcome = plan.routine.step && (yield* plan.routine.step(context, values, progress));
    if (outcome !== WAIT) {
      saved.waits.delete(frame);
      this.waker.cancel();
      return this.finish(attachment, plan, values, outcome);
    }
    // An interrupt that came before the halt would not end it.
    cpu.flags &= ~Flag.Interrupt;
    jump(cpu, labelPointer(this.board.memory, image, session.keyWanted ? "keyWaitLoop" : "waitLoop"));
    session.keyWanted = false;
  }

  private finish(attachment: Attachment, plan: CallPlan, values: Record<string, unknown>, result: unknown): void {
    const { trace, cpu } = this.board;
    const { session, toolkit } = attachment;
    if (trace.enabled) {
      const call = describeCall(toolkit.name, plan.name, plan.routine, values);
      trace.line(call + describeOutcome(plan.routine, result, session.failure));
    }
    session.failure = undefined;
    returnFromCall(plan, session.guest, cpu, result);
    if (!session.keyWanted) return;
    session.keyWanted = false;
    cpu.push16(cpu.cs);
    cpu.push16(cpu.ip);
    jump(cpu, labelPointer(this.board.memory, image, "keyPolled"));
  }

  private plan({ toolkit, saved, plans }: Attachment, namePointer: FarPointer): CallPlan | undefined {
    const name = readName(this.board.memory, linearOf(namePointer));
    const ownName = name === START_ROUTINE ? name : ownNameOf(toolkit, name);
    if (!ownName) return void this.board.tasks.start(this.refuse(`the routine ${name} of ${toolkit.name}`));
    const plan = planCall({ name, ownName }, toolkit.routines[ownName] ?? startUp, saved.dialect);
    plans.set(namePointer, plan);
    return plan;
  }

  private bind(module: FarPointer): void {
    const { cpu, memory, tasks } = this.board;
    const record = readModuleRecord(memory, module, cpu.ds);
    const loading = this.library.load(record.toolkit);
    if (loading) return this.board.awaitHost(loading);
    const toolkit = this.library.get(record.toolkit);
    if (record.version > INTERFACE_VERSION) return tasks.start(this.refuse(`host calls of version ${record.version}`));
    if (!toolkit) return tasks.start(this.refuse(`the toolkit ${record.toolkit}`));
    tasks.start(this.attachAndCall(this.attachments.attach(toolkit, module, record), module));
  }

  private *attachAndCall(attaching: GuestTask<Attachment | undefined>, module: FarPointer): GuestTask {
    // A record in ROM cannot be marked as attached, and would be attached for ever.
    if ((yield* attaching) && this.attachments.ofModule(module))
      jump(this.board.cpu, labelPointer(this.board.memory, image, "jumpGate"));
    else yield* this.refuse("memory for its toolkit's variables");
  }

  /** There is no knowing how to return from a routine that we lack, so the program ends. */
  private *refuse(need: string): GuestTask {
    const { dos } = this.attachments;
    const shown = need.replace(/[^ -~]/g, "?");
    this.board.trace.unsupported(shown);
    yield* attempt(dos.write(Handle.Error, `This program needs ${shown}, which this realmode lacks.\r\n`));
    yield* dos.call({ ax: EXIT_WITH_FAILURE });
    jump(this.board.cpu, labelPointer(this.board.memory, image, "waitLoop"));
  }
}
