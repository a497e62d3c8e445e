/** The host's standard input, when it is a pipe or given data. Handle 0 and the keyboard both pull from it. */
export interface InputSource {
  /** The bytes that have arrived and have not been consumed. */
  readonly available: Uint8Array;
  consume(count: number): void;
  /**
   * Settles when more has arrived or the input has ended. Undefined once it has ended. If the guest is only polling,
   * `blocking` is false, and a source may also answer undefined to mean "nothing for now". `isData` tells a
   * read of a block from that of a key.
   */
  more(blocking: boolean, isData?: boolean): Promise<void> | undefined;
}

/** Receives what the guest writes to the console, unchanged. The receiver may keep the bytes. */
export type OutputSink = (bytes: Uint8Array) => void;

export interface StandardStreams {
  /** What handle 0 reads once it is redirected. */
  readonly stdin?: InputSource;
  /** The inherited handle 1, and CON opened by name. */
  readonly stdout?: OutputSink;
  /** The inherited handle 2. */
  readonly stderr?: OutputSink;
}
