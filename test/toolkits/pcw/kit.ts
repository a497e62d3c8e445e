import type { Machine } from "../../../src/scripting/machine.js";
import { toolkit } from "../../../src/ts-bindings/toolkits/pcw/toolkit.js";
import { toolkitTests } from "../../support/toolkits.js";

export const tests = toolkitTests(toolkit);
export const { open, launch } = tests;
export const output = () => ({ value: 0 });
export const shown = ({ screen }: Machine) => screen.text().trimEnd().split("\n");
