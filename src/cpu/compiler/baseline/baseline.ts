import { Segment } from "../../instruction.js";
import type { Target } from "../builder.js";
import { BUDGET, ENTRY } from "../locals.js";
import { Exit, Field, Heat, PLAIN_PAGE_SHIFT } from "../shared-state.js";
import * as w from "../wasm/code.js";
import type { Code } from "../wasm/code.js";
import { Signature, type ModuleDescription } from "../wasm/encoder.js";
import { isCommon } from "./common-forms.js";
import { HandlerBuilder, LONGEST, START, Ways } from "./handler-builder.js";
import { HANDLER_PARAMETERS, HEAD, OVERRIDE, PC, SCRATCH } from "./locals.js";
import { addressingModes, BYTE_VALUES, handlerNumberOf, MODES_SIZE, packHandlerNumbers } from "./tables.js";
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

/** Leaving a region and coming back costs as much as this many runs of a block. */
const COST_OF_LEAVING = 2;
const NEVER_STOPS = -1;
const SEGMENT_PREFIXES = [0x26, 0x2e, 0x36, 0x3e];
/** A handler in a function of its own returns PC, and above it the number of its way out. */
const WAY_SHIFT = 24;

/** The handlers' numbers. The common templates follow, and then the rare ones. */
const enum Handler {
  Interpret,
  SegmentPrefix,
  FirstTemplate,
}

/**
 * Describes an interpreter in WebAssembly, made from the same translations as regions are. The first two bytes of an
 * instruction choose its handler, straight from RAM, so code costs nothing beyond its runs, however often it is loaded
 * or changed. It counts the runs of each block in the heat table, and stops at one that is warm or a region's entry.
 */
export function describeBaseline(target: Target): ModuleDescription {
  const templates = new Templates(target.cpu.traits);
  const byHead = Array.from({ length: BYTE_VALUES ** 2 }, (_, head) => templates.of(head & 0xff, head >> 8));
  const all = [...new Set(byHead)].filter((template) => template !== undefined);
  const [common, rare] = [all.filter(isCommon), all.filter((template) => !isCommon(template))];
  const numbers = new Map<Template | undefined, number>(
    [...common, ...rare].map((template, index) => [template, Handler.FirstTemplate + index]),
  );
  const numberOf = (first: number, second: number): number =>
    SEGMENT_PREFIXES.includes(first)
      ? Handler.SegmentPrefix
      : (numbers.get(byHead[first | (second << 8)]) ?? Handler.Interpret);
  return {
    body: mainLoop(target, common),
    functions: [],
    subroutines: rare.map((template) => subroutine(target, template)),
    data: [addressingModes(templates), ...packHandlerNumbers(numberOf)],
  };
}

// Only PC, BUDGET and OVERRIDE last from one instruction to the next, and none lasts across a call. That is what keeps
// them in the host's registers.
function mainLoop(target: Target, common: readonly Template[]): Code {
  const { state } = target;
  const ways = new Ways();
  const [spent, stopped] = [new w.Label(), new w.Label()];
  const codeBase = state.base(Segment.CS);
  const locateCode = [
    state.updateReach(Segment.CS, codeBase, w.shr(codeBase, PLAIN_PAGE_SHIFT), SCRATCH),
    state.set(Field.LastStart, w.add(codeBase, w.sub(w.min(state.reach(Segment.CS), 0xffff), LONGEST))),
    PC.set(w.add(codeBase, state.get(Field.Ip))),
  ];
  const count = (runs: number): Code => state.setHeat(PC, w.add(state.heatAt(PC), runs * Heat.Run));
  const enterBlock = [
    OVERRIDE.set(0),
    w.branchIf(w.notBelow(state.heatAt(PC), state.get(Field.StopHeat)), stopped),
    count(1),
  ];
  const instruction = [
    BUDGET.set(w.sub(BUDGET, 1)),
    w.branchIf(w.less(BUDGET, 0), spent),
    w.branchIf(w.less(state.get(Field.LastStart), PC), ways.interpret),
    dispatch(target, ways, common),
  ];
  const loop = w.withForwardLabels(instruction, [
    { label: ways.jumpedFar, code: locateCode },
    { label: ways.jumped, code: [enterBlock, w.branch(ways.next)] },
  ]);
  const leave = (exit: Exit, refund: number): Code => [
    state.set(Field.Ip, w.sub(PC, codeBase)),
    state.set(Field.Remaining, w.add(BUDGET, refund)),
    w.returns(exit),
  ];
  const arrive = [
    state.set(Field.StopHeat, w.select(w.equal(ENTRY, Arrival.Finishing), NEVER_STOPS, state.get(Field.WarmHeat))),
    BUDGET.set(state.get(Field.Remaining)),
    w.when(
      w.equal(ENTRY, Arrival.FromRegion),
      [locateCode, count(COST_OF_LEAVING), enterBlock],
      [locateCode, count(1)],
    ),
  ];
  return w.withForwardLabels(
    [arrive, w.open(w.Op.Loop, ways.next), loop, w.END],
    [
      { label: spent, code: leave(Exit.Budget, 1) },
      { label: stopped, code: leave(Exit.Warm, 0) },
      { label: ways.interpret, code: [PC.set(START), count(1), leave(Exit.Interpret, 1)] },
      { label: ways.slow, code: [PC.set(START), count(1), leave(Exit.Slow, 1)] },
    ],
  );
}

function dispatch(target: Target, ways: Ways, common: readonly Template[]): Code {
  // A second such prefix is left to the interpreter, which knows how long an instruction may be.
  const prefix = {
    label: new w.Label(),
    code: [
      w.branchIf(OVERRIDE, ways.interpret),
      OVERRIDE.set(w.mul(w.add(w.and(w.shr(HEAD, 3), 3), 1), MODES_SIZE)),
      PC.set(w.add(PC, 1)),
      BUDGET.set(w.add(BUDGET, 1)),
      w.branch(ways.next),
    ],
  };
  const handlers = common.map((template) => ({
    label: new w.Label(),
    code: new HandlerBuilder(target, ways, template).build(),
  }));
  const rareNumber = w.sub(SCRATCH, Handler.FirstTemplate + common.length);
  const callRare = {
    label: new w.Label(),
    code: [
      SCRATCH.set(w.apply(w.Op.CallIndirect, HANDLER_PARAMETERS, rareNumber, Signature.ThreeIntegers)),
      BUDGET.set(target.state.get(Field.Remaining)),
      OVERRIDE.set(0),
      PC.set(w.and(SCRATCH, (1 << WAY_SHIFT) - 1)),
      w.branchIf(w.equal(PC, SCRATCH), ways.next),
      w.branchTable(w.shr(SCRATCH, WAY_SHIFT), ways.all),
    ],
  };
  const pieces = [prefix, ...handlers, callRare];
  const choose = [
    HEAD.set(w.load(2, 0, PC)),
    SCRATCH.set(handlerNumberOf(HEAD)),
    w.branchTable(SCRATCH, [ways.interpret, ...pieces.map(({ label }) => label)]),
  ];
  return w.withForwardLabels(choose, pieces);
}

function subroutine(target: Target, template: Template): Code {
  const ways = new Ways();
  const handler = [HEAD.set(w.load(2, 0, PC)), new HandlerBuilder(target, ways, template).build()];
  const returns = ways.all.map((label, way) => ({
    label,
    code: [
      target.state.set(Field.Remaining, BUDGET),
      w.returns(w.or(label === ways.interpret || label === ways.slow ? START : PC, way << WAY_SHIFT)),
    ],
  }));
  return w.withForwardLabels(handler, returns);
}
