import { Operand, Register } from "../instruction.js";
import { BlockBuilder } from "./block-builder.js";
import { FLAGS_BIT, formBlocks, spreadNeeds, type Block } from "./planning/blocks.js";
import type { Target } from "./builder.js";
import type { Step } from "./planning/step.js";
import { RegionExits } from "./region-exits.js";
import { BUDGET, ENTRY, REGISTERS } from "./locals.js";
import { Exit, Field } from "./shared-state.js";
import { translate } from "./translate/translations.js";
import * as w from "./wasm/code.js";
import type { Code } from "./wasm/code.js";
import type { ModuleDescription } from "./wasm/encoder.js";

/**
 * Makes one function of a region. A dispatcher at its top leads to each entry, which loads the registers that are
 * needed from there on. The blocks follow in order, so that most jumps are plain forward branches.
 */
export function buildRegion(
  { cpu, state, flagStates }: Target,
  steps: readonly Step[],
  slot: number,
): ModuleDescription {
  const { blocks, blockAt } = formBlocks(steps);
  const entries = steps.filter((step) => step.isEntry);
  const exits = new RegionExits(cpu, state, flagStates, slot, entries, blockAt, wideRegistersIn(steps));
  for (const block of blocks) {
    const builder = new BlockBuilder(exits, block);
    for (const step of block.steps) {
      builder.begin(step);
      if (step.isTranslated) translate(builder);
      else builder.emit(builder.giveUp(Exit.Jump));
    }
    block.code = builder.finish();
  }
  spreadNeeds(blocks);

  const stubs = entries.map((step) => ({ label: new w.Label(), code: enter(exits, blockAt[step.position]) }));
  const dispatcher = w.branchTable(ENTRY, [...stubs.map(({ label }) => label), exits.elsewhere]);
  const body = [
    BUDGET.set(state.get(Field.Remaining)),
    exits.surround(w.withForwardLabels(w.withForwardLabels(dispatcher, stubs), nestLoops(blocks))),
  ];
  return { body, functions: exits.hostCalls };
}

function enter(exits: RegionExits, block: Block): Code {
  const { ticksNeeded, ip } = block.first;
  const code = [];
  for (let register = 0; 1 << register < FLAGS_BIT; register++) {
    if (!(block.needs & (1 << register))) continue;
    code.push(REGISTERS[register].set(w.load(exits.sizeOf(register), exits.state.registerAddress(register))));
  }
  const departure = exits.depart(exits.flagStates.stored, Exit.Budget, ip, 0);
  return w.when(w.not(w.less(BUDGET, ticksNeeded)), [code, w.branch(block.label)], departure);
}

function nestLoops(blocks: readonly Block[]): { label: w.Label; code: Code }[] {
  const pieces = [];
  for (let index = 0; index < blocks.length; index++) {
    const { label, code, loop } = blocks[index];
    if (loop) {
      const body = w.withForwardLabels(code, blocks.slice(index + 1, loop.last.index + 1));
      pieces.push({ label, code: [w.open(w.Op.Loop, loop.label), body, w.END] });
      index = loop.last.index;
    } else {
      pieces.push({ label, code });
    }
  }
  return pieces;
}

/** A bit for each register whose upper half the region may use. The locals of the others hold only the lower half. */
function wideRegistersIn(steps: readonly Step[]): number {
  const implied = (...registers: Register[]): number => registers.reduce((bits, each) => bits | (1 << each), 0);
  let wide = 0;
  for (const { instruction, isTranslated } of steps) {
    const { operation, size, addressMask, destination, source, base, index } = instruction;
    if (!isTranslated || (size < 4 && addressMask === 0xffff)) continue;
    for (const operand of [destination, source]) if ((operand & ~7) === Operand.Dword) wide |= 1 << (operand & 7);
    if (size === 4 && source === Operand.None) wide |= implied(Register.AX, Register.DX);
    if (size === 4 && (operation === "pusha" || operation === "popa")) wide = ~0;
    if (addressMask !== 0xffff) wide |= implied(base, index, Register.CX, Register.SI, Register.DI);
  }
  return wide;
}
