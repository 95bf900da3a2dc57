// What a check may read. Each check names the few of these facts that it uses.

import type { Distribution } from "../../builders/builder.ts";
import type { SourceMap } from "../../diagnose/source-map.ts";
import type { Finding, Place } from "../../findings/finding.ts";
import type { CoreList } from "../../perl/core-modules.ts";
import type { Perl } from "../../perl/find.ts";
import type { PerlAccess } from "../../perl/helper.ts";
import type { Owners } from "../../prereqs/owners.ts";
import type { Checkout } from "../../project/checkout.ts";
import type { PackedDist } from "../../tarball/pack.ts";
import type { TestRun } from "../../testing/run-tests.ts";
import type { DeclaredPrereqs } from "./declared.ts";
import type { DeclarationAdvice } from "./how-to-declare.ts";
import type { OldestPerl } from "./oldest-perl.ts";
import type { ShippedCode } from "./shipped-code.ts";

export interface CheckFacts {
  /** Its `env` has the prefix in it. */
  access: PerlAccess & { perl: Perl };
  checkout: Checkout;
  dist: Distribution;
  made: PackedDist;
  /** The checkout's tests; undefined when they are off. */
  tests?: TestRun;
  /** A folder for temporary files. */
  scratch: string;
  timeout?: number;
  /** A check that gives one finding for several places keeps the ignored places apart, so that the others are reported. */
  isIgnored(item: Finding): boolean;
  /** The files in the checkout that a build is known to have made. */
  products: ReadonlyMap<string, unknown>;
  /** The name of the configure script. */
  script: string;
  /** The script is beside dist.ini, only to build a clone. Dist::Zilla rewrites the release's POD, versions and META. */
  isStandIn: boolean;
  code: ShippedCode;
  declared: DeclaredPrereqs;
  owners: Owners;
  core: CoreList;
  oldestPerl: OldestPerl;
  advice: DeclarationAdvice;
  /** Maps a shipped file to the repository's. A check's findings name the repository's files. */
  sources: SourceMap;
  /** The repository's line behind something that a META file says, by the first pattern that is found. */
  metaPlace(file: string, patterns: RegExp[]): Place;
}

export type Uses<Name extends keyof CheckFacts> = Pick<CheckFacts, Name>;
