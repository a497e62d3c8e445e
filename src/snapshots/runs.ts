/** A stretch of an array that is otherwise zero. */
export interface Run {
  readonly start: number;
  readonly bytes: Uint8Array;
}

const PAGE_BYTES = 4096;
const WORD_BYTES = Int32Array.BYTES_PER_ELEMENT;

function isBlank(words: Int32Array, first: number, end: number): boolean {
  for (let at = first; at < end; at++) if (words[at] !== 0) return false;
  return true;
}

/** Views of the pages that hold anything. Leaving the rest out saves time, and keeps it unmapped after a restore. */
export function usedRuns(bytes: Uint8Array): Run[] {
  if (bytes.length < PAGE_BYTES || bytes.byteOffset % WORD_BYTES !== 0) return [{ start: 0, bytes }];
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, Math.floor(bytes.length / WORD_BYTES));
  const runs: Run[] = [];
  let start = 0;
  const endRun = (end: number): void => {
    if (end > start) runs.push({ start, bytes: bytes.subarray(start, end) });
    start = end + PAGE_BYTES;
  };
  for (let page = 0; page + PAGE_BYTES <= bytes.length; page += PAGE_BYTES) {
    if (isBlank(words, page / WORD_BYTES, (page + PAGE_BYTES) / WORD_BYTES)) endRun(page);
  }
  endRun(bytes.length);
  return runs;
}
