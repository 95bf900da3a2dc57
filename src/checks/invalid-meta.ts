// Check: a shipped META file that breaks the specification.

import path from "node:path";
import { type Finding, finding } from "../findings/finding.ts";
import { askPerl } from "../perl/helper.ts";
import type { Meta } from "../project/meta.ts";
import { escapeRegExp, listSome, readSource } from "../system/text.ts";
import type { Audit } from "./check.ts";
import { metaPlace } from "./meta-place.ts";

/** CPAN::Meta validates what it writes. What an old Perl's builder gets wrong without it is not the author's to mend. */
const TOOLCHAIN = /CPAN::Meta::Converter|ExtUtils::MakeMaker|Module::Build/;

/** Only a file that a person could have edited since needs a second look. */
function isFreshlyGenerated({ file, generatedBy = "" }: Meta, { made, checkout }: Audit): boolean {
  const isKept = readSource(checkout.dir, file) === readSource(made.folder, file);
  return !isKept && TOOLCHAIN.test(generatedBy);
}

export async function invalidMeta(audit: Audit): Promise<Finding[]> {
  const { made } = audit;
  const doubtful = made.metas.filter((meta) => !isFreshlyGenerated(meta, audit)).map(({ file }) => file);
  if (doubtful.length === 0) return [];
  const answers = await askPerl(
    audit,
    "meta",
    doubtful.map((file) => [path.join(made.folder, file)]),
  );
  return doubtful.flatMap((file) => {
    const complaints = answers
      .filter(([about = ""]) => path.basename(about) === file)
      .map(([, text = ""]) => text.replace(/ \[Validation: [\d.]+\]| at \S+ line \d+[\s\S]*/, "").trim());
    if (complaints.length === 0) return [];
    // The validator ends a complaint with the path to its key, as in "(prereqs -> runtime -> requires)".
    const keys = complaints.flatMap((text) => /\(([^()]+)\)$/.exec(text)?.[1]?.split(" -> ").reverse() ?? []);
    const patterns = keys.map((key) => new RegExp(`(?<![\\w:-])${escapeRegExp(key)}['"]?\\s*(:|=>)`, "i"));
    const place = metaPlace(file, patterns, audit);
    return finding("meta-invalid", `${file} is not valid by the META specification: ${listSome(complaints)}`, place);
  });
}
