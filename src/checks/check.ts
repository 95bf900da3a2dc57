// What a check is, and what it may look at.

import type { BuilderName, Distribution } from "../builders/builder.ts";
import type { SourceMap } from "../diagnose/source-map.ts";
import type { Finding } from "../findings/finding.ts";
import type { Options } from "../options/parse.ts";
import type { CoreList } from "../perl/core-modules.ts";
import type { Perl } from "../perl/find.ts";
import type { PerlAccess } from "../perl/helper.ts";
import type { Owners } from "../prereqs/owners.ts";
import type { Checkout } from "../project/checkout.ts";
import type { PackedDist } from "../tarball/pack.ts";
import type { TestRun } from "../testing/run-tests.ts";
import type { Declared } from "./declared.ts";
import type { ShippedCode } from "./shipped-code.ts";

/** The tarball and its surroundings. `env` has the prefix in it. */
export interface Shipment extends PerlAccess {
  perl: Perl;
  checkout: Checkout;
  dist: Distribution;
  /** As the user knows it: for a generated distribution, the authoring tool. */
  builderName: BuilderName;
  made: PackedDist;
  prefix: string;
  options: Pick<Options, "timeout">;
  /** For temporary files. */
  scratch: string;
  /** The checkout's tests; undefined when they are off. */
  tests?: TestRun;
}

/** The shipment, with what is read from it once for all the checks. */
export interface Audit extends Shipment {
  code: ShippedCode;
  declared: Declared;
  owners: Owners;
  core: CoreList;
  /** Leads from a shipped file to the repository's. */
  sources: SourceMap;
}

/** Its findings name the repository's own files. */
export type Check = (audit: Audit) => Finding[] | Promise<Finding[]>;
