// Runs the checks on the shipped files. Each check has its own file here, and what they share is in shared/.

import path from "node:path";
import type { BuilderName } from "../builders/builder.ts";
import { SourceMap } from "../diagnose/source-map.ts";
import { Failure, type Finding } from "../findings/finding.ts";
import { CoreList } from "../perl/core-modules.ts";
import type { Perl } from "../perl/find.ts";
import type { PerlAccess } from "../perl/helper.ts";
import { type Installed, installedIn, searchPath } from "../prereqs/library.ts";
import { Owners } from "../prereqs/owners.ts";
import { isFile } from "../system/text.ts";
import { assumedThreads } from "./assumed-threads.ts";
import { authorTests } from "./author-tests.ts";
import { fileNames } from "./file-names.ts";
import { invalidMeta } from "./invalid-meta.ts";
import { lostLicence } from "./lost-licence.ts";
import { lostPrereqs } from "./lost-prereqs.ts";
import { lowPrereqs } from "./low-prereqs.ts";
import { gnuMake } from "./machines/gnu-make.ts";
import { conflictMarkers, junkFiles } from "./machines/junk-files.ts";
import { missingImport } from "./machines/missing-import.ts";
import { explainByTags } from "./machines/missing-tags.ts";
import { prereqPerl } from "./machines/prereq-perl.ts";
import { retiredSyntax } from "./machines/retired-syntax.ts";
import { variableFormat } from "./machines/variable-format.ts";
import { werror } from "./machines/werror.ts";
import { metaProvides } from "./meta-provides.ts";
import { missingSubmodules } from "./missing-submodules.ts";
import { moduleVersions } from "./module-versions.ts";
import { newerPerl } from "./newer-perl.ts";
import { ownPrereqs } from "./own-prereqs.ts";
import { podErrors } from "./pod-errors.ts";
import type { CheckFacts, Uses } from "./shared/check.ts";
import { DeclaredPrereqs } from "./shared/declared.ts";
import { DeclarationAdvice } from "./shared/how-to-declare.ts";
import { metaPlace } from "./shared/meta-place.ts";
import { OldestPerl } from "./shared/oldest-perl.ts";
import { ShippedCode } from "./shared/shipped-code.ts";
import { shebangs } from "./shebangs.ts";
import { uncompiledFiles } from "./uncompiled-files.ts";
import { undeclaredLoads } from "./undeclared-loads.ts";
import { uninstalledFiles } from "./uninstalled-files.ts";
import { unshippedFiles } from "./unshipped-files.ts";
import { untrackedFiles } from "./untracked-files.ts";
import { versionDecrease } from "./version-decrease.ts";

type AllFacts = CheckFacts & { installed: Installed[] };
type Check = (facts: AllFacts) => Finding[] | Promise<Finding[]>;

const lowVersion: Check = async (facts) => explainByTags(await versionDecrease(facts), facts);

/** These give no errors. So they must not fail the run when Perl cannot answer, or a file cannot be read. */
// biome-ignore format: one row a subject
const ADVISORY: Check[] = [
  untrackedFiles, missingSubmodules, uninstalledFiles,
  undeclaredLoads, lowPrereqs, ownPrereqs, lostPrereqs,
  newerPerl, assumedThreads, uncompiledFiles, shebangs, podErrors,
  invalidMeta, lostLicence, metaProvides, moduleVersions, lowVersion,
  fileNames, authorTests, junkFiles, conflictMarkers,
  werror, variableFormat, gnuMake, retiredSyntax, missingImport, prereqPerl,
];

async function runAdvisory(check: Check, facts: AllFacts): Promise<Finding[]> {
  try {
    return await check(facts);
  } catch (error) {
    const isMachineFault = error instanceof Failure || (error instanceof Error && "syscall" in error);
    if (isMachineFault && !facts.access.signal.aborted) return [];
    throw error;
  }
}

export interface CheckInput
  extends PerlAccess,
    Uses<"checkout" | "dist" | "made" | "tests" | "scratch" | "isIgnored" | "products"> {
  perl: Perl;
  /** As the user knows it: for a generated distribution, the authoring tool. */
  builderName: BuilderName;
  prefix: string;
  options: { timeout?: number };
}

export async function runChecks(input: CheckInput): Promise<Finding[]> {
  const { perl, env, platform, checkout, dist, made, tests, scratch } = input;
  const script = dist.builder.script?.file ?? "";
  const code = await ShippedCode.open(dist, made, tests);
  const owners = new Owners(searchPath(perl, env, platform));
  const installed = installedIn(input.prefix, perl, platform);
  const declared = new DeclaredPrereqs(dist, made, owners, installed);
  const sources = new SourceMap(checkout, made.folder, platform);
  const facts: AllFacts = {
    installed,
    checkout,
    dist,
    made,
    tests,
    scratch,
    script,
    code,
    owners,
    declared,
    sources,
    access: input,
    isIgnored: input.isIgnored,
    products: input.products,
    timeout: input.options.timeout,
    isStandIn: !dist.generated && isFile(path.join(checkout.dir, "dist.ini")),
    core: new CoreList(input),
    oldestPerl: new OldestPerl(code, declared, script),
    advice: new DeclarationAdvice(checkout.dir, input.builderName, script),
    metaPlace: (file, patterns) => metaPlace(file, patterns, { checkout, made, dist, sources, script }),
  };
  return (await Promise.all([unshippedFiles(facts), ...ADVISORY.map((check) => runAdvisory(check, facts))])).flat();
}
