// Reads META and MYMETA files.

import { failure } from "../findings/finding.ts";
import { readControlFile } from "./control-file.ts";
import type { Prereq } from "./requirement.ts";

/** What we use of a META or MYMETA file, of either version of the specification. */
export interface Meta {
  file: string;
  /** The whole document. */
  tree: Tree;
  name?: string;
  version?: string;
  releaseStatus?: string;
  prereqs: Prereq[];
  features: string[];
  generatedBy?: string;
  /** The packages that it tells PAUSE to index. Where it says nothing, PAUSE reads the files, except those of `noIndex`. */
  provides?: { name: string; file?: string; version?: string }[];
  noIndex: Record<"file" | "directory" | "package" | "namespace", string[]>;
}

type Tree = Record<string, unknown>;

export const asTree = (value: unknown): Tree =>
  value && typeof value === "object" && !Array.isArray(value) ? (value as Tree) : {};
export const asText = (value: unknown) => (typeof value === "string" && value !== "~" ? value : undefined);

/** Numbers become strings as written, since version 1.10 is not 1.1. */
export const parseJson = (text: string): Tree =>
  asTree(
    JSON.parse(
      text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g, (token) =>
        token.startsWith('"') ? token : `"${token}"`,
      ),
    ),
  );

async function parseYaml(text: string): Promise<Tree> {
  const { parseDocument } = (await import("yaml")).default;
  // CPAN's own reader is lenient, so a stray colon in an abstract must not stop us either.
  const document = parseDocument(text.replace(/^--- #YAML.*/, "---"), {
    schema: "failsafe",
    uniqueKeys: false,
    logLevel: "silent",
  });
  const tree = asTree(document.toJS());
  if (document.errors[0] && !tree.name) throw document.errors[0];
  return tree;
}

/** The lists of META version 1, which are also Module::Build's, each with its phase and relation. */
export const OLD_KEYS = {
  requires: ["runtime", "requires"],
  recommends: ["runtime", "recommends"],
  build_requires: ["build", "requires"],
  test_requires: ["test", "requires"],
  configure_requires: ["configure", "requires"],
} as const;

function prereqsOf(tree: Tree, feature?: string): Prereq[] {
  const current = Object.entries(asTree(tree.prereqs)).flatMap(([phase, relations]) =>
    Object.entries(asTree(relations)).map(([relation, modules]) => ({ phase, relation, modules })),
  );
  const old = Object.entries(OLD_KEYS).map(([key, [phase, relation]]) => ({ phase, relation, modules: tree[key] }));
  return (current.length ? current : old).flatMap(({ phase, relation, modules }) =>
    Object.entries(asTree(modules)).map(([module, range]) => ({
      module,
      range: asText(range) || "0",
      phase,
      relation,
      feature,
    })),
  );
}

function providesOf({ provides, generated_by: tool }: Tree): Meta["provides"] {
  if (provides !== asTree(provides)) return undefined;
  const entries = Object.entries(asTree(provides));
  // PAUSE forgives these releases of Module::Build, which wrote an empty one by mistake.
  if (entries.length === 0 && /Module::Build version 0\.(19|2[0-5])/.test(asText(tool) ?? "")) return undefined;
  return entries.map(([name, entry]) => ({
    name,
    file: asText(asTree(entry).file),
    version: asText(asTree(entry).version),
  }));
}

export function metaOf(tree: Tree, file: string): Meta {
  const hidden = (kind: string) =>
    [asTree(tree.no_index ?? tree.private)[kind]].flat().flatMap((item) => asText(item) ?? []);
  const features = Object.entries(asTree(tree.optional_features));
  return {
    file,
    tree,
    name: asText(tree.name),
    version: asText(tree.version),
    releaseStatus: asText(tree.release_status),
    prereqs: [...prereqsOf(tree), ...features.flatMap(([name, feature]) => prereqsOf(asTree(feature), name))],
    features: features.map(([name]) => name),
    generatedBy: asText(tree.generated_by),
    provides: providesOf(tree),
    noIndex: {
      file: hidden("file"),
      directory: hidden("directory"),
      package: hidden("package"),
      namespace: hidden("namespace"),
    },
  };
}

export async function readMetaFile(dir: string, file: string): Promise<Meta | undefined> {
  const text = readControlFile(dir, file);
  if (text === undefined) return undefined;
  try {
    return metaOf(file.endsWith(".json") ? parseJson(text) : await parseYaml(text), file);
  } catch (error) {
    throw failure(
      "unreadable-file",
      `${file} is not valid ${file.endsWith(".json") ? "JSON" : "YAML"}: ${(error as Error).message.split("\n")[0]}`,
      { file },
    );
  }
}

export async function readMeta(dir: string, stem: "META" | "MYMETA"): Promise<Meta | undefined> {
  return (await readMetaFile(dir, `${stem}.json`)) ?? (await readMetaFile(dir, `${stem}.yml`));
}
