// Condition: the first `perl` on PATH is not the one under test, as for most CPAN testers.

import fs from "node:fs";
import path from "node:path";
import { joinList, splitList } from "../../system/platform.ts";
import type { ConditionMaker } from "./condition.ts";

const SAYS = "This is the perl on PATH, which is not the one under test.";

/** Stands for a system's Perl, which has neither the prerequisites nor a use for this build's XS. */
export const otherPerl: ConditionMaker = () => [
  {
    code: "runs-perl-from-path",
    name: "another perl first on PATH",
    when: "the first perl on PATH is another one",
    apply({ root, env, platform }) {
      const folder = path.join(root, "bin");
      fs.mkdirSync(folder);
      if (platform.windows) fs.writeFileSync(path.join(folder, "perl.bat"), `@echo ${SAYS} 1>&2\r\n@exit /b 2\r\n`);
      else fs.writeFileSync(path.join(folder, "perl"), `#!/bin/sh\necho '${SAYS}' >&2\nexit 2\n`, { mode: 0o755 });
      env.PATH = joinList([folder, ...splitList(env.PATH, platform)], platform);
    },
    show: (_prove, file) =>
      `(p=$(perl -e 'print $^X') d=$(mktemp -d); ln -s /usr/bin/false $d/perl; PATH=$d:$PATH "$p" -Mblib ${file})`,
  },
];
