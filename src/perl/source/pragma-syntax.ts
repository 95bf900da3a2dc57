// Finds the arguments of pragmas that an older Perl refuses: features, warning categories and the like.

import { perlNumber } from "../names.ts";
import { type Construct, releasesOf } from "./construct.ts";
import type { Load } from "./scan.ts";

// `say`, `state` and `switch` are as old as the pragma, whose own age is judged as any core module's is.
// biome-ignore format: one row a release
const FEATURES = releasesOf({
  5.012: "unicode_strings",
  5.016: "current_sub evalbytes fc unicode_eval array_base :all :default",
  5.018: "lexical_subs",
  5.020: "signatures postderef postderef_qq",
  5.022: "bitwise refaliasing",
  5.026: "declared_refs",
  5.032: "isa indirect",
  5.034: "try multidimensional bareword_filehandles",
  5.036: "defer extra_paired_delimiters",
  5.038: "class module_true",
  5.042: "keyword_any keyword_all apostrophe_as_package_separator smartmatch",
  5.044: "enhanced_xx",
});

/** Below `experimental::`. The `experimental` pragma takes these as well as features. */
// biome-ignore format: one row a release
const EXPERIMENTS = releasesOf({
  5.018: "smartmatch lexical_subs lexical_topic regex_sets",
  5.020: "autoderef postderef signatures",
  5.022: "bitwise const_attr re_strict refaliasing win32_perlio",
  5.026: "declared_refs",
  5.028: "alpha_assertions script_run",
  5.030: "private_use uniprop_wildcards vlb",
  5.032: "isa",
  5.034: "try",
  5.036: "args_array_with_signatures builtin defer extra_paired_delimiters for_list",
  5.038: "class",
  5.042: "keyword_any keyword_all",
  5.044: "enhanced_xx signature_named_parameters",
});

// biome-ignore format: one row a release
const CATEGORIES = releasesOf({
  5.012: "imprecision illegalproto",
  5.014: "non_unicode nonchar surrogate",
  5.018: "experimental",
  5.020: "syscalls",
  5.022: "locale missing redundant",
  5.028: "shadow",
  5.036: "scalar",
  5.044: "missing_import",
});

const bundle = (word: string) => (/^:5\.\d/.test(word) ? perlNumber(`v${word.slice(1)}`) : undefined);

function category(word: string): number | undefined {
  if (word.startsWith("deprecated::")) return 5.038;
  return word.startsWith("experimental::") ? EXPERIMENTS.get(word.slice(14)) : CATEGORIES.get(word);
}

/** For each pragma: what its arguments are called, and the first Perl that takes one. */
const PRAGMAS = new Map<string, [noun: string, since: (word: string) => number | undefined]>([
  ["feature", ["feature", (word) => bundle(word) ?? FEATURES.get(word)]],
  [
    "experimental",
    [
      "feature",
      (word) =>
        /^(smartmatch|array_base|lexical_topic)$/.test(word) ? 5.01 : (FEATURES.get(word) ?? EXPERIMENTS.get(word)),
    ],
  ],
  ["warnings", ["warning category", category]],
  ["builtin", ["builtin bundle", bundle]],
  ["re", ["re option", (word) => (word === "strict" ? 5.022 : word.startsWith("/") ? 5.014 : undefined)]],
  ["charnames", ["charnames option", (word) => (word === ":loose" ? 5.016 : undefined)]],
  ["locale", ["locale option", (word) => (word === ":not_characters" ? 5.016 : undefined)]],
]);

export function pragmaSyntax({ name, imports = [], line }: Load): Construct[] {
  const [noun, sinceOf] = PRAGMAS.get(name) ?? [];
  return imports.flatMap((word) => {
    const since = sinceOf?.(word);
    return since ? { since, name: `The ${noun} '${word}'`, line } : [];
  });
}
