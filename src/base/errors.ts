/** A failure that the user can act on. Its message is one line that names the cause and, where there is one, the remedy. */
export class RealmodeError extends Error {
  override name = "RealmodeError";
}
