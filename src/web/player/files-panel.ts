import type { ChangedFile } from "../protocol.js";
import { button, closeButton, element } from "./elements.js";

export interface FileActions {
  downloadFile(path: string): void;
  downloadChanges(): void;
  downloadImage(): void;
  discardChanges(): void;
}

const MOST_FILES_LISTED = 500;
const DISCARD_QUESTION = "Throw away every change to these files, and restart the program?";

/** The list of the files that the guest has changed. */
export class FilesPanel {
  readonly root: HTMLElement;

  private readonly summary = element("p", "");
  private readonly list = element("ul", "list");
  private readonly all: HTMLButtonElement;
  private readonly image: HTMLButtonElement;
  private readonly discard: HTMLButtonElement;
  private listed = "";

  constructor(
    private readonly actions: FileActions,
    onClose: () => void,
  ) {
    this.all = button("primary", actions.downloadChanges, "Download all as ZIP");
    this.image = button("", actions.downloadImage, "Download disk image");
    this.discard = button("danger", () => confirm(DISCARD_QUESTION) && actions.discardChanges(), "Discard changes");
    const heading = element("div", "heading", element("h2", "", "Changed files"), closeButton("Close", onClose));
    const buttons = element("div", "buttons", this.all, this.image, this.discard);
    this.root = element("aside", "panel", heading, this.summary, this.list, buttons);
    this.root.hidden = true;
  }

  set offersImage(offered: boolean) {
    this.image.hidden = !offered;
  }

  show(files: readonly ChangedFile[], anyChange: boolean): void {
    const cut =
      files.length > MOST_FILES_LISTED ? ` These are the first ${MOST_FILES_LISTED}; the ZIP has them all.` : "";
    this.summary.textContent =
      files.length > 0 ? `Click a file to download it.${cut}` : "Files that the program saves will appear here.";
    this.all.disabled = files.length === 0;
    this.discard.disabled = !anyChange;
    // Replacing a row under the pointer would lose a click.
    const shown = files.slice(0, MOST_FILES_LISTED);
    const paths = JSON.stringify(shown.map(({ path }) => path));
    if (paths !== this.listed) this.list.replaceChildren(...shown.map(({ path }) => this.row(path)));
    this.listed = paths;
    this.list.querySelectorAll("small").forEach((size, index) => {
      size.textContent = `${shown[index].size.toLocaleString("en")} B`;
    });
  }

  private row(path: string): HTMLElement {
    const open = (): void => this.actions.downloadFile(path);
    return element("li", "", button("row", open, element("span", "", path), element("small", "")));
  }
}
