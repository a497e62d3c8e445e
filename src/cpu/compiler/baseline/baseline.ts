import { Segment } from "../../instruction.js";
import type { Target } from "../builder.js";
import { BUDGET, ENTRY, LOCAL_TYPES } from "../locals.js";
import { Exit, Field, Heat, PLAIN_PAGE_SHIFT } from "../shared-state.js";
import * as w from "../wasm/code.js";
import type { Code } from "../wasm/code.js";
import type { ModuleDescription } from "../wasm/encoder.js";
import { HandlerBuilder, LONGEST, NO_OVERRIDE, Ways } from "./handler-builder.js";
import { CODE_BASE, LAST_START, LIMIT, MODRM, OPCODE, PC, SCRATCH, SEGMENT, START } from "./locals.js";
import { OperandReader, REG_FIELD, take } from "./operand-reader.js";
import { Templates, type Template } from "./templates.js";

/** The baseline's parameter: why it is entered. */
export const enum Arrival {
  /** From the host, in the middle of whatever was running. */
  Resuming,
  /** A region has left for a place at which none starts. */
  FromRegion,
  /** The slice has too few ticks left for regions, so nothing stops it. */
  Finishing,
}

/** Leaving a region and coming back costs as much as this many runs of an instruction. */
const COST_OF_LEAVING = 2;
const OPCODE_COUNT = 0x100;
const SEGMENT_PREFIXES = [0x26, 0x2e, 0x36, 0x3e];
const REPEAT_PREFIXES = [0xf2, 0xf3];
const STRINGS = { first: 0xa4, count: 12 };
/** Below it, the first six of every eight opcodes are one arithmetic operation in its six forms. */
const ARITHMETIC_END = 0x40;
const ARITHMETIC_FORMS = 6;

interface Piece {
  readonly label: w.Label;
  readonly code: Code;
}

/**
 * Describes an interpreter in WebAssembly, made from the same translations as regions are. It decodes straight from
 * RAM, so code that runs only a few times costs nothing beyond those runs, and it counts them in the heat table. It
 * stops at the entry of a region, and where a jump leads to an instruction that has run `warm` times.
 */
export function describeBaseline(target: Target, warm: number): ModuleDescription {
  const { state } = target;
  const ways = new Ways();
  const [spent, stopped] = [new w.Label(), new w.Label()];
  const warmHeat = warm * Heat.Run;
  const reach = state.reach(Segment.CS);
  const locateCode = [
    CODE_BASE.set(state.base(Segment.CS)),
    state.updateReach(Segment.CS, CODE_BASE, w.shr(CODE_BASE, PLAIN_PAGE_SHIFT), SCRATCH),
    LAST_START.set(w.add(CODE_BASE, w.sub(w.min(reach, 0xffff), LONGEST))),
    PC.set(w.add(CODE_BASE, state.get(Field.Ip))),
  ];
  const begin = [
    START.set(PC),
    BUDGET.set(w.sub(BUDGET, 1)),
    w.branchIf(w.less(BUDGET, 0), spent),
    SCRATCH.set(state.heatAt(PC)),
    w.when(w.notBelow(SCRATCH, LIMIT), w.branchIf(w.notEqual(ENTRY, Arrival.Finishing), stopped)),
    w.branchIf(w.less(LAST_START, PC), ways.interpret),
    state.setHeat(PC, w.add(SCRATCH, Heat.Run)),
    LIMIT.set(Heat.Entry),
    SEGMENT.set(NO_OVERRIDE),
  ];
  const instruction = w.withForwardLabels(
    [begin, new Dispatcher(target, ways).build()],
    [
      { label: ways.jumpedFar, code: locateCode },
      { label: ways.jumped, code: [LIMIT.set(warmHeat), w.branch(ways.next)] },
    ],
  );
  const leave = (label: w.Label, exit: Exit): Piece => ({
    label,
    code: [state.set(Field.Ip, w.sub(START, CODE_BASE)), state.set(Field.Remaining, w.add(BUDGET, 1)), w.returns(exit)],
  });
  const body = [
    BUDGET.set(state.get(Field.Remaining)),
    locateCode,
    LIMIT.set(Heat.Entry),
    w.when(w.equal(ENTRY, Arrival.FromRegion), [
      LIMIT.set(warmHeat),
      state.setHeat(PC, w.add(state.heatAt(PC), COST_OF_LEAVING * Heat.Run)),
    ]),
    w.withForwardLabels(
      [w.open(w.Op.Loop, ways.next), instruction, w.END],
      [
        leave(spent, Exit.Budget),
        leave(stopped, Exit.Warm),
        leave(ways.interpret, Exit.Interpret),
        leave(ways.slow, Exit.Slow),
      ],
    ),
  ];
  return { body, locals: LOCAL_TYPES, functions: [] };
}

/** Leads from an opcode through the reading of its operands to its handler. Opcodes share both where they can. */
class Dispatcher {
  private readonly templates: Templates;
  private readonly reader: OperandReader;
  private readonly prefixed = new w.Label();
  /** In the order of their code, since only forward branches lead from one to the next. */
  private readonly choosers = new Map<string, Piece>();
  private readonly readers = new Map<string, Piece>();
  private readonly handlers = new Map<string, Piece>();

  constructor(
    private readonly target: Target,
    private readonly ways: Ways,
  ) {
    this.templates = new Templates(target.cpu.traits);
    this.reader = new OperandReader(target, ways, this.templates);
  }

  build(): Code {
    const labels = Array.from({ length: OPCODE_COUNT }, (_, opcode) => this.labelOf(opcode));
    const pieces = [...this.choosers.values(), ...this.readers.values(), ...this.handlers.values()];
    const dispatch = [take(OPCODE, 1), w.branchTable(OPCODE, labels)];
    return [w.open(w.Op.Loop, this.prefixed), w.withForwardLabels(dispatch, pieces), w.END];
  }

  private labelOf(opcode: number): w.Label {
    const { templates, choosers } = this;
    if (SEGMENT_PREFIXES.includes(opcode)) return share(choosers, "segment", () => this.overrideSegment());
    if (REPEAT_PREFIXES.includes(opcode)) return share(choosers, `${opcode}`, () => this.repeat(opcode));
    if (opcode < ARITHMETIC_END && (opcode & 7) < ARITHMETIC_FORMS) {
      return share(this.readers, `arithmetic ${opcode & 7}`, () => {
        const members = Array.from({ length: 8 }, (_, row) => templates.of(8 * row + (opcode & 7))[0]);
        return this.readAndChoose(members, w.shr(OPCODE, 3));
      });
    }
    const members = templates.of(opcode);
    const labels = members.map((member) => member && this.readerOf(member, members));
    const [first = this.ways.interpret, ...others] = new Set(labels.filter((label) => label !== undefined));
    if (others.length === 0) return first;
    const targets = labels.map((label) => label ?? this.ways.interpret);
    return share(choosers, `${opcode}`, () => [MODRM.set(w.load(1, 0, PC)), w.branchTable(REG_FIELD, targets)]);
  }

  /** A second such prefix is left to the interpreter, which knows how long an instruction may be. */
  private overrideSegment(): Code {
    return [
      w.branchIf(w.notEqual(SEGMENT, NO_OVERRIDE), this.ways.interpret),
      SEGMENT.set(w.and(w.shr(OPCODE, 3), 3)),
      w.branch(this.prefixed),
    ];
  }

  private repeat(prefix: number): Code {
    const labels = Array.from({ length: STRINGS.count }, (_, index) => {
      const [member] = this.templates.of(STRINGS.first + index, prefix);
      return member?.operands.length === 1 ? this.readerOf(member, [member]) : this.ways.interpret;
    });
    return [take(OPCODE, 1), w.branchTable(w.sub(OPCODE, STRINGS.first), [...labels, this.ways.interpret])];
  }

  /** The code for those members of a group whose operands are like this one's. */
  private readerOf({ operands }: Template, group: readonly (Template | undefined)[]): w.Label {
    const forms = operands.join();
    const members = group.map((member) => (member?.operands.join() === forms ? member : undefined));
    const key = forms + members.map((member) => member?.key).join(" ");
    return share(this.readers, key, () => this.readAndChoose(members, REG_FIELD));
  }

  private readAndChoose(members: readonly (Template | undefined)[], choice: Code): Code {
    const labels = members.map((member) => (member ? this.handlerOf(member) : this.ways.interpret));
    const read = this.reader.read(members.find((member) => member) as Template);
    return [read, labels.length === 1 ? w.branch(labels[0]) : w.branchTable(choice, labels)];
  }

  private handlerOf(template: Template): w.Label {
    return share(this.handlers, template.key, () => new HandlerBuilder(this.target, this.ways, template).build());
  }
}

function share(pieces: Map<string, Piece>, key: string, write: () => Code): w.Label {
  const piece = pieces.get(key) ?? { label: new w.Label(), code: write() };
  pieces.set(key, piece);
  return piece.label;
}
