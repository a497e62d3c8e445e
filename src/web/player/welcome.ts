import { button, closeButton, element, icon } from "./elements.js";

export interface ShelfItem {
  readonly name: string;
  open(): void;
  /** Absent for the page's own target. */
  remove?(): void;
}

/** What the player shows while it has no machine. */
export class Welcome {
  readonly root: HTMLElement;

  private readonly list = element("ul", "list");
  private readonly shelf = element("div", "shelf", element("h2", "", "Run again"), this.list);

  constructor(chooseFiles: () => void, openPrompt: () => void) {
    const card = element(
      "div",
      "card",
      icon("diskette"),
      element("h1", "", "Drop a DOS program here"),
      element("p", "", "A ZIP, an EXE or COM file, a folder or a disk image."),
      element("div", "buttons", button("primary", chooseFiles, "Choose a file"), button("", openPrompt, "DOS prompt")),
      element("small", "", "It runs in this browser. Nothing is uploaded."),
    );
    this.root = element("div", "welcome", card, this.shelf);
    this.shelf.hidden = true;
  }

  offer(items: readonly ShelfItem[]): void {
    this.shelf.hidden = items.length === 0;
    this.list.replaceChildren(
      ...items.map(({ name, open, remove }) => {
        const question = `Remove ${name} and its saved files from this browser?`;
        const row = element("li", "", button("row", open, element("span", "", name)));
        if (remove) row.append(closeButton(`Remove ${name}`, () => confirm(question) && remove()));
        return row;
      }),
    );
  }
}
