// Condition: a stricter umask than the usual 022, and a looser one.

import type { Condition, ConditionMaker } from "./condition.ts";

const umask = (octal: string): Condition => ({
  code: "depends-on-umask",
  name: `umask ${octal}`,
  when: `the umask is ${octal}`,
  umask: Number.parseInt(octal, 8),
  show: (prove) => `(umask ${octal}; ${prove})`,
});

export const umasks: ConditionMaker = ({ platform }) =>
  platform.windows
    ? [{ name: "another umask", why: "Windows has none" }]
    : [umask("077"), { ...umask("002"), level: "warning", further: /\bl?stat\b|\bumask\b|\bmode\b|S_I[WR]/ }];
