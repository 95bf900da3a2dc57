// The files that may never be in a tarball.

import path from "node:path";
import { isOfThisMachine } from "../project/build-products.ts";
import { type Checkout, VERSION_CONTROL } from "../project/checkout.ts";
import { isInTests } from "../project/folders.ts";
import { realPath, within } from "../system/files.ts";
import { isFile, readSource } from "../system/text.ts";

export interface NoShipReason {
  why: string;
  /** True if it would bring in something from outside the checkout. */
  escapes: boolean;
}

/** What each builder puts in the file that its configure script writes, beside this machine's paths. */
const SIGNATURES = [
  { name: /(^|\/)Makefile(\.old)?$/, text: /^# It was generated automatically by MakeMaker/m },
  { name: /^Build(\.bat)?$/, text: /^sub magic_number_matches\b|^use Module::Build::Tiny;|^Build\(/m },
];

/** Examples are not on this list: MakeMaker may configure and compile in their folders too. */
const isTestData = (file: string) => isInTests(file) || file.startsWith("corpus/");

/** A Makefile that a person wrote may ship, and so may one that is test data. */
const isWrittenByConfigure = (file: string, dir: string) =>
  !isTestData(file) && SIGNATURES.some(({ name, text }) => name.test(file) && text.test(readSource(dir, file)));

/** An object file beside its source. On a user's machine make would take it as up to date. */
const isCompiledHere = (file: string, dir: string) =>
  !isTestData(file) &&
  /\.(o|obj|bs)$/.test(file) &&
  ["xs", "c"].some((ending) => isFile(path.join(dir, file.replace(/\w+$/, ending))));

/** Why a file may never be in a tarball, or undefined if it may. */
export function reasonNotToShip(file: string, checkout: Checkout, prefix: string): NoShipReason | undefined {
  const { dir, root } = checkout;
  if (/^(\/|[A-Za-z]:)|(^|[\\/])\.\.([\\/]|$)|\0/.test(file))
    return { why: "lies outside the distribution", escapes: true };
  if (VERSION_CONTROL.test(file)) return { why: "belongs to version control", escapes: false };
  if (checkout.isOutput(file)) return { why: "belongs to output-dir", escapes: false };
  if (isOfThisMachine(file) || isWrittenByConfigure(file, dir) || isCompiledHere(file, dir))
    return { why: "is made on the machine that builds", escapes: false };
  const real = realPath(path.join(dir, file));
  if (!real) return undefined;
  const inRepository = within(root, real);
  if (inRepository === undefined || VERSION_CONTROL.test(inRepository)) {
    return { why: "is a symlink that leads out of the checkout's files", escapes: true };
  }
  const inPrefix = within(prefix, real) !== undefined && within(prefix, dir) === undefined;
  return inPrefix ? { why: "belongs to the install base", escapes: false } : undefined;
}
