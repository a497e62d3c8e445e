// Small builders. Text only ever becomes text nodes, so nothing from a guest or a file name is read as markup.

type Child = Node | string;
type Tag = keyof HTMLElementTagNameMap;

const SVG = "http://www.w3.org/2000/svg";
/** Long enough for the browser to have begun a download. */
const DOWNLOAD_URL_MS = 60_000;

/** Strokes on a grid of 16 by 16. */
const ICONS = {
  open: "M1.5 13V3h4.5l1.5 2h7v8z",
  eject: "M3 9.5l5-6.5 5 6.5zM3 13h10",
  restart: "M13.2 9.5a5.4 5.4 0 1 1-1.3-5.2L13.5 6M13.5 2.5V6H10",
  files: "M8 2v8M4.5 7L8 10.5 11.5 7M2.5 13.5h11",
  mouse: "M4 5.5a4 4 0 0 1 8 0v5a4 4 0 0 1-8 0zM8 4v3",
  sound: "M2 6v4h2.5L8 13V3L4.5 6zM10.5 6a3 3 0 0 1 0 4M12.5 4a6 6 0 0 1 0 8",
  muted: "M2 6v4h2.5L8 13V3L4.5 6zM10.5 6l4 4M14.5 6l-4 4",
  fullScreen: "M2 6V2h4M10 2h4v4M14 10v4h-4M6 14H2v-4",
  close: "M4 4l8 8M12 4l-8 8",
  diskette: "M1.5 1.5h11l2 2v11h-13zM4.5 1.5v4h6.5v-4M9 2.7v1.6M3.5 14.5v-6h9v6M5.5 10.5h5M5.5 12.5h5",
};

export type IconName = keyof typeof ICONS;

export function element<Name extends Tag>(tag: Name, part: string, ...children: Child[]): HTMLElementTagNameMap[Name] {
  const made = document.createElement(tag);
  if (part) made.className = `realmode-${part}`;
  made.append(...children);
  return made;
}

export function icon(name: IconName): SVGElement {
  const svg = document.createElementNS(SVG, "svg");
  svg.setAttribute("viewBox", "0 0 16 16");
  svg.ariaHidden = "true";
  svg.appendChild(document.createElementNS(SVG, "path")).setAttribute("d", ICONS[name]);
  return svg;
}

export function button(part: string, onClick: () => void, ...children: Child[]): HTMLButtonElement {
  const made = element("button", part, ...children);
  made.type = "button";
  made.addEventListener("click", onClick);
  return made;
}

/** A button whose label may be hidden for want of room. */
export function tool(name: IconName, label: string, title: string, onClick: () => void): HTMLButtonElement {
  const made = button("tool", onClick, icon(name), element("span", "label", label));
  return Object.assign(made, { title, ariaLabel: label });
}

export function closeButton(label: string, onClick: () => void): HTMLButtonElement {
  return Object.assign(button("tool", onClick, icon("close")), { title: label, ariaLabel: label });
}

export function download(name: string, bytes: Uint8Array): void {
  const href = URL.createObjectURL(new Blob([bytes as Uint8Array<ArrayBuffer>], { type: "application/octet-stream" }));
  Object.assign(element("a", ""), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_URL_MS);
}
