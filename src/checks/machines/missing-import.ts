// Check: `use Class LIST` where the class has no import method. The source gives the suspicion, and Perl decides.

import fs from "node:fs";
import path from "node:path";
import { type Finding, finding } from "../../findings/finding.ts";
import { fileOfModule } from "../../perl/names.ts";
import { withoutPodAndComments } from "../../perl/pod.ts";
import { capture } from "../../system/capture.ts";
import { readSource } from "../../system/text.ts";
import type { Uses } from "../shared/check.ts";

type MissingImportFacts = Uses<"access" | "code" | "made" | "owners" | "scratch" | "sources">;

const MOST = 10;
const SECONDS = 20;
/** Prints each module that loads and has no import but UNIVERSAL's, which Perl 5.40 added to give the warning. */
const ASK = [
  "for my $name (@ARGV) { eval qq{require $name; 1} or next; my $import = UNIVERSAL::can($name, 'import');",
  "print STDOUT qq{\\nno import: $name\\n} if !$import || $import == (UNIVERSAL->can('import') || 0) }",
].join(" ");

/** Most modules show in their code that they have an import, so that few runs need to ask Perl. */
function mayLackImport(file: string | undefined): boolean {
  const source = file ? readSource(file) : "";
  return source !== "" && !/import|Export|EXPORT/.test(withoutPodAndComments(source));
}

export async function missingImport({
  access,
  code,
  made,
  owners,
  scratch,
  sources,
}: MissingImportFacts): Promise<Finding[]> {
  const uses = [...code.files, ...code.optional].flatMap(({ file, phase, scan }) =>
    scan.loads.flatMap((load) =>
      load.imports?.length && !scan.packages.includes(load.name) ? { ...load, file, phase } : [],
    ),
  );
  const suspects = [...new Map(uses.map((use) => [use.name, use])).values()].filter((use) => {
    const own = code.installed.modules.get(fileOfModule(use.name));
    if (own) return mayLackImport(path.join(made.folder, own));
    // A helper of the tests may hide an installed module of the same name.
    return code.filesOf(use).every((file) => file.startsWith("lib/")) && mayLackImport(owners.fileOf(use.name));
  });
  if (suspects.length === 0) return [];

  // Loading a module runs its code, which must not write into the checkout or the user's home.
  const home = fs.mkdtempSync(path.join(scratch, "import-"));
  const folders = ["arch", "lib"].map((folder) => `-I${path.join(code.installed.blib, folder)}`);
  const args = [...folders, "-e", ASK, ...suspects.map(({ name }) => name)];
  const env = { ...access.env, HOME: home, USERPROFILE: home };
  const { stdout } = await capture({ file: access.perl.path, args, cwd: home, env }, access, { seconds: SECONDS });
  const lacking = new Set([...stdout.matchAll(/^no import: (\S+)/gm)].map(([, name]) => name));
  const findings = uses.flatMap(({ name, file, line, phase, imports = [] }) => {
    const place = lacking.has(name) && sources.locate(file, line);
    const message = `${name} has no import method, so the list after its name does nothing. Perl 5.40 and later warn about it.\nTo see it, with such a Perl: perl -we 'use ${name} qw(${imports[0]})'`;
    const hint = /^v?\d[\d._]*$/.test(imports[0] ?? "")
      ? "Remove the quotes, so that Perl checks it as a version."
      : undefined;
    return place
      ? finding("import-ignored", message, { ...place, hint, level: phase === "runtime" ? undefined : "notice" })
      : [];
  });
  return findings.slice(0, MOST);
}
