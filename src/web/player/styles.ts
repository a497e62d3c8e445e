import STYLES from "./player.css";

let sheet: CSSStyleSheet | undefined;

/** A constructed sheet, unlike a style element, passes a strict content security policy. */
export function adoptStyles(container: HTMLElement): void {
  if (!sheet) (sheet = new CSSStyleSheet()).replaceSync(STYLES);
  const root = container.getRootNode();
  const owner = root instanceof ShadowRoot ? root : document;
  if (!owner.adoptedStyleSheets.includes(sheet)) owner.adoptedStyleSheets.push(sheet);
}
