// What the user can do with the mouse, by the names that scripts use.

export const BUTTONS = [
  ...["LEFT", "RIGHT", "MIDDLE", "DBLLEFT", "DBLRIGHT", "DBLMIDDLE"],
  ...["LEFT+RIGHT", "LEFT+MIDDLE", "RIGHT+LEFT", "RIGHT+MIDDLE", "MIDDLE+LEFT", "MIDDLE+RIGHT"],
] as const;
export const DRAG_TARGETS = ["FILE", "PRINT", "DISCARD"] as const;
export const TRIGGERS = [...BUTTONS, ...DRAG_TARGETS.map((target) => `DRAG ${target}` as const), "DROP FILE"] as const;

export type ButtonName = (typeof BUTTONS)[number];
export type DragTarget = (typeof DRAG_TARGETS)[number];
export type Trigger = (typeof TRIGGERS)[number];
