// What a check is, and what it may look at.

import type { BuilderName, Distribution } from "../builders/builder.ts";
import type { Finding } from "../findings/finding.ts";
import type { Perl } from "../perl/find.ts";
import type { PerlAccess } from "../perl/helper.ts";
import type { Checkout } from "../project/checkout.ts";
import type { PackedDist } from "../tarball/pack.ts";
import type { TestRun } from "../testing/run-tests.ts";

/** The tarball and its surroundings. `env` has the prefix in it. */
export interface Shipment extends PerlAccess {
  perl: Perl;
  checkout: Checkout;
  dist: Distribution;
  /** As the user knows it: for a generated distribution, the authoring tool. */
  builderName: BuilderName;
  made: PackedDist;
  prefix: string;
  /** The checkout's tests; undefined when they are off. */
  tests?: TestRun;
}

/** Its findings name the repository's own files. */
export type Check = (shipment: Shipment) => Finding[] | Promise<Finding[]>;
