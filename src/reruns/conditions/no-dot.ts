// Condition: no '.' in @INC, as under prove or with some CPAN clients.

import { perlNumber } from "../../perl/names.ts";
import type { ConditionMaker } from "./condition.ts";
import { setting } from "./condition.ts";

const [name, when] = ["no '.' in @INC", "'.' is not in @INC"];

export const noDot: ConditionMaker = ({ perl, platform }) =>
  perlNumber(perl.version) < 5.026
    ? [{ name, why: "it is always there before Perl 5.26" }]
    : [{ code: "needs-dot-in-inc", name, when, ...setting(platform, { PERL_USE_UNSAFE_INC: "0" }) }];
