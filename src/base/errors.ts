/** A failure that the user can act on. Its message is one line that names the cause and, where there is one, the remedy. */
export class RealmodeError extends Error {
  override name = "RealmodeError";
}

/** What anything that was thrown has to say. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
