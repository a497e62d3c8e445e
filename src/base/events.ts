/** Something that a part of the machine announces. Any number may listen, and are told in the order they came. */
export class Signal<Details extends readonly unknown[] = []> {
  // Replaced, never altered, so that a listener may leave while the others are being told.
  private listeners: readonly ((...details: Details) => void)[] = [];

  /** Gives a function that ends the listening. */
  listen(listener: (...details: Details) => void): () => void {
    this.listeners = [...this.listeners, listener];
    return () => {
      this.listeners = this.listeners.filter((other) => other !== listener);
    };
  }

  get heard(): boolean {
    return this.listeners.length > 0;
  }

  emit(...details: Details): void {
    for (const listener of this.listeners) listener(...details);
  }
}
