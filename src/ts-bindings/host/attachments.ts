import { image } from "../../../firmware/gate/image.js";
import { linear, linearOf, type FarPointer } from "../../bus/address.js";
import { DosCalls } from "../../dos/calls.js";
import { labelPointer } from "../../services/firmware.js";
import { getVector } from "../../services/interrupts.js";
import type { GuestTask } from "../../services/tasks.js";
import { LARGE_C_DIALECT } from "../types/guest.js";
import { findMemoryChains, ownerOfBlock } from "./session/dos-blocks.js";
import { jump, takeEntry } from "./session/entries.js";
import type { CallPlan } from "./calls/call-plan.js";
import { ModuleField, type ModuleRecord } from "./module-record.js";
import type { SavedSession } from "./stored/saved.js";
import { checkToolkitData } from "./stored/toolkit-data.js";
import { SCRATCH } from "./session/devices.js";
import { placeVariables } from "./session/placement.js";
import { Session, type Layer } from "./session/session.js";
import { CHAIN, storedVersionOf, type AnyToolkit } from "./toolkit.js";

/** A session with its toolkit and the context that the bodies get. */
export interface Attachment {
  readonly toolkit: AnyToolkit;
  readonly saved: SavedSession;
  readonly session: Session;
  /** Only the toolkit knows its type. */
  readonly context: never;
  /** By the address of the routine's name in the program. */
  readonly plans: Map<FarPointer, CallPlan>;
}

const PSP_END_ADDRESS = 0x0a;
/** A guest that never lets its programs end properly loses its oldest sessions past this number. */
const MOST_SESSIONS = 256;
const LAST_SESSION_ID = 0xffff;

export const SCRIPT_RECORD: Omit<ModuleRecord, "toolkit" | "version"> = {
  dialect: LARGE_C_DIALECT,
  unset: true,
  allocate: 0,
  release: 0,
  variables: new Map(),
};

/** Runs a hook that may or may not be a generator. */
function* finish<Result>(outcome: Result | GuestTask<Result>): GuestTask<Result> {
  return typeof outcome === "object" && outcome !== null ? yield* outcome as GuestTask<Result> : outcome;
}

/** The sessions of one machine, from a program's first call to its end. */
export class Attachments {
  readonly dos: DosCalls;
  private readonly byId = new Map<number, Attachment>();

  constructor(private readonly layer: Layer) {
    this.dos = new DosCalls(layer.pc.board.memory, SCRATCH);
  }

  /** A freshly loaded program holds 0 in its record, and so gets a session of its own. */
  ofModule(module: FarPointer): Attachment | undefined {
    const attachment = this.byId.get(this.layer.pc.board.memory.read16(linearOf(module) + ModuleField.Session));
    return attachment?.saved.module === module ? attachment : undefined;
  }

  find(matches: (saved: SavedSession) => boolean): Attachment | undefined {
    return [...this.byId.values()].find(({ saved }) => matches(saved));
  }

  /** Throws if a toolkit holds what its shapes do not allow, since no release could then restore it. */
  checkStoredData(): void {
    for (const { toolkit, saved } of this.byId.values()) checkToolkitData(toolkit, saved);
  }

  /** Gives undefined if there is no memory for variables that the program does not hold. */
  *attach(toolkit: AnyToolkit, module: FarPointer, record: typeof SCRIPT_RECORD): GuestTask<Attachment | undefined> {
    const { memory, cpu } = this.layer.pc.board;
    const all = this.layer.saved;
    const program = module === 0 ? 0 : yield* this.dos.currentPsp();
    if (all.memoryChains.length === 0) all.memoryChains = yield* findMemoryChains(memory, this.dos);
    const saved: SavedSession = {
      id: this.unusedId(),
      toolkit: toolkit.name,
      version: storedVersionOf(toolkit),
      state: toolkit.state?.() ?? {},
      module,
      program,
      dialect: record.dialect,
      dataSegment: cpu.ds,
      allocate: record.allocate,
      release: record.release,
      variables: new Map(record.variables),
      blocks: new Map(),
      waits: new Map(),
      scriptWait: null,
      retainedCount: 0,
      alarms: new Map(),
      hooks: new Map(),
    };
    if (!placeVariables(this.layer, toolkit, saved, record.unset)) return undefined;
    if (module !== 0) {
      memory.write16(linearOf(module) + ModuleField.Session, saved.id);
      this.watchProgramEnd(program);
    }
    if (all.sessions.push(saved) > MOST_SESSIONS) this.drop(all.sessions[0]);
    const attachment = this.revive(toolkit, saved);
    yield* finish(toolkit.start?.(attachment.context));
    return attachment;
  }

  /** Builds the working form of a session that is only data. */
  revive(toolkit: AnyToolkit, saved: SavedSession): Attachment {
    const session = new Session(this.layer, saved, toolkit.variables ?? {});
    const context = toolkit.context(session as never) as never;
    const attachment = { toolkit, saved, session, context, plans: new Map() };
    this.byId.set(saved.id, attachment);
    return attachment;
  }

  forgetAll(): void {
    for (const { session } of this.byId.values()) session.close();
    this.byId.clear();
  }

  /** DOS has ended the innermost watched program, and would have gone on in its parent. */
  *endProgram(): GuestTask {
    const { memory, cpu } = this.layer.pc.board;
    const program = this.layer.saved.programs.pop();
    if (!program) return jump(cpu, labelPointer(memory, image, "farReturn"));
    const staysResident = ownerOfBlock(memory, program.psp) === program.psp;
    const ended = [...this.byId.values()].filter(({ saved }) => !staysResident && saved.program === program.psp);
    for (const { toolkit, context, saved } of ended.reverse()) {
      yield* finish(toolkit.exit?.(context));
      this.giveBackVectors(saved);
      this.drop(saved);
    }
    jump(cpu, program.endAddress);
  }

  /** An interrupt or a far call has come to one of the entries in ROM. */
  *enter(): GuestTask {
    const { cpu, memory } = this.layer.pc.board;
    const entry = takeEntry(this.layer.saved, memory, cpu);
    const attachment = entry && this.byId.get(entry.session);
    const vector = entry?.vector ?? null;
    const previous = vector === null ? undefined : attachment?.saved.hooks.get(vector);
    const outcome =
      entry && attachment && (yield* finish(attachment.toolkit.handlers?.[entry.handler](attachment.context)));
    if (outcome === CHAIN && previous !== undefined) jump(cpu, previous);
    else jump(cpu, labelPointer(memory, image, vector === null ? "farReturn" : "interruptReturn"));
  }

  ringAlarms(): void {
    const { now } = this.layer.pc.board.clock;
    for (const { toolkit, saved, context } of this.byId.values()) {
      for (const [handler] of [...saved.alarms].filter(([, tick]) => tick <= now)) {
        saved.alarms.delete(handler);
        toolkit.handlers?.[handler](context);
      }
    }
    this.layer.rearm();
  }

  /** A driver may still hold an entry of an ended session, which must not lead into a new one. */
  private unusedId(): number {
    const all = this.layer.saved;
    do all.nextId = (all.nextId % LAST_SESSION_ID) + 1;
    while (this.byId.has(all.nextId) || all.entries.some((entry) => entry?.session === all.nextId));
    return all.nextId;
  }

  /** Every DOS leaves a program through the address in its PSP, however the program ends. */
  private watchProgramEnd(psp: number): void {
    const { memory } = this.layer.pc.board;
    const field = linear(psp, PSP_END_ADDRESS);
    const endAddress = memory.read32(field);
    if (endAddress === labelPointer(memory, image, "programEnd")) return;
    const { programs } = this.layer.saved;
    if (programs.push({ psp, endAddress }) > MOST_SESSIONS) programs.shift();
    memory.write32(field, labelPointer(memory, image, "programEnd"));
  }

  /** A vector that DOS or the program has already put back is left alone. */
  private giveBackVectors(saved: SavedSession): void {
    const { memory } = this.layer.pc.board;
    const [first, end] = [labelPointer(memory, image, "entries"), labelPointer(memory, image, "entered")];
    for (const vector of [...saved.hooks.keys()]) {
      const handler = getVector(memory, vector);
      if (handler >= first && handler < end) this.byId.get(saved.id)?.session.unhookInterrupt(vector);
    }
  }

  private drop(saved: SavedSession): void {
    const all = this.layer.saved;
    this.byId.get(saved.id)?.session.close();
    this.byId.delete(saved.id);
    all.sessions = all.sessions.filter((other) => other !== saved);
    this.layer.rearm();
  }
}
