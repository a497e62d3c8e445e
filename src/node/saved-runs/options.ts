/** Snapshots, recordings and GIFs. The files to write are checked at launch, and written on closing. */
export interface SavedRunOptions {
  /** A snapshot, or its path, to go on from. The folders that it had as drives must be given again. */
  readonly restore?: string | Uint8Array;
  /** A recording, or its path, whose inputs the machine gets as it runs. It needs no drives. */
  readonly replay?: string | Uint8Array;
  /** The path for a snapshot of the machine as it is closed. */
  readonly snapshot?: string;
  /** The path for a recording of the run. */
  readonly record?: string;
  /** The path for the run as an animated GIF. */
  readonly gif?: string;
}

export function wantsSavedRuns({ restore, replay, snapshot, record, gif }: SavedRunOptions): boolean {
  return [restore, replay, snapshot, record, gif].some((option) => option !== undefined);
}
