import { Segment } from "../instruction.js";
import { SEGMENT_COUNT } from "../register-file.js";
import { Arrival } from "./baseline/baseline.js";
import { Entry, Exit, Field, PLAIN_PAGE_COUNT, PLAIN_PAGE_SHIFT, type SharedState } from "./shared-state.js";
import * as w from "./wasm/code.js";
import type { Code } from "./wasm/code.js";
import type { ModuleDescription } from "./wasm/encoder.js";

/** In the table of functions. The other slots hold regions. */
export const BASELINE_SLOT = 0;

/** The linker's parameter: what it may run. */
export const enum Route {
  Any,
  OneRegion,
  Baseline,
}

/** The function that calls one region after another, and the baseline between them, until the host is needed. */
export function describeLinker(state: SharedState): ModuleDescription {
  const [route, exit, scratch, slot, entry, arrival] = [0, 1, 2, 3, 4, 5].map((index) => new w.Local(index));
  const reaches = Array.from({ length: SEGMENT_COUNT }, (_, segment) => {
    const page = w.shr(state.base(segment), PLAIN_PAGE_SHIFT);
    const knownPage = w.select(w.below(page, PLAIN_PAGE_COUNT), page, PLAIN_PAGE_COUNT);
    return state.updateReach(segment, state.base(segment), knownPage, scratch);
  });
  const baseline = (why: Code): Code => w.apply(w.Op.CallIndirect, why, BASELINE_SLOT);
  const again = new w.Label();
  const runRegion = [
    w.when(w.not(state.get(Field.Fuel)), w.returns(Exit.Jump)),
    state.set(Field.Fuel, w.sub(state.get(Field.Fuel), 1)),
    exit.set(w.apply(w.Op.CallIndirect, entry, slot)),
    w.when(route, w.returns(exit)),
    arrival.set(Arrival.FromRegion),
    w.branchIf(w.equal(exit, Exit.Jump), again),
    w.when(w.equal(exit, Exit.Budget), w.returns(baseline(Arrival.Finishing))),
    w.returns(exit),
  ];
  const body = [
    reaches,
    w.when(w.equal(route, Route.Baseline), w.returns(baseline(Arrival.Finishing))),
    w.open(w.Op.Loop, again),
    scratch.set(state.entryAt(w.add(state.base(Segment.CS), state.get(Field.Ip)), true)),
    slot.set(state.slotOf(scratch)),
    entry.set(state.entryNumber(scratch, state.selector(Segment.CS), slot)),
    w.when(w.select(slot, w.below(entry, Entry.MostPerRegion), 0), runRegion),
    w.when(w.equal(exit, Exit.Warm), w.returns(exit)),
    exit.set(baseline(arrival)),
    w.branchIf(w.equal(exit, Exit.Warm), again),
    w.END,
    w.returns(exit),
  ];
  return { body, functions: [], importsTable: true };
}
