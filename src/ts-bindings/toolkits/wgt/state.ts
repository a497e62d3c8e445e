// Each part of WGT declares its own share of what a snapshot stores.
import { shape, type Shape, type Stored } from "realmode/host-calls";

type Fields = Readonly<Record<string, Shape>>;
type Values<Of extends Fields> = { -readonly [Name in keyof Of]: Stored<Of[Name]> };

export interface StatePart<Of extends Fields> {
  readonly fields: Of;
  initial(): Values<Of>;
}

export type StateOf<Part extends StatePart<Fields>> = ReturnType<Part["initial"]>;

export function statePart<Of extends Fields>(fields: Of, initial: () => NoInfer<Values<Of>>): StatePart<Of> {
  return { fields, initial };
}

type AllFields<Parts> = Parts extends readonly [StatePart<infer First>, ...infer Rest]
  ? First & AllFields<Rest>
  : Record<never, never>;

export function joinedState<const Parts extends readonly StatePart<Fields>[]>(
  ...parts: Parts
): StatePart<AllFields<Parts>> {
  return {
    fields: Object.assign({}, ...parts.map(({ fields }) => fields)),
    initial: () => Object.assign({}, ...parts.map((part) => part.initial())),
  };
}

export const bitmapShape = shape.record({ width: shape.count, height: shape.count, pixels: shape.bytes() });
