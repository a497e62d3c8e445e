import { VideoWindow } from "../../bus/memory.js";
import {
  EVERY_PLANE,
  GRAPHICS_WIDTHS,
  GraphicsRegister,
  Path,
  PathOperation,
  SPREAD_TO_PLANES,
} from "../../bus/planar-path.js";
import * as w from "./wasm/code.js";
import type { Code } from "./wasm/code.js";
import type { ModuleDescription } from "./wasm/encoder.js";

const SEQUENCER_PORT = 0x3c4;
const GRAPHICS_PORT = 0x3ce;
const MAP_MASK_REGISTER = 2;
/** The bits of the mode register that concern more than the path. */
const ADDRESSING_MODE_BITS = 0x70;

const [PLACE, SIZE, VALUE, CELL, DATA, MASK, INDEX] = [0, 1, 2, 3, 4, 5, 6].map((index) => new w.Local(index));

const planeMask = (bits: Code): Code => w.mul(w.and(w.mul(w.and(bits, 0xf), SPREAD_TO_PLANES), EVERY_PLANE), 0xff);
const blend = (old: Code, fresh: Code, mask: Code): Code => w.xor(old, w.and(w.xor(old, fresh), mask));

/**
 * Stand-ins for three of the host's calls, which do a VGA's planar accesses and the register writes that go with them
 * as `Path` describes, and pass everything else on to the host.
 */
export class PlanarCalls {
  constructor(private readonly pathAddress: number) {}

  describe(name: "load" | "store" | "out"): ModuleDescription {
    const host = new w.Label();
    const body = [w.open(w.Op.Block, host), this[name](host), w.END, w.returns(w.call(0, PLACE, SIZE, VALUE))];
    return { body, locals: [{ count: 4, type: w.Type.Int32 }], functions: [name], isHostCall: true };
  }

  private get(field: Path): Code {
    return w.load(4, this.pathAddress + 4 * field);
  }

  private set(field: Path, value: Code): Code {
    return w.store(4, this.pathAddress + 4 * field, 0, value);
  }

  /** Runs `body` for the cell of each byte of the access, with `INDEX` counting its bits. */
  private forEachCell(host: w.Label, body: Code): Code {
    const again = new w.Label();
    const offset = w.sub(PLACE, VideoWindow.Start);
    const size = this.get(Path.PlanarSize);
    return [
      w.branchIf(w.notBelow(offset, size), host),
      w.branchIf(w.below(size, w.add(offset, SIZE)), host),
      CELL.set(w.add(this.get(Path.FirstCell), w.shl(offset, 2))),
      w.open(w.Op.Loop, again),
      body,
      CELL.set(w.add(CELL, 4)),
      INDEX.set(w.add(INDEX, 8)),
      w.branchIf(w.below(INDEX, w.shl(SIZE, 3)), again),
      w.END,
    ];
  }

  private load(host: w.Label): Code {
    const differences = w.and(w.xor(DATA, this.get(Path.ColourCompare)), this.get(Path.ColourCare));
    const compare = [
      DATA.set(differences),
      DATA.set(w.or(DATA, w.shr(DATA, 16))),
      DATA.set(w.invert(w.or(DATA, w.shr(DATA, 8)))),
    ];
    const readCell = [
      DATA.set(w.load(4, 0, CELL)),
      this.set(Path.Latches, DATA),
      w.when(this.get(Path.ReadMode), compare, DATA.set(w.shr(DATA, w.shl(this.get(Path.ReadPlane), 3)))),
      MASK.set(w.or(MASK, w.shl(w.cut(DATA, 1), INDEX))),
    ];
    return [this.forEachCell(host, readCell), w.returns(MASK)];
  }

  private store(host: w.Label): Code {
    const byte = w.cut(w.shr(VALUE, INDEX), 1);
    const [mode, latches, operation] = [Path.WriteMode, Path.Latches, Path.Operation].map((field) => this.get(field));
    const rotated = w.apply(w.Op.RotateRight, w.mul(byte, EVERY_PLANE), this.get(Path.Rotation));
    const combine = (wanted: PathOperation, result: Code): Code => w.when(w.equal(operation, wanted), DATA.set(result));
    const old = w.load(4, 0, CELL);
    const writeCell = [
      MASK.set(w.select(w.equal(mode, 1), 0, this.get(Path.BitMask))),
      w.when(
        w.below(mode, 2),
        DATA.set(blend(rotated, this.get(Path.SetReset), this.get(Path.EnableSetReset))),
        w.when(w.equal(mode, 2), DATA.set(planeMask(byte)), [
          DATA.set(this.get(Path.SetReset)),
          MASK.set(w.and(MASK, rotated)),
        ]),
      ),
      w.when(operation, [
        combine(PathOperation.And, w.and(DATA, latches)),
        combine(PathOperation.Or, w.or(DATA, latches)),
        combine(PathOperation.Xor, w.xor(DATA, latches)),
      ]),
      DATA.set(w.and(w.xor(old, blend(latches, DATA, MASK)), this.get(Path.MapMask))),
      this.set(Path.Changed, w.or(this.get(Path.Changed), DATA)),
      w.store(4, 0, CELL, w.xor(old, DATA)),
    ];
    return [w.branchIf(this.get(Path.Watched), host), this.forEachCell(host, writeCell), w.returns(0)];
  }

  private out(host: w.Label): Code {
    const mapMask = this.register(Path.Sequencer, MAP_MASK_REGISTER, 0xf, this.set(Path.MapMask, planeMask(DATA)));
    const graphics = (register: GraphicsRegister, ...effects: Code[]): Code =>
      this.register(Path.Graphics, register, GRAPHICS_WIDTHS[register], effects);
    const oldMode = w.load(1, this.pathAddress + 4 * Path.Graphics + 1 + GraphicsRegister.Mode);
    return [
      w.branchIf(w.not(this.get(Path.PlanarSize)), host),
      this.chip(Path.Sequencer, SEQUENCER_PORT, host, mapMask),
      this.chip(Path.Graphics, GRAPHICS_PORT, host, [
        graphics(GraphicsRegister.BitMask, this.set(Path.BitMask, w.mul(DATA, EVERY_PLANE))),
        graphics(GraphicsRegister.ReadMap, this.set(Path.ReadPlane, DATA)),
        graphics(GraphicsRegister.SetReset, this.set(Path.SetReset, planeMask(DATA))),
        graphics(GraphicsRegister.EnableSetReset, this.set(Path.EnableSetReset, planeMask(DATA))),
        graphics(
          GraphicsRegister.DataRotate,
          this.set(Path.Rotation, w.and(DATA, 7)),
          this.set(Path.Operation, w.shr(DATA, 3)),
        ),
        graphics(
          GraphicsRegister.Mode,
          w.branchIf(w.and(w.xor(DATA, oldMode), ADDRESSING_MODE_BITS), host),
          this.set(Path.WriteMode, w.and(DATA, 3)),
          this.set(Path.ReadMode, w.bit(DATA, 3)),
        ),
      ]),
    ];
  }

  /** Takes a write to a chip's index, its data, or both at once, and leaves them in `INDEX` and `DATA`. */
  private chip(chip: Path, port: number, host: w.Label, registers: Code): Code {
    const index = this.pathAddress + 4 * chip;
    const toIndexPort = [
      w.store(1, index, 0, VALUE),
      w.when(w.equal(SIZE, 1), w.returns(0)),
      DATA.set(w.shr(VALUE, 8)),
    ];
    return w.when(w.equal(w.and(PLACE, ~1), port), [
      w.branchIf(w.below(2, w.add(w.and(PLACE, 1), SIZE)), host),
      w.when(w.and(PLACE, 1), DATA.set(VALUE), toIndexPort),
      INDEX.set(w.load(1, index)),
      registers,
    ]);
  }

  private register(chip: Path, register: number, width: number, effects: Code): Code {
    const keep = w.store(1, this.pathAddress + 4 * chip + 1 + register, 0, DATA);
    return w.when(w.equal(INDEX, register), [DATA.set(w.and(DATA, width)), effects, keep, w.returns(0)]);
  }
}
