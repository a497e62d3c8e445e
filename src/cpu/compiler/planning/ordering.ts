import { Step } from "./step.js";

/** The most steps that are copied to keep one entry out of a loop. */
const LONGEST_COPY = 40;

/**
 * Puts steps in an order in which only loops jump backwards, and marks the entries: those asked for, and the heads of
 * loops. An entry in the middle of a loop would make it slow, so it gets its own copy of the way to the loop's head.
 */
export function orderSteps(steps: readonly Step[], entries: readonly Step[]): Step[] {
  // Coming at a loop from outside, or else from its lowest address, finds the head that its author meant.
  const starts = [...steps].sort(
    (a, b) => +(a.predecessors.length > 0) - +(b.predecessors.length > 0) || a.place - b.place,
  );
  const first = inReversePostorder(starts);
  const isInLoop = markLoops(first);
  const asked = [...new Set(entries)].filter((step) => !step.isEntry);
  for (const step of asked) step.isEntry = !isInLoop[step.position];
  for (const step of asked) if (!step.isEntry) starts.push(copyWayToHead(step) ?? step);
  for (const step of starts.slice(steps.length)) step.isEntry = true;

  const ordered = starts.length > steps.length ? inReversePostorder(starts) : first;
  for (const step of ordered.toReversed()) {
    const onward = step.successors.map(({ position, ticksNeeded }) => (position > step.position ? ticksNeeded : 1));
    step.ticksNeeded = 1 + Math.max(1, ...onward);
  }
  return ordered;
}

/** Makes entries of the targets of backward jumps, and tells by position which steps such a jump passes over. */
function markLoops(ordered: readonly Step[]): boolean[] {
  let loopEnd = -1;
  return ordered.map((step) => {
    for (const { position } of step.predecessors) {
      if (position < step.position) continue;
      step.isEntry = true;
      loopEnd = Math.max(loopEnd, position);
    }
    return step.position <= loopEnd;
  });
}

function copyWayToHead(start: Step): Step | undefined {
  const way = new Set([start]);
  for (const step of way) {
    if (way.size > LONGEST_COPY) return undefined;
    for (const successor of step.successors) if (!successor.isEntry) way.add(successor);
  }
  const copies = new Map<Step, Step>();
  for (const step of way) copies.set(step, new Step(step.place, step.instruction, step.isTranslated, step.isOftenSlow));
  for (const [step, copy] of copies)
    for (const successor of step.successors) copy.leadTo(copies.get(successor) ?? successor);
  return copies.get(start);
}

function inReversePostorder(starts: readonly Step[]): Step[] {
  const finished: Step[] = [];
  const seen = new Set<Step>();
  for (const start of starts) {
    const path = seen.has(start) ? [] : [start];
    while (path.length > 0) {
      const step = path[path.length - 1];
      seen.add(step);
      // What is visited first is placed last, and code further on in memory is more often past the end of a loop.
      let next: Step | undefined;
      for (const successor of step.successors) {
        if (!seen.has(successor) && (!next || successor.ip > next.ip)) next = successor;
      }
      if (next) path.push(next);
      else finished.push(path.pop() as Step);
    }
  }
  finished.reverse().forEach((step, position) => (step.position = position));
  return finished;
}
