import { clamp, int, long, nothing, text, textBuffer } from "realmode/host-calls";
import { addDays, dayNumber, formatDate, formatDbaseDate, parseDate, parseDbaseDate } from "./calendar.js";
import { procedure, routine, task } from "../context.js";
import { today } from "../screen/status-lines.js";
import { source } from "../types.js";

const INT_MAX = 0x7fff;

export const dateRoutines = {
  dateread: task("Packs today's date.", [textBuffer("d1")], nothing, function* (cw, { d1 }) {
    cw.writeDate(d1, yield* today(cw));
  }),
  date_in: procedure("Packs a date of eight characters.", [textBuffer("d1"), text("text")], (cw, { d1, text }) =>
    cw.writeDate(d1, parseDate(text, cw.conventions)),
  ),
  date_out: procedure(
    "Writes a packed date as eight characters.",
    [textBuffer("text"), source("d1")],
    (cw, { text, d1 }) => {
      text.value = formatDate(cw.readDate(d1), cw.conventions);
    },
  ),
  datelong: routine("The days since 1 January 1980.", [source("d1")], long, (cw, { d1 }) => dayNumber(cw.readDate(d1))),
  datecomp: routine(
    "The days from `d2` to `d1`, as far as an `int` goes.",
    [source("d1"), source("d2")],
    int,
    (cw, { d1, d2 }) => clamp(dayNumber(cw.readDate(d1)) - dayNumber(cw.readDate(d2)), -INT_MAX, INT_MAX),
  ),
  datemath: procedure("Adds days to a packed date.", [textBuffer("d1"), int("days")], (cw, { d1, days }) =>
    cw.writeDate(d1, addDays(cw.readDate(d1), days)),
  ),
};

export const dbaseDateRoutines = {
  dbfdatein: procedure("Packs a date from YYYYMMDD.", [textBuffer("d1"), text("dbdate")], (cw, { d1, dbdate }) =>
    cw.writeDate(d1, parseDbaseDate(dbdate)),
  ),
  dbfdateout: procedure(
    "Writes a packed date as YYYYMMDD.",
    [textBuffer("dbdate"), source("d1")],
    (cw, { dbdate, d1 }) => {
      dbdate.value = formatDbaseDate(cw.readDate(d1));
    },
  ),
};
