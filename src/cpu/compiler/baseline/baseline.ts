import { Segment } from "../../instruction.js";
import type { Target } from "../builder.js";
import { BUDGET, DEPARTURE, ENTRY, localsAfter } from "../locals.js";
import { Exit, Field, Heat, PLAIN_PAGE_SHIFT } from "../shared-state.js";
import * as w from "../wasm/code.js";
import type { Code } from "../wasm/code.js";
import { Signature, type ModuleDescription } from "../wasm/encoder.js";
import { Dispatcher, type Piece } from "./dispatcher.js";
import { LONGEST, NO_OVERRIDE, Ways } from "./handler-builder.js";
import { CODE_BASE, LAST_START, LIMIT, OPCODE, PC, SCRATCH, SEGMENT, START } from "./locals.js";
import { addressingModes, take } from "./operand-reader.js";
import { Templates, type Family } from "./templates.js";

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
/** A handler in a function of its own returns PC, and above it the number of its way out. */
const WAY_SHIFT = 24;

/**
 * What is commonest in compiled and hand-written code. Only this is done in the main function, because a JavaScript
 * engine optimises a whole function at a time, and Node cannot exit while it does.
 */
// prettier-ignore
const INLINE: readonly string[] = [
  "mov Ev,Gv", "mov Gv,Ev", "mov Gb,Eb", "mov Zv,Iv", "mov eAX,Ov", "push Zv", "pop Zv", "inc Zv", "dec Zv",
  "add Gv,Ev", "add Ev,Is", "j Jb", "jmp Jb", "jmp Jv", "call Jv", "ret ",
];

/**
 * Describes an interpreter in WebAssembly, made from the same translations as regions are. It decodes straight from
 * RAM, so code that runs only a few times costs nothing beyond those runs, and it counts them in the heat table. It
 * stops at the entry of a region, and where a jump leads to a warm instruction.
 */
export function describeBaseline(target: Target): ModuleDescription {
  const templates = new Templates(target.cpu.traits);
  const families = Array.from({ length: OPCODE_COUNT }, (_, opcode) => templates.familyOf(opcode));
  const outlined = new Map(families.map((family) => [keyWhenOutlined(family), family]));
  const keys = [...outlined.keys()];
  return {
    body: mainLoop(target, families),
    locals: localsAfter(1),
    functions: [],
    subroutines: {
      bodies: [...outlined].map(([key, family]) => (key ? subroutine(target, family) : w.NOTHING)),
      locals: localsAfter(3),
      table: families.map((family) => keys.indexOf(keyWhenOutlined(family))),
    },
    data: addressingModes(templates),
  };
}

function isInline({ members: [first] }: Family): boolean {
  return INLINE.includes(`${first?.instruction.operation} ${first?.operands}`);
}

function keyWhenOutlined(family: Family): string {
  return isInline(family) ? "" : family.key;
}

function mainLoop(target: Target, families: readonly Family[]): Code {
  const { state } = target;
  const ways = new Ways();
  const [spent, stopped] = [new w.Label(), new w.Label()];
  const locateCode = [
    CODE_BASE.set(state.base(Segment.CS)),
    state.updateReach(Segment.CS, CODE_BASE, w.shr(CODE_BASE, PLAIN_PAGE_SHIFT), SCRATCH),
    LAST_START.set(w.add(CODE_BASE, w.sub(w.min(state.reach(Segment.CS), 0xffff), LONGEST))),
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
    [begin, dispatch(target, ways, families)],
    [
      { label: ways.jumpedFar, code: locateCode },
      { label: ways.jumped, code: [LIMIT.set(state.get(Field.WarmHeat)), w.branch(ways.next)] },
    ],
  );
  const leave = (label: w.Label, exit: Exit): Piece => ({
    label,
    code: [state.set(Field.Ip, w.sub(START, CODE_BASE)), state.set(Field.Remaining, w.add(BUDGET, 1)), w.returns(exit)],
  });
  return [
    BUDGET.set(state.get(Field.Remaining)),
    locateCode,
    LIMIT.set(Heat.Entry),
    w.when(w.equal(ENTRY, Arrival.FromRegion), [
      LIMIT.set(state.get(Field.WarmHeat)),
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
}

function dispatch(target: Target, ways: Ways, families: readonly Family[]): Code {
  const dispatcher = new Dispatcher(target, ways);
  const [prefixed, prefix, outlined] = [new w.Label(), new w.Label(), new w.Label()];
  const labels = families.map((family, opcode) => {
    if (SEGMENT_PREFIXES.includes(opcode)) return prefix;
    return isInline(family) ? dispatcher.labelOf(family) : outlined;
  });
  // A second such prefix is left to the interpreter, which knows how long an instruction may be.
  const overrideSegment = [
    w.branchIf(w.notEqual(SEGMENT, NO_OVERRIDE), ways.interpret),
    SEGMENT.set(w.and(w.shr(OPCODE, 3), 3)),
    w.branch(prefixed),
  ];
  const callSubroutine = [
    SCRATCH.set(w.apply(w.Op.CallIndirect, [PC, BUDGET, SEGMENT], OPCODE, Signature.ThreeIntegers)),
    BUDGET.set(target.state.get(Field.Remaining)),
    PC.set(w.and(SCRATCH, (1 << WAY_SHIFT) - 1)),
    w.branchIf(w.equal(PC, SCRATCH), ways.next),
    w.branchTable(w.shr(SCRATCH, WAY_SHIFT), ways.all),
  ];
  const pieces = [
    { label: prefix, code: overrideSegment },
    { label: outlined, code: callSubroutine },
  ];
  const choose = [take(OPCODE, 1), w.branchTable(OPCODE, labels)];
  return [w.open(w.Op.Loop, prefixed), w.withForwardLabels(choose, [...pieces, ...dispatcher.pieces]), w.END];
}

function subroutine(target: Target, family: Family): Code {
  const { state } = target;
  const ways = new Ways();
  const dispatcher = new Dispatcher(target, ways);
  // The parameters arrive in the first three locals, of which the second is `BUDGET`.
  const begin = [
    PC.set(ENTRY),
    SEGMENT.set(DEPARTURE),
    OPCODE.set(w.load(1, 0, w.sub(PC, 1))),
    START.set(w.sub(w.sub(PC, 1), w.notEqual(SEGMENT, NO_OVERRIDE))),
    CODE_BASE.set(state.base(Segment.CS)),
    w.branch(dispatcher.labelOf(family)),
  ];
  const end = new w.Label();
  const returns = ways.all.map((label, way) => ({ label, code: [PC.set(w.or(PC, way << WAY_SHIFT)), w.branch(end)] }));
  const code = [state.set(Field.Remaining, BUDGET), w.returns(PC)];
  return w.withForwardLabels(begin, [...dispatcher.pieces, ...returns, { label: end, code }]);
}
