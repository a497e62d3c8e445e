// What version 3.5 has just as version 4 does.
import { blockRoutines } from "../wgt/graphics/blocks.js";
import { paletteRoutines } from "../wgt/graphics/palettes.js";
import { primitiveRoutines } from "../wgt/graphics/primitives.js";
import { textRoutines } from "../wgt/graphics/text.js";
import { soundRoutines } from "../wgt/libraries/sound.js";
import { dataLibraryRoutines } from "../wgt/system/data-libraries.js";
import { fileRoutines } from "../wgt/system/files.js";
import { mouseRoutines } from "../wgt/system/mouse.js";
import { systemRoutines } from "../wgt/system/system.js";

function pick<Of extends object, const Name extends keyof Of>(all: Of, ...names: Name[]): Pick<Of, Name> {
  return Object.fromEntries(names.map((name) => [name, all[name]])) as Pick<Of, Name>;
}

export const sharedRoutines = {
  ...pick(systemRoutines, "vga256", "wpan", "wretrace"),
  ...pick(primitiveRoutines, "wsetcolor", "wclip", "wcls", "wputpixel", "wfastputpixel", "wgetpixel", "wregionfill"),
  ...pick(primitiveRoutines, "wline", "wfline", "wstyleline", "wrectangle", "wbar", "wbutt", "wcircle", "wfill_circle"),
  ...pick(blockRoutines, "wnewblock", "wfreeblock", "wgetblockwidth", "wgetblockheight", "wputblock", "wflipblock"),
  ...pick(blockRoutines, "wremap", "wsetscreen", "wnormscreen", "wcopyscreen"),
  ...pick(blockRoutines, "wvertres", "wskew", "wsline", "wwarp", "wwipe", "wfade"),
  ...pick(paletteRoutines, "wsetrgb", "wsetpalette", "wreadpalette", "wfade_in", "wfade_out"),
  ...pick(textRoutines, "wtextcolor", "wtextbackground", "wtexttransparent", "wtextgrid", "wgtprintf", "woutchar"),
  ...pick(textRoutines, "wgettextwidth", "wgettextheight", "wsetcursor", "wflashcursor"),
  ...pick(mouseRoutines, "mread", "mon", "moff", "mouseshape", "msetbounds", "msetspeed", "msetthreshhold", "noclick"),
  ...pick(fileRoutines, "wloadblock", "wloadpak", "wloadpcx256", "wloadcel", "wloadpalette", "wloadfont", "wfreefont"),
  ...pick(fileRoutines, "wsaveblock", "wsavepak", "wsavepcx256", "wsavecel", "wsavepalette"),
  ...dataLibraryRoutines,
};

export const sharedSoundRoutines = {
  ...pick(soundRoutines, "wdeinitsb", "wsbversion", "wsetspeaker", "wloadvoc", "wfreevoc", "wplayvoc", "wstopvoc"),
  ...pick(soundRoutines, "wfindfm", "wfmversion", "wfmsetstatus", "wloadcmf", "wplaycmf", "wfmstopmusic"),
  wfreesong: soundRoutines.wfreecmf,
};
