// Machine state as JSON and a heap of bytes. What JSON lacks becomes an object whose "$" names its type.
import { RealmodeError } from "../base/errors.js";
import { joinBytes } from "../base/binary.js";
import { checkSize, MEGABYTE } from "../drives/limits.js";
import { usedRuns } from "./runs.js";

/** The most that a snapshot or a recording may hold once it is unpacked, and the share of that which is JSON. */
export const MAX_STATE_BYTES = 1024 * MEGABYTE;
export const MAX_JSON_BYTES = 64 * MEGABYTE;

export interface Encoded {
  readonly json: Uint8Array;
  readonly heap: Uint8Array;
}

type Tagged =
  | { $: "undefined" }
  | { $: "number" | "bigint"; value: string }
  /** An object that came before, by its place in the order of a depth-first walk. */
  | { $: "same"; as: number }
  | { $: "Map" | "Object"; entries: [unknown, unknown][] }
  | { $: "Set"; items: unknown[] }
  /** Each run is its start and its length; their bytes follow one another in the heap. Numbers are little-endian. */
  | { $: keyof typeof ARRAY_TYPES; byteLength: number; runs: [number, number][] };

const ARRAY_TYPES = {
  ...{ Uint8Array, Uint8ClampedArray, Int8Array, Uint16Array, Int16Array },
  ...{ Uint32Array, Int32Array, Float32Array, Float64Array, BigInt64Array, BigUint64Array },
};

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

class Encoder {
  readonly heap: Uint8Array[] = [];
  arrayBytes = 0;
  private readonly seen = new Map<object, number>();

  encode(value: unknown): unknown {
    if (value === undefined) return { $: "undefined" };
    if (typeof value === "bigint") return { $: "bigint", value: String(value) };
    if (typeof value === "number" && !Number.isFinite(value)) return { $: "number", value: String(value) };
    if (Object.is(value, -0)) return { $: "number", value: "-0" };
    if (value === null || ["number", "string", "boolean"].includes(typeof value)) return value;
    const earlier = this.seen.get(value);
    if (earlier !== undefined) return { $: "same", as: earlier };
    this.seen.set(value, this.seen.size);
    return this.encodeObject(value);
  }

  private encodeObject(value: object): unknown {
    const all = (items: Iterable<unknown>): unknown[] => Array.from(items, (item) => this.encode(item));
    if (Array.isArray(value)) return all(value);
    if (value instanceof Map) return { $: "Map", entries: [...value].map(all) };
    if (value instanceof Set) return { $: "Set", items: all(value) };
    if (isRecord(value)) {
      const entries = Object.entries(value).map(([key, field]) => [key, this.encode(field)]);
      return "$" in value ? { $: "Object", entries } : Object.fromEntries(entries);
    }
    const type = Object.entries(ARRAY_TYPES).find(([, Type]) => value instanceof Type)?.[0];
    if (!type || !ArrayBuffer.isView(value)) {
      throw new RealmodeError(`cannot save a ${value.constructor.name}; a toolkit's state must be plain data`);
    }
    const runs = usedRuns(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    for (const { bytes } of runs) this.heap.push(bytes);
    this.arrayBytes += value.byteLength;
    return { $: type, byteLength: value.byteLength, runs: runs.map(({ start, bytes }) => [start, bytes.length]) };
  }
}

class Decoder {
  private readonly seen: unknown[] = [];
  private heapOffset = 0;
  private arrayBytes = 0;

  constructor(private readonly heap: Uint8Array) {}

  decode(json: unknown): unknown {
    if (typeof json !== "object" || json === null) return json;
    if ("$" in json) return this.decodeTagged(json as Tagged);
    if (Object.hasOwn(json, "__proto__")) throw new Error("a field has no proper name");
    // Most fields are numbers, so arrays and records are completed in place.
    const fields = this.note(json as Record<string, unknown>);
    for (const key in fields) if (typeof fields[key] === "object") fields[key] = this.decode(fields[key]);
    return fields;
  }

  private decodeTagged(json: Tagged): unknown {
    switch (json.$) {
      case "undefined":
        return undefined;
      case "number":
        return Number(json.value);
      case "bigint":
        return BigInt(json.value);
      case "same":
        if (!Object.hasOwn(this.seen, json.as)) throw new Error("a reference leads nowhere");
        return this.seen[json.as];
      case "Object":
        return this.decodeRecord(json.entries);
      case "Map": {
        const map = this.note(new Map<unknown, unknown>());
        for (const [key, value] of json.entries) map.set(this.decode(key), this.decode(value));
        return map;
      }
      case "Set": {
        const set = this.note(new Set<unknown>());
        for (const item of json.items) set.add(this.decode(item));
        return set;
      }
      default:
        if (!Object.hasOwn(ARRAY_TYPES, json.$)) throw new Error("a value is of no known type");
        return this.note(new ARRAY_TYPES[json.$](this.takeBytes(json.byteLength, json.runs)));
    }
  }

  private decodeRecord(entries: [unknown, unknown][]): object {
    const record = this.note<Record<string, unknown>>({});
    for (const [key, value] of entries) {
      if (typeof key !== "string" || key === "__proto__") throw new Error("a field has no proper name");
      record[key] = this.decode(value);
    }
    return record;
  }

  private takeBytes(byteLength: number, runs: [number, number][]): ArrayBuffer {
    if (!Number.isInteger(byteLength)) throw new Error("an array has no length");
    checkSize("it would unpack to", (this.arrayBytes += byteLength), MAX_STATE_BYTES);
    const bytes = new Uint8Array(byteLength);
    for (const [start, length] of runs) {
      if (!(length >= 0 && this.heapOffset + length <= this.heap.length)) throw new Error("an array is cut off");
      bytes.set(this.heap.subarray(this.heapOffset, (this.heapOffset += length)), start);
    }
    return bytes.buffer;
  }

  private note<Value>(value: Value): Value {
    this.seen.push(value);
    return value;
  }
}

/** The result shares no memory with `value`. */
export function encodePlainData(value: unknown): Encoded {
  const encoder = new Encoder();
  const json = new TextEncoder().encode(JSON.stringify(encoder.encode(value)));
  checkSize("the fields to save take", json.length, MAX_JSON_BYTES);
  checkSize("the machine and its drives take", json.length + encoder.arrayBytes, MAX_STATE_BYTES);
  return { json, heap: joinBytes(encoder.heap) };
}

export function decodePlainData({ json, heap }: Encoded): unknown {
  return new Decoder(heap).decode(JSON.parse(new TextDecoder().decode(json)));
}
