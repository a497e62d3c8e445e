import { readRecord, removeRecord, storedPrograms, writeRecord, type StoredProgram } from "../storage.js";

/** What a person has opened, and which of it this tab shows. A browser that refuses storage has none. */
export class Library {
  private readonly tabKey: string;

  /** `page` tells this player from others of the same site. */
  constructor(
    page: string,
    private readonly enabled: boolean,
  ) {
    this.tabKey = `realmode ${page}`;
  }

  async list(): Promise<StoredProgram[]> {
    return (await this.ifPossible(storedPrograms)) ?? [];
  }

  /** What the tab showed before it was reloaded. */
  current(): Promise<StoredProgram | undefined> {
    return this.ifPossible(async () => {
      const id = sessionStorage.getItem(this.tabKey);
      return id === null ? undefined : readRecord("programs", id);
    });
  }

  async add(program: Omit<StoredProgram, "opened">): Promise<void> {
    if (!this.enabled) return;
    sessionStorage.setItem(this.tabKey, program.id);
    await writeRecord("programs", { ...program, opened: Date.now() });
  }

  async leave(): Promise<void> {
    await this.ifPossible(async () => sessionStorage.removeItem(this.tabKey));
  }

  async remove(id: string): Promise<void> {
    await removeRecord("programs", id);
    await removeRecord("changes", id);
  }

  private async ifPossible<Result>(work: () => Promise<Result>): Promise<Result | undefined> {
    return this.enabled ? work().catch(() => undefined) : undefined;
  }
}
