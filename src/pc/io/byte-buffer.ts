/** Bytes that are added at the end and taken from the front. */
export class ByteBuffer {
  private storage = new Uint8Array(0);
  private start = 0;
  private end = 0;

  get length(): number {
    return this.end - this.start;
  }

  /** A view that later additions leave unchanged. */
  get bytes(): Uint8Array {
    return this.storage.subarray(this.start, this.end);
  }

  append(bytes: Uint8Array): void {
    if (this.end + bytes.length > this.storage.length) {
      const kept = this.bytes;
      this.storage = new Uint8Array(2 * kept.length + bytes.length);
      this.storage.set(kept);
      this.start = 0;
      this.end = kept.length;
    }
    this.storage.set(bytes, this.end);
    this.end += bytes.length;
  }

  drop(count: number): void {
    this.start = Math.min(this.end, this.start + count);
  }

  takeAll(): Uint8Array {
    const { bytes } = this;
    this.storage = new Uint8Array(0);
    this.start = this.end = 0;
    return bytes;
  }
}
