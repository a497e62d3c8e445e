import { encodeCp437 } from "../../../base/cp437.js";
import type { FarPointer } from "../../../bus/address.js";
import type { DriveEntry } from "../../../drives/drive.js";
import type { DosClock } from "../clock.js";
import { Data, dataPointer, END_OF_CHAIN, MOST_DEVICES, Size } from "../layout.js";
import type { Variables } from "../variables.js";

/** A driver that programs find by name. It reads as empty, accepts every write and is always ready. */
export interface CharacterDevice {
  /** Such as "EMMXXXX0". */
  readonly name: string;
  /** The header's attribute word, such as C000h. */
  readonly attributes: number;
}

const enum Header {
  Attributes = 4,
  Strategy = 6,
  Interrupt = 8,
  Name = 10,
}

const DEVICE_ATTRIBUTE = 0x40;
const NAME_LENGTH = 8;
const SERIAL = 0x8000;
const PRINTER = 0xa0c0;
const BLOCK_DEVICE = 0x08c2;
const NUL: CharacterDevice = { name: "NUL", attributes: 0x8004 };
const STANDARD_DEVICES: readonly CharacterDevice[] = [
  { name: "CON", attributes: 0x8013 },
  { name: "AUX", attributes: SERIAL },
  { name: "PRN", attributes: PRINTER },
  { name: "CLOCK$", attributes: 0x8008 },
  { name: "COM1", attributes: SERIAL },
  ...["LPT1", "LPT2", "LPT3"].map((name) => ({ name, attributes: PRINTER })),
  ...["COM2", "COM3", "COM4"].map((name) => ({ name, attributes: SERIAL })),
];

/** mov word [es:bx+3], 0100h; retf: a request that a program sends to a driver itself is marked as done. */
const STRATEGY_CODE = [0x26, 0xc7, 0x47, 0x03, 0x00, 0x01, 0xcb];

/** The chain of device drivers. */
export class DeviceChain {
  /** In the order of the chain, after NUL. */
  private readonly chain = [...STANDARD_DEVICES];

  constructor(
    private readonly variables: Variables,
    private readonly clock: Pick<DosClock, "timestamp">,
  ) {}

  add(device: CharacterDevice): void {
    if (this.chain.unshift(device) > MOST_DEVICES) throw new Error("the DOS device chain is full");
  }

  /** The device that a file name means, whatever its extension. */
  named(fileName: string): CharacterDevice | undefined {
    const [name] = fileName.split(".", 1);
    return name === NUL.name ? NUL : this.chain.find((device) => device.name === name);
  }

  /** What a search for a device's name finds. */
  entryOf({ name }: CharacterDevice): DriveEntry {
    return { name, attributes: DEVICE_ATTRIBUTE, size: 0, modified: this.clock.timestamp };
  }

  header(name: string): FarPointer {
    const index = this.chain.findIndex((device) => device.name === name);
    return dataPointer(index < 0 ? Data.NulDevice : Data.Devices + index * Size.DeviceHeader);
  }

  writeHeaders(): void {
    const { variables, chain } = this;
    variables.setBytes(Data.DriverStrategy, STRATEGY_CODE);
    [NUL, ...chain].forEach((device, index) => {
      const next = index < chain.length ? this.header(chain[index].name) : dataPointer(Data.BlockDevice);
      this.writeHeader(this.header(device.name) & 0xffff, device, next);
    });
    const units = String.fromCharCode(variables.byte(Data.BlockDeviceCount));
    this.writeHeader(Data.BlockDevice, { name: units, attributes: BLOCK_DEVICE }, END_OF_CHAIN);
    variables.setPointer(Data.ClockPointer, this.header("CLOCK$"));
    variables.setPointer(Data.ConsolePointer, this.header("CON"));
  }

  private writeHeader(offset: number, { name, attributes }: CharacterDevice, next: FarPointer): void {
    const { variables } = this;
    variables.setPointer(offset, next);
    variables.setWord(offset + Header.Attributes, attributes);
    variables.setWord(offset + Header.Strategy, Data.DriverStrategy);
    variables.setWord(offset + Header.Interrupt, Data.DriverStrategy + STRATEGY_CODE.length - 1);
    variables.setBytes(offset + Header.Name, encodeCp437(name.padEnd(NAME_LENGTH)));
  }
}
