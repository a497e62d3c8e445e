import type { Target } from "../builder.js";
import * as w from "../wasm/code.js";
import type { Code } from "../wasm/code.js";
import { HandlerBuilder, type Ways } from "./handler-builder.js";
import { MODRM, OPCODE, PC } from "./locals.js";
import { OperandReader, REG_FIELD, take } from "./operand-reader.js";
import { Choice, FIRST_STRING_OPCODE, type Family, type Template } from "./templates.js";

export interface Piece {
  readonly label: w.Label;
  readonly code: Code;
}

/** Writes the way from opcodes, through the reading of their operands, to their handlers, within one function. */
export class Dispatcher {
  private readonly reader: OperandReader;
  private readonly choosers = new Map<string, Piece>();
  private readonly readers = new Map<string, Piece>();
  private readonly handlers = new Map<string, Piece>();

  constructor(
    private readonly target: Target,
    private readonly ways: Ways,
  ) {
    this.reader = new OperandReader(target, ways);
  }

  /** In an order in which only forward branches lead from one to the next. */
  get pieces(): Piece[] {
    return [...this.choosers.values(), ...this.readers.values(), ...this.handlers.values()];
  }

  /** Where to branch with one of the family's opcodes in `OPCODE`, and `PC` behind it. */
  labelOf({ key, members, choice }: Family): w.Label {
    const { interpret } = this.ways;
    if (choice === Choice.NextOpcode) {
      const labels = members.map((member) => (member ? this.readerOf([member], 0) : interpret));
      const choose = w.branchTable(w.sub(OPCODE, FIRST_STRING_OPCODE), [...labels, interpret]);
      return share(this.choosers, key, () => [take(OPCODE, 1), choose]);
    }
    const selector = choice === Choice.Row ? w.shr(OPCODE, 3) : REG_FIELD;
    const labels = members.map((member) => (member ? this.readerOf(readAlike(member, members), selector) : interpret));
    const [first = interpret, ...others] = new Set(labels.filter((label) => label !== interpret));
    if (others.length === 0) return first;
    return share(this.choosers, key, () => [MODRM.set(w.load(1, 0, PC)), w.branchTable(REG_FIELD, labels)]);
  }

  private readerOf(members: Family["members"], selector: Code): w.Label {
    const model = members.find((member) => member) as Template;
    return share(this.readers, `${model.operands} ${members.map((member) => member?.key)}`, () => {
      const labels = members.map((member) => (member ? this.handlerOf(member) : this.ways.interpret));
      return [this.reader.read(model), labels.length === 1 ? w.branch(labels[0]) : w.branchTable(selector, labels)];
    });
  }

  private handlerOf(template: Template): w.Label {
    return share(this.handlers, template.key, () => new HandlerBuilder(this.target, this.ways, template).build());
  }
}

/** The members whose operands are encoded as this one's are. */
function readAlike({ operands }: Template, members: Family["members"]): Family["members"] {
  return members.map((member) => (member?.operands.join() === operands.join() ? member : undefined));
}

function share(pieces: Map<string, Piece>, key: string, write: () => Code): w.Label {
  const piece = pieces.get(key) ?? { label: new w.Label(), code: write() };
  pieces.set(key, piece);
  return piece.label;
}
