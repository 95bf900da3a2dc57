// The list of checks on the shipped files.

import { SourceMap } from "../diagnose/source-map.ts";
import { Failure, type Finding } from "../findings/finding.ts";
import { CoreList } from "../perl/core-modules.ts";
import { installedIn, searchPath } from "../prereqs/library.ts";
import { Owners } from "../prereqs/owners.ts";
import { assumedThreads } from "./assumed-threads.ts";
import { authorTests } from "./author-tests.ts";
import type { Audit, Check, Shipment } from "./check.ts";
import { Declared } from "./declared.ts";
import { fileNames } from "./file-names.ts";
import { invalidMeta } from "./invalid-meta.ts";
import { lostLicence } from "./lost-licence.ts";
import { lostPrereqs } from "./lost-prereqs.ts";
import { lowPrereqs } from "./low-prereqs.ts";
import { metaProvides } from "./meta-provides.ts";
import { missingSubmodules } from "./missing-submodules.ts";
import { moduleVersions } from "./module-versions.ts";
import { newerPerl } from "./newer-perl.ts";
import { ownPrereqs } from "./own-prereqs.ts";
import { podErrors } from "./pod-errors.ts";
import { shebangs } from "./shebangs.ts";
import { ShippedCode } from "./shipped-code.ts";
import { uncompiledFiles } from "./uncompiled-files.ts";
import { undeclaredLoads } from "./undeclared-loads.ts";
import { uninstalledFiles } from "./uninstalled-files.ts";
import { unshippedFiles } from "./unshipped-files.ts";
import { untrackedFiles } from "./untracked-files.ts";
import { versionDecrease } from "./version-decrease.ts";

/** A check that gives no error must not fail the run either, when Perl cannot answer it or a file cannot be read. */
const advisory =
  (check: Check): Check =>
  async (audit) => {
    try {
      return await check(audit);
    } catch (error) {
      const isOfTheMachine = error instanceof Failure || (error instanceof Error && "syscall" in error);
      if (isOfTheMachine && !audit.signal.aborted) return [];
      throw error;
    }
  };

const CHECKS: Check[] = [
  unshippedFiles,
  ...[
    untrackedFiles,
    missingSubmodules,
    uninstalledFiles,
    undeclaredLoads,
    lowPrereqs,
    ownPrereqs,
    lostPrereqs,
    newerPerl,
    assumedThreads,
    uncompiledFiles,
    shebangs,
    podErrors,
    invalidMeta,
    lostLicence,
    metaProvides,
    moduleVersions,
    versionDecrease,
    fileNames,
    authorTests,
  ].map(advisory),
];

export async function runChecks(shipment: Shipment): Promise<Finding[]> {
  const { perl, env, platform, dist, made } = shipment;
  const code = await ShippedCode.open(dist, made, shipment.tests);
  const owners = new Owners(searchPath(perl, env, platform));
  const audit: Audit = {
    ...shipment,
    code,
    owners,
    declared: new Declared(dist, made, owners, installedIn(shipment.prefix, perl, platform)),
    core: new CoreList(shipment),
    sources: new SourceMap(shipment.checkout, made.folder, platform),
  };
  return (await Promise.all(CHECKS.map((check) => check(audit)))).flat();
}
