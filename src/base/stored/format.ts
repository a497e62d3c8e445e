import * as v from "valibot";
import { RealmodeError } from "../errors.js";
import type { Shape } from "./shape.js";

/**
 * Turns the data of one version into that of the next, and may alter what it is given. Its parameter names the old
 * fields that it reads. They are not checked beforehand, but the final result is.
 */
export type Migration = (old: never) => unknown;

/** How something is stored today, and how its earlier versions get there. */
export interface StoredFormat<Value = unknown> {
  readonly shape: Shape<Value>;
  /** The first leads from version 1 to version 2. Whatever changes the shape or a field's meaning adds one. */
  readonly migrations: readonly Migration[];
}

export function storedFormat<Value>(shape: Shape<Value>, ...migrations: Migration[]): StoredFormat<Value> {
  return { shape, migrations };
}

export function versionOf({ migrations }: Pick<StoredFormat, "migrations">): number {
  return migrations.length + 1;
}

/** Gives back the value itself, or throws an error that names the first field at fault. */
export function checkShape<Value>(shape: Shape<Value>, value: unknown, name: string): Value {
  const [issue] = v.safeParse(shape.schema, value, { abortEarly: true }).issues ?? [];
  if (!issue) return value as Value;
  const path = (issue.path ?? []).map(({ key }) => (typeof key === "object" ? "?" : String(key)));
  throw new Error(`${[name, ...path].join(".")} ${issue.message}`);
}

/** Brings data of some version up to today's, without checking it. */
export function migrate(
  format: Pick<StoredFormat, "migrations">,
  data: unknown,
  version: number,
  name: string,
): unknown {
  if (!Number.isInteger(version) || version < 1) throw new Error(`${name} has no version`);
  if (version > versionOf(format)) {
    throw new RealmodeError(
      `${name} is in version ${version} and this release reads up to ${versionOf(format)}; upgrade realmode`,
    );
  }
  return format.migrations.slice(version - 1).reduce((old, step) => step(old as never), data);
}

/** Stored data of any released version, migrated and checked. */
export function openStored<Value>(format: StoredFormat<Value>, data: unknown, version: number, name: string): Value {
  return checkShape(format.shape, migrate(format, data, version, name), name);
}
