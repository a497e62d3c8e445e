import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";
import { toolkitImports, TOOLKITS } from "./scripts/toolkit-imports.js";

export default defineConfig(
  { ignores: ["dist", "build"] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: "error",
      "@typescript-eslint/consistent-type-imports": ["error", { disallowTypeAnnotations: false }],
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
      // A routine's result type may be void, like any other.
      "@typescript-eslint/no-invalid-void-type": "off",
      // Host tasks are generators by contract, whether or not they call the guest.
      "require-yield": "off",
      // Fields and their values share an enum, so two members may be equal.
      "@typescript-eslint/no-duplicate-enum-values": "off",
      // Layouts read best as sums of their parts.
      "@typescript-eslint/prefer-literal-enum-member": "off",
    },
  },
  {
    files: ["src/**"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: [`${TOOLKITS}/*/**/*.ts`],
    plugins: { realmode: { rules: { "toolkit-imports": toolkitImports } } },
    rules: { "realmode/toolkit-imports": "error" },
  },
);
