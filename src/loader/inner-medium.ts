// Downloads often come as one archive or image inside another.
import { RealmodeError } from "../base/errors.js";
import { readFile } from "../drives/files.js";
import { formatPath } from "../drives/names.js";
import { openMedium, type Medium } from "./medium.js";
import { findPackedFiles, findPrograms } from "./obvious-program.js";

const DEEPEST_NESTING = 3;

function canRun(medium: Medium): boolean {
  return medium.bootable || findPrograms(medium.drive, medium.name).choices.length > 0;
}

async function descend(medium: Medium, levelsLeft: number): Promise<Medium | undefined> {
  if (canRun(medium)) return medium;
  const packed = levelsLeft > 0 ? findPackedFiles(medium.drive) : [];
  if (packed.length !== 1) return undefined;
  const name = `${medium.name}/${formatPath(packed[0])}`;
  return descend(await openMedium(readFile(medium.drive, packed[0]), name), levelsLeft - 1);
}

/** If a medium holds nothing to run but one archive or image that does, gives that. Otherwise it gives the medium. */
export async function innermostRunnable(medium: Medium): Promise<Medium> {
  try {
    return (await descend(medium, DEEPEST_NESTING)) ?? medium;
  } catch (error) {
    // The outer one may still be of use at the prompt, and if it is not, the refusal names the inner one.
    if (error instanceof RealmodeError) return medium;
    throw error;
  }
}
