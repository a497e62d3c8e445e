import { RealmodeError } from "../../base/errors.js";
import type { AnyToolkit } from "./toolkit.js";

/** Loads each toolkit by name. */
export type Catalogue = Readonly<Record<string, () => Promise<{ readonly toolkit: AnyToolkit }>>>;

/** The toolkits that one machine offers: ours, each loaded when it is first named, and the user's. */
export class Library {
  private readonly loaded = new Map<string, AnyToolkit>();

  constructor(private readonly catalogue: Catalogue) {}

  add(toolkit: AnyToolkit): void {
    const present = this.loaded.get(toolkit.name);
    if (present && present !== toolkit) throw new RealmodeError(`another toolkit is already named ${toolkit.name}`);
    this.loaded.set(toolkit.name, toolkit);
  }

  get(name: string): AnyToolkit | undefined {
    return this.loaded.get(name);
  }

  /** Gives a promise only if there is something to wait for. */
  load(name: string): Promise<void> | undefined {
    if (this.loaded.has(name) || !Object.hasOwn(this.catalogue, name)) return undefined;
    return this.catalogue[name]().then(({ toolkit }) => void this.loaded.set(name, this.loaded.get(name) ?? toolkit));
  }
}
