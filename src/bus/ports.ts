/** A device's answer to one or more I/O ports. A word access is two byte accesses unless `write16` takes it whole. */
export interface PortHandler {
  read?(port: number): number;
  write?(port: number, value: number): void;
  write16?(port: number, value: number): void;
  /**
   * The first tick at which a read may give other values of these bits, or have another effect than the last one did, leaving timers
   * aside; Infinity if only a timer or the host changes it. Without this, a loop that polls the port is never skipped.
   */
  steadyUntil?(port: number, bits: number): number;
}

const PORT_COUNT = 0x10000;
const FLOATING_BUS = 0xff;

/** The I/O address space. A port without a device reads as FFh and ignores writes. */
export class Ports {
  private readonly handlers: PortHandler[] = [{}];
  private readonly handlerIndex = new Uint8Array(PORT_COUNT);

  attach(firstPort: number, count: number, handler: PortHandler): void {
    this.handlerIndex.fill(this.handlers.push(handler) - 1, firstPort, firstPort + count);
  }

  handlerOf(port: number): PortHandler {
    return this.handlers[this.handlerIndex[port & 0xffff]];
  }

  read8(port: number): number {
    return (this.handlerOf(port).read?.(port & 0xffff) ?? FLOATING_BUS) & 0xff;
  }

  read16(port: number): number {
    return this.read8(port) | (this.read8(port + 1) << 8);
  }

  write8(port: number, value: number): void {
    this.handlerOf(port).write?.(port & 0xffff, value & 0xff);
  }

  write16(port: number, value: number): void {
    const handler = this.handlerOf(port);
    if (handler.write16) return handler.write16(port & 0xffff, value & 0xffff);
    this.write8(port, value);
    this.write8(port + 1, value >> 8);
  }
}
