// Condition: the first `perl` on PATH is not the one under test, as for most CPAN testers.

import fs from "node:fs";
import path from "node:path";
import { quote } from "shlex";
import { joinList, splitList } from "../../system/platform.ts";
import type { Condition, ConditionMaker } from "./condition.ts";

const SAYS = "This is the perl on PATH, which is not the one under test.";

/** A program of the machine that starts with `#!/usr/bin/env perl` is not the distribution's, so it still runs. */
const stub = (root: string, perl: string) => `#!/bin/sh
case "$1" in ${quote(root)}/*) ;; /*) exec ${quote(perl)} "$@" ;; esac
echo '${SAYS}' >&2
exit 2
`;

const name = "another perl first on PATH";

const condition = (perl: string): Condition => ({
  code: "runs-perl-from-path",
  name,
  when: "the first perl on PATH is another one",
  env({ root, env, platform }) {
    const folder = path.join(root, "bin");
    fs.mkdirSync(folder);
    fs.writeFileSync(path.join(folder, "perl"), stub(root, perl), { mode: 0o755 });
    return { PATH: joinList([folder, ...splitList(env.PATH, platform)], platform) };
  },
  show: (_prove, file) =>
    `(p=$(perl -e 'print $^X') d=$(mktemp -d); ln -s /usr/bin/false $d/perl; PATH=$d:$PATH "$p" -Mblib ${file})`,
});

/** Stands for a system's Perl, which has none of the prerequisites and cannot load this build's XS. */
export const otherPerl: ConditionMaker = ({ perl, platform }) => [
  platform.windows ? { name, why: "Windows looks beside the running perl.exe before PATH" } : condition(perl.path),
];
