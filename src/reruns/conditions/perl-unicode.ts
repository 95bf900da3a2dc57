// Condition: PERL_UNICODE, which gives a test's handles a UTF-8 layer.

import type { ConditionMaker } from "./condition.ts";
import { setting } from "./condition.ts";

export const perlUnicode: ConditionMaker = () => [
  {
    code: "depends-on-perl-unicode",
    name: "PERL_UNICODE",
    when: "PERL_UNICODE is set",
    ...setting({ PERL_UNICODE: "SDA" }),
  },
];
