// Condition: another order of hashes' keys.

import { perlNumber } from "../../perl/names.ts";
import { sha256 } from "../../system/files.ts";
import type { Condition, ConditionMaker } from "./condition.ts";
import { setting } from "./condition.ts";

/** A short seed changes little, and without PERL_PERTURB_KEYS=0 no order can be had twice. */
export const hashOrder = (digest: string, turn: number): Condition => ({
  code: "depends-on-hash-order",
  name: "hash order",
  when: "hashes give their keys in another order",
  role: "seed",
  further: turn > 0 ? /\b(?<!sort )(keys|values|each)\b/ : undefined,
  ...setting({ PERL_PERTURB_KEYS: "0", PERL_HASH_SEED: `0x${sha256(`${turn} ${digest}`).slice(0, 32)}` }),
});

export const hashOrders: ConditionMaker = ({ perl, digest }) =>
  perlNumber(perl.version) < 5.018
    ? [{ name: "hash order", why: "it is fixed before Perl 5.18" }]
    : [hashOrder(digest, 0), hashOrder(digest, 1)];
