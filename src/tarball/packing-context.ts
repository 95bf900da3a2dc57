// What packing works with.

import type { PerlAccess } from "../perl/helper.ts";
import type { Checkout } from "../project/checkout.ts";
import type { Originals } from "../project/originals.ts";

/** `env` is that of the dist action. */
export interface PackingContext extends PerlAccess {
  checkout: Checkout;
  originals: Originals;
  /** The real path of the install base, from which nothing may ship. */
  prefix: string;
  configureArgs: string[];
  scratch: string;
  /** Where the tarball goes. */
  output: string;
}
