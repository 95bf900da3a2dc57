// Condition: another order of hash keys.

import { perlNumber } from "../../perl/names.ts";
import { sha256 } from "../../system/files.ts";
import type { Platform } from "../../system/platform.ts";
import { type Condition, type ConditionMaker, setting } from "./condition.ts";

/** A short seed changes little, and without PERL_PERTURB_KEYS=0 an order cannot be repeated. */
export const hashOrder = (digest: string, turn: number, platform: Platform): Condition => ({
  code: "depends-on-hash-order",
  name: turn > 0 ? "a second hash order" : "hash order",
  when: "hashes give their keys in another order",
  role: "seed",
  further: turn > 0 ? /\b(?<!sort )(keys|values|each)\b/ : undefined,
  ...setting(platform, { PERL_PERTURB_KEYS: "0", PERL_HASH_SEED: `0x${sha256(`${turn} ${digest}`).slice(0, 32)}` }),
});

export const hashOrders: ConditionMaker = ({ perl, text, platform }) =>
  perlNumber(perl.version) < 5.018
    ? [{ name: "hash order", why: "it is fixed before Perl 5.18" }]
    : [0, 1].map((turn) => hashOrder(text.digest, turn, platform));
