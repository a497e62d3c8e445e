import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";
import { toolkitImports, TOOLKITS } from "./scripts/toolkit-imports.js";

const FS_MODULES = ["node:fs", "node:fs/promises", "fs", "fs/promises"];
const FS_READERS = [
  "access",
  "exists",
  "fstat",
  "lstat",
  "stat",
  "read",
  "readdir",
  "readFile",
  "readlink",
  "realpath",
];
const WRITE_THROUGH_HOST = "Only src/node/host writes to the host's files: see writing.ts there.";

const onlyToRead = (name) => ({
  name,
  allowImportNames: [
    ...FS_READERS.flatMap((call) => [call, `${call}Sync`]),
    "constants",
    "createReadStream",
    "Stats",
    "Dirent",
  ],
  message: WRITE_THROUGH_HOST,
});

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
    files: ["src/**/*.ts"],
    ignores: ["src/node/host/**"],
    rules: {
      "no-restricted-imports": ["error", { paths: FS_MODULES.map(onlyToRead) }],
      "no-restricted-syntax": [
        "error",
        { selector: "ImportExpression[source.value=/^(node:)?fs/]", message: WRITE_THROUGH_HOST },
      ],
    },
  },
  {
    files: [`${TOOLKITS}/*/**/*.ts`],
    plugins: { realmode: { rules: { "toolkit-imports": toolkitImports } } },
    rules: { "realmode/toolkit-imports": "error" },
  },
);
