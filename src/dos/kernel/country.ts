// The national settings, which are those of the United States and code page 437.
import { cp437Byte, cp437Character, encodeCp437 } from "../../base/cp437.js";
import type { FarPointer } from "../../bus/address.js";
import { upperCaseName } from "../../drives/names.js";
import { Data } from "./layout.js";
import { littleEndian, type Variables } from "./variables.js";

export const COUNTRY = 1;
export const CODE_PAGE = 437;

const FIRST_ACCENTED = 0x80;
const LAST_ACCENTED = 0xa5;
/** Any character but those below 21h and the fourteen listed may stand in a file name. */
const FILE_CHARACTERS = [1, 0x00, 0xff, 0, 0x00, 0x20, 2, 14, ...encodeCp437('."/\\[]:|<>+=;,')];

/** A letter whose capital the code page lacks loses its accent. */
export function upperCase(byte: number): number {
  const character = cp437Character(byte);
  const capital = upperCaseName(character);
  const isAccented = byte >= FIRST_ACCENTED && byte <= LAST_ACCENTED && /[à-ÿ]/.test(capital);
  return cp437Byte(isAccented ? baseLetter(character) : capital) ?? byte;
}

export function countryInformation(upperCaseRoutine: FarPointer): number[] {
  const monthFirst = [0, 0];
  const currency = "$\0\0\0\0";
  const separators = ",\0.\0-\0:\0"; // thousands, decimal, date, time
  const formats = [0, 2, 0]; // currency before the amount, two decimals, twelve hours
  const text = encodeCp437(currency + separators);
  return [...monthFirst, ...text, ...formats, ...littleEndian(upperCaseRoutine, 4), ...encodeCp437(",\0")];
}

const CAPITALS = Array.from({ length: 0x100 }, (_, byte) => upperCase(byte));
const SORTING_WEIGHTS = CAPITALS.map(sortingWeight);

export function writeCountryTables(variables: Variables): void {
  const table = (offset: number, bytes: number[]): void =>
    variables.setBytes(offset, [...littleEndian(bytes.length, 2), ...bytes]);
  table(Data.UpperCaseTable, CAPITALS.slice(FIRST_ACCENTED));
  table(Data.FileCharacterTable, FILE_CHARACTERS);
  table(Data.CollatingTable, SORTING_WEIGHTS);
}

/** Accented letters sort with their plain ones. */
function sortingWeight(capital: number): number {
  const isAccented = capital >= FIRST_ACCENTED && capital <= LAST_ACCENTED;
  return (isAccented ? cp437Byte(baseLetter(cp437Character(capital))) : undefined) ?? capital;
}

function baseLetter(character: string): string {
  return character.normalize("NFD")[0].toUpperCase();
}
