// Reads META and MYMETA files.

import { failure } from "../findings/finding.ts";
import { readControlFile } from "./control-file.ts";
import type { Prereq } from "./requirement.ts";

/** What we use of a META or MYMETA file, of either version of the specification. */
export interface Meta {
  file: string;
  name?: string;
  version?: string;
  releaseStatus?: string;
  prereqs: Prereq[];
  features: string[];
  /** The packages that it tells PAUSE to index. With none, PAUSE reads the files, bar those of `noIndex`. */
  provides: string[];
  noIndex: string[];
}

type Tree = Record<string, unknown>;

const asTree = (value: unknown): Tree =>
  value && typeof value === "object" && !Array.isArray(value) ? (value as Tree) : {};
const asText = (value: unknown) => (typeof value === "string" && value !== "~" ? value : undefined);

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

const OLD_KEYS = {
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

export function metaOf(tree: Tree, file: string): Meta {
  const features = Object.entries(asTree(tree.optional_features));
  return {
    file,
    name: asText(tree.name),
    version: asText(tree.version),
    releaseStatus: asText(tree.release_status),
    prereqs: [...prereqsOf(tree), ...features.flatMap(([name, feature]) => prereqsOf(asTree(feature), name))],
    features: features.map(([name]) => name),
    provides: Object.keys(asTree(tree.provides)),
    noIndex: ["file", "directory", "dir", "package"]
      .flatMap((kind) => asTree(tree.no_index)[kind])
      .flatMap((item) => asText(item) ?? []),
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
