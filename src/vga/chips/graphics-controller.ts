import { GRAPHICS_WIDTHS, GraphicsRegister } from "../../bus/planar-path.js";
import { RegisterFile } from "./register-file.js";

export interface AddressRange {
  readonly start: number;
  readonly size: number;
}

const WINDOWS: readonly AddressRange[] = [
  { start: 0xa0000, size: 0x20000 },
  { start: 0xa0000, size: 0x10000 },
  { start: 0xb0000, size: 0x8000 },
  { start: 0xb8000, size: 0x8000 },
];

/** The graphics controller: sets up the path between the CPU and the planes, and how plane bytes become dots. */
export class GraphicsController extends RegisterFile {
  constructor(onChange: (index: number) => void, storage: Uint8Array) {
    super(GRAPHICS_WIDTHS, onChange, storage);
  }

  get writeMode(): number {
    return this.values[GraphicsRegister.Mode] & 3;
  }

  get readMode(): number {
    return (this.values[GraphicsRegister.Mode] >> 3) & 1;
  }

  get oddEvenReads(): boolean {
    return this.has(GraphicsRegister.Mode, 0x10);
  }

  /** Two bits a pixel, as on a CGA. */
  get interleavedShift(): boolean {
    return this.has(GraphicsRegister.Mode, 0x20);
  }

  /** A byte a pixel. */
  get byteShift(): boolean {
    return this.has(GraphicsRegister.Mode, 0x40);
  }

  get window(): AddressRange {
    return WINDOWS[this.values[GraphicsRegister.Miscellaneous] >> 2];
  }

  /** Whether bytes pass unchanged in both directions. */
  get transparent(): boolean {
    const { values } = this;
    const altering = values[GraphicsRegister.EnableSetReset] | values[GraphicsRegister.DataRotate];
    return (altering | this.writeMode | this.readMode) === 0 && values[GraphicsRegister.BitMask] === 0xff;
  }
}
