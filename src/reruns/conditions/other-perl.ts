// Condition: the first `perl` on PATH is not the one under test, as for most CPAN testers.

import fs from "node:fs";
import path from "node:path";
import { quote } from "shlex";
import { joinList, splitList } from "../../system/platform.ts";
import type { ConditionMaker } from "./condition.ts";

const SAYS = "This is the perl on PATH, which is not the one under test.";

/** A tool of the machine's that starts with `#!/usr/bin/env perl` is no business of the distribution's, and runs. */
const stub = (root: string, perl: string) => `#!/bin/sh
case "$1" in ${quote(root)}/*) ;; /*) exec ${quote(perl)} "$@" ;; esac
echo '${SAYS}' >&2
exit 2
`;

/** Stands for a system's Perl, which has neither the prerequisites nor a use for this build's XS. */
export const otherPerl: ConditionMaker = ({ perl }) => [
  {
    code: "runs-perl-from-path",
    name: "another perl first on PATH",
    when: "the first perl on PATH is another one",
    apply({ root, env, platform }) {
      const folder = path.join(root, "bin");
      fs.mkdirSync(folder);
      if (platform.windows) fs.writeFileSync(path.join(folder, "perl.bat"), `@echo ${SAYS} 1>&2\r\n@exit /b 2\r\n`);
      else fs.writeFileSync(path.join(folder, "perl"), stub(root, perl.path), { mode: 0o755 });
      env.PATH = joinList([folder, ...splitList(env.PATH, platform)], platform);
    },
    show: (_prove, file) =>
      `(p=$(perl -e 'print $^X') d=$(mktemp -d); ln -s /usr/bin/false $d/perl; PATH=$d:$PATH "$p" -Mblib ${file})`,
  },
];
