import { dword, int, long, named, record, word, type Type } from "realmode/host-calls";

export const USHORT = named("USHORT", word);
export const ULONG = named("ULONG", dword);
export const HMOU = named("HMOU", word);
export const APIRET = named("APIRET", word);

export const PTRSHAPE = record("PTRSHAPE", { cb: word, col: word, row: word, colHot: int, rowHot: int }, "_PTRSHAPE");

type Figures<Names extends string> = Type<Record<Names, number>>;

/** The types that differ between the 32-bit interface and the 16-bit one. */
export interface Layout {
  readonly unsigned: Type<number>;
  readonly MOUEVENTINFO: Figures<"fs" | "row" | "col" | "time">;
  readonly MOUQUEINFO: Figures<"cEvents" | "cmaxEvents">;
  readonly PTRLOC: Figures<"row" | "col">;
  readonly NOPTRRECT: Figures<"row" | "col" | "cRow" | "cCol">;
  readonly SCALEFACT: Figures<"rowScale" | "colScale">;
}

function layout(
  suffix: string,
  unsigned: Type<number>,
  event: Record<"fs" | "row" | "col" | "time", Type<number>>,
): Layout {
  const declare = <Names extends string>(name: string, fields: Record<Names, Type<number>>): Figures<Names> =>
    record(name + suffix, fields, `_${name}${suffix}`) as Figures<Names>;
  return {
    unsigned,
    MOUEVENTINFO: declare("MOUEVENTINFO", event),
    MOUQUEINFO: declare("MOUQUEINFO", { cEvents: unsigned, cmaxEvents: unsigned }),
    PTRLOC: declare("PTRLOC", { row: unsigned, col: unsigned }),
    NOPTRRECT: declare("NOPTRRECT", { row: unsigned, col: unsigned, cRow: unsigned, cCol: unsigned }),
    SCALEFACT: declare("SCALEFACT", { rowScale: unsigned, colScale: unsigned }),
  };
}

export const WIDE = layout("", ULONG, { fs: ULONG, row: long, col: long, time: ULONG });
export const NARROW = layout("16", USHORT, { fs: USHORT, time: ULONG, row: USHORT, col: USHORT });
