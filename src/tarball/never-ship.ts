// The files that may never be in a tarball.

import path from "node:path";
import { isOfThisMachine } from "../project/build-products.ts";
import { type Checkout, VERSION_CONTROL } from "../project/checkout.ts";
import { realPath, within } from "../system/files.ts";

export interface NoShipReason {
  why: string;
  /** It would bring in something from outside the checkout; otherwise it is only a product, and is dropped. */
  escapes: boolean;
}

/** Why a file may never be in a tarball, if it may not. */
export function reasonNotToShip(file: string, { dir, root }: Checkout, prefix: string): NoShipReason | undefined {
  if (/^(\/|[A-Za-z]:)|(^|[\\/])\.\.([\\/]|$)|\0/.test(file))
    return { why: "lies outside the distribution", escapes: true };
  if (VERSION_CONTROL.test(file)) return { why: "belongs to version control", escapes: false };
  if (isOfThisMachine(file)) return { why: "is made on the machine that builds", escapes: false };
  const real = realPath(path.join(dir, file));
  if (!real) return undefined;
  const inRepository = within(root, real);
  if (inRepository === undefined || VERSION_CONTROL.test(inRepository)) {
    return { why: "is a symlink that leads out of the checkout's files", escapes: true };
  }
  const inPrefix = within(prefix, real) !== undefined && within(prefix, dir) === undefined;
  return inPrefix ? { why: "belongs to the install base", escapes: false } : undefined;
}
