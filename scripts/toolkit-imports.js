// An ESLint rule: a toolkit of ours imports only its own files and what the package offers every user.
import { dirname, relative, resolve, sep } from "node:path";

export const TOOLKITS = "src/ts-bindings/toolkits";
const ENTRY_POINTS = ["realmode/host-calls", "realmode/engines", "realmode/formats"];
/** A dialect of another toolkit is copied together with that one. */
const DIALECT_OF = { wgt35: "wgt" };

const toolkitOf = (file) => relative(TOOLKITS, file).split(sep)[0];

function isAllowed(importer, specifier) {
  if (!specifier.startsWith(".")) return ENTRY_POINTS.includes(specifier);
  const own = toolkitOf(importer);
  return [own, DIALECT_OF[own]].includes(toolkitOf(resolve(dirname(importer), specifier)));
}

export const toolkitImports = {
  create(context) {
    function check({ source }) {
      if (!source || isAllowed(context.filename, String(source.value))) return;
      context.report({ node: source, message: `A toolkit imports only its own files and ${ENTRY_POINTS.join(", ")}.` });
    }
    const kinds = [
      "ImportDeclaration",
      "ImportExpression",
      "TSImportType",
      "ExportNamedDeclaration",
      "ExportAllDeclaration",
    ];
    return Object.fromEntries(kinds.map((kind) => [kind, check]));
  },
};
