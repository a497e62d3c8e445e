import { Attribute } from "../../drives/drive.js";
import type { StoredEntry } from "../../drives/files.js";
import { unpackTimestamp } from "../../drives/timestamp.js";
import { isDirectory } from "../../drives/tree-drive.js";

const KEPT_ATTRIBUTES = Attribute.ReadOnly | Attribute.Hidden | Attribute.System | Attribute.Archive;

/** A ZIP of files and directories, uncompressed, with their DOS times and attributes. */
export async function writeZip(entries: readonly StoredEntry[]): Promise<Uint8Array> {
  const zip = new (await import("jszip")).default();
  for (const entry of entries) {
    const { year, month, day, hour, minute, second } = unpackTimestamp(entry.modified);
    // JSZip stores a date's UTC fields.
    const date = new Date(Date.UTC(year, month - 1, day, hour, minute, second));
    const dosPermissions = entry.attributes & KEPT_ATTRIBUTES;
    zip.file(entry.path.join("/"), entry.bytes, {
      dir: isDirectory(entry),
      date,
      dosPermissions,
      createFolders: false,
    });
  }
  return zip.generateAsync({ type: "uint8array" });
}
