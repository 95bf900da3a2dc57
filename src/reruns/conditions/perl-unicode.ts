// Condition: PERL_UNICODE, which gives a test's handles a UTF-8 layer.

import { type ConditionMaker, setting } from "./condition.ts";

const name = "PERL_UNICODE";

export const perlUnicode: ConditionMaker = ({ platform }) => [
  { code: "depends-on-perl-unicode", name, when: `${name} is set`, ...setting(platform, { PERL_UNICODE: "SDA" }) },
];
