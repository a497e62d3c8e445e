import type { Listing } from "../mouse-menus/listing.js";
import { namesOf, type AnyToolkit } from "../ts-bindings/host/toolkit.js";
import { CATALOGUE } from "../ts-bindings/toolkits/catalogue.js";

export function loadAllToolkits(catalogue = CATALOGUE): Promise<AnyToolkit[]> {
  return Promise.all(Object.values(catalogue).map(async (load) => (await load()).toolkit));
}

/** Taken from the declarations that really run. Without dialects, there is one listing for each manual. */
export async function listToolkits({ dialects = false } = {}): Promise<Listing[]> {
  const toolkits = (await loadAllToolkits()).filter(({ dialectOf }) => dialects || dialectOf === undefined);
  const { MENU_LISTINGS } = await import("../mouse-menus/listing.js");
  return toolkits
    .map((toolkit): Listing => ({ name: toolkit.name, title: toolkit.title, names: namesOf(toolkit) }))
    .concat(MENU_LISTINGS)
    .sort((first, second) => first.name.localeCompare(second.name));
}
