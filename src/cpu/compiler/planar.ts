import { VideoWindow } from "../../bus/memory.js";
import {
  EVERY_PLANE,
  GRAPHICS_WIDTHS,
  GraphicsRegister,
  Path,
  PathOperation,
  SPREAD_TO_PLANES,
} from "../../bus/planar-path.js";
import { Transfer } from "./shared-state.js";
import * as w from "./wasm/code.js";
import type { Code } from "./wasm/code.js";
import type { ModuleDescription } from "./wasm/encoder.js";

const SEQUENCER_PORT = 0x3c4;
const GRAPHICS_PORT = 0x3ce;
const MAP_MASK_REGISTER = 2;
/** The bits of the mode register that concern more than the path. */
const ADDRESSING_MODE_BITS = 0x70;

const LOCALS = Array.from({ length: 11 }, (_, index) => new w.Local(index));
const [PLACE, SIZE, VALUE, CELL, DATA, MASK, INDEX, FROM, DETAILS, END, CHANGES] = LOCALS;
const BYTE_OF_VALUE = w.cut(w.shr(VALUE, INDEX), 1);
const NAMES = ["load", "store", "out", "transfer"] as const;
type PlanarCall = (typeof NAMES)[number];

export function isPlanarCall(name: string): name is PlanarCall {
  return NAMES.some((each) => each === name);
}

const planeMask = (bits: Code): Code => w.mul(w.and(w.mul(w.and(bits, 0xf), SPREAD_TO_PLANES), EVERY_PLANE), 0xff);
const blend = (old: Code, fresh: Code, mask: Code): Code => w.xor(old, w.and(w.xor(old, fresh), mask));

/**
 * Stand-ins for some of the host's calls, which do a VGA's planar accesses and the register writes that go with them
 * as `Path` describes, and pass everything else on to the host.
 */
export class PlanarCalls {
  constructor(private readonly pathAddress: number) {}

  describe(name: PlanarCall): ModuleDescription {
    const host = new w.Label();
    const body = [w.open(w.Op.Block, host), this[name](host), w.END, w.returns(w.call(0, PLACE, SIZE, VALUE))];
    return { body, functions: [name], isHostCall: true };
  }

  private get(field: Path): Code {
    return w.load(4, this.pathAddress + 4 * field);
  }

  private set(field: Path, value: Code): Code {
    return w.store(4, this.pathAddress + 4 * field, 0, value);
  }

  private isPlanar(address: Code, length: Code): Code {
    const offset = w.sub(address, VideoWindow.Start);
    const size = this.get(Path.PlanarSize);
    return w.and(w.below(offset, size), w.notBelow(size, w.add(offset, length)));
  }

  /** Runs `body` for the cell of each of `SIZE` bytes, with `INDEX` counting their bits. */
  private forEachCell(address: Code, body: Code): Code {
    const again = new w.Label();
    return [
      CELL.set(w.add(this.get(Path.FirstCell), w.shl(w.sub(address, VideoWindow.Start), 2))),
      INDEX.set(0),
      w.open(w.Op.Loop, again),
      body,
      CELL.set(w.add(CELL, 4)),
      INDEX.set(w.add(INDEX, 8)),
      w.branchIf(w.below(INDEX, w.shl(SIZE, 3)), again),
      w.END,
    ];
  }

  private load(host: w.Label): Code {
    return [w.branchIf(w.not(this.isPlanar(PLACE, SIZE)), host), this.read(PLACE), w.returns(VALUE)];
  }

  private store(host: w.Label): Code {
    const declines = w.or(this.get(Path.Watched), w.not(this.isPlanar(PLACE, SIZE)));
    return [w.branchIf(declines, host), this.write(), w.returns(0)];
  }

  /** Element by element if the source is planar too, since each read loads the latches for the write that follows. */
  private transfer(): Code {
    const length = w.shr(DETAILS, Transfer.LengthShift);
    const repeat = (body: Code): Code => {
      const again = new w.Label();
      const onward = [PLACE.set(w.add(PLACE, SIZE)), FROM.set(w.add(FROM, SIZE))];
      return [w.open(w.Op.Loop, again), body, onward, w.branchIf(w.below(PLACE, END), again), w.END, w.returns(length)];
    };
    const isFromRam = w.and(w.below(FROM, VideoWindow.Start), w.below(w.add(FROM, length), VideoWindow.Start));
    const changers = [Path.WriteMode, Path.Operation, Path.Rotation, Path.EnableSetReset].map((field) =>
      this.get(field),
    );
    const changesData = changers.reduce(w.or, w.invert(this.get(Path.BitMask)));
    const writeAll = (byte: Code): Code => [
      SIZE.set(length),
      w.when(changesData, this.write(byte), this.putAll(w.mul(byte, EVERY_PLANE))),
      w.returns(length),
    ];
    const sourceCell = w.load(4, 0, w.add(CELL, FROM));
    const copyCells = [
      SIZE.set(length),
      FROM.set(w.shl(w.sub(FROM, PLACE), 2)),
      this.putAll([VALUE.set(sourceCell), VALUE]),
      this.set(Path.Latches, VALUE),
      w.returns(length),
    ];
    return [
      DETAILS.set(SIZE),
      FROM.set(VALUE),
      END.set(w.add(PLACE, length)),
      w.when(w.or(this.get(Path.Watched), w.not(this.isPlanar(PLACE, length))), w.returns(0)),
      // Bits are counted round a word, so one long access repeats the pattern.
      w.when(w.and(DETAILS, Transfer.Fills), writeAll(BYTE_OF_VALUE)),
      w.when(isFromRam, writeAll(w.load(1, 0, w.add(FROM, w.shr(INDEX, 3))))),
      w.when(w.not(this.isPlanar(FROM, length)), w.returns(0)),
      SIZE.set(w.and(DETAILS, Transfer.SizeMask)),
      w.when(w.and(w.equal(SIZE, 1), w.equal(this.get(Path.WriteMode), 1)), copyCells),
      repeat([this.read(FROM), this.write()]),
    ];
  }

  /** Puts `data` into each cell, through the map mask alone. */
  private putAll(data: Code): Code {
    const old = w.load(4, 0, CELL);
    const putCell = [
      DATA.set(w.and(w.xor(old, data), MASK)),
      CHANGES.set(w.or(CHANGES, DATA)),
      w.store(4, 0, CELL, w.xor(old, DATA)),
    ];
    return [
      MASK.set(this.get(Path.MapMask)),
      this.forEachCell(PLACE, putCell),
      this.set(Path.Changed, w.or(this.get(Path.Changed), CHANGES)),
    ];
  }

  /** Into `VALUE`. */
  private read(address: Code): Code {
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
      VALUE.set(w.or(VALUE, w.shl(w.cut(DATA, 1), INDEX))),
    ];
    return [VALUE.set(0), this.forEachCell(address, readCell)];
  }

  private write(byte = BYTE_OF_VALUE): Code {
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
    return this.forEachCell(PLACE, writeCell);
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
