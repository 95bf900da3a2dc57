// Check: a shipped META file that breaks the specification.

import path from "node:path";
import { type Finding, finding } from "../findings/finding.ts";
import { askPerl } from "../perl/helper.ts";
import type { Meta } from "../project/meta.ts";
import { escapeRegExp, listSome, readSource } from "../system/text.ts";
import type { Uses } from "./shared/check.ts";

type InvalidMetaFacts = Uses<"access" | "checkout" | "made" | "metaPlace">;

/** CPAN::Meta validates what it writes. The author cannot fix what an old Perl's builder gets wrong without it. */
const TOOLCHAIN = /CPAN::Meta::Converter|ExtUtils::MakeMaker|Module::Build/;

/** Only a file that a person could have edited needs the validator. */
function isFreshlyGenerated({ file, generatedBy = "" }: Meta, { made, checkout }: InvalidMetaFacts): boolean {
  const isKept = readSource(checkout.dir, file) === readSource(made.folder, file);
  return !isKept && TOOLCHAIN.test(generatedBy);
}

/** CPAN::Meta takes any value for a string, so a key that slipped into the list of authors ships as an object. */
function nonStrings({ tree }: Meta): string[] {
  const isString = (value: unknown) => typeof value !== "object" && !/^(HASH|ARRAY|CODE)\(0x/.test(String(value));
  const keys = ["abstract", "author", "keywords"].filter((key) => ![tree[key] ?? []].flat().every(isString));
  return keys.map((key) => `A value of ${key} is not a string. Look for a misplaced bracket (${key})`);
}

export async function invalidMeta(facts: InvalidMetaFacts): Promise<Finding[]> {
  const { made, access } = facts;
  const doubtful = made.metas.filter((meta) => !isFreshlyGenerated(meta, facts));
  const questions = doubtful.map(({ file }) => [path.join(made.folder, file)]);
  const answers = questions.length ? await askPerl(access, "meta", questions) : [];
  return made.metas.flatMap((meta, index) => {
    const { file } = meta;
    const complaints = answers
      .filter(([about = ""]) => path.basename(about) === file)
      .map(([, text = ""]) => text.replace(/ \[Validation: [\d.]+\]| at \S+ line \d+[\s\S]*/, "").trim())
      .concat(index === 0 ? nonStrings(meta) : []);
    if (complaints.length === 0) return [];
    // The validator ends a complaint with the path to its key, as in "(prereqs -> runtime -> requires)".
    const keys = complaints.flatMap((text) => /\(([^()]+)\)$/.exec(text)?.[1]?.split(" -> ").reverse() ?? []);
    const patterns = keys.map((key) => new RegExp(`(?<![\\w:-])${escapeRegExp(key)}['"]?\\s*(:|=>)`, "i"));
    const place = facts.metaPlace(file, patterns);
    return finding("meta-invalid", `${file} is not valid by the META specification: ${listSome(complaints)}`, place);
  });
}
