// Condition: an ordinary user, where dist-build runs as root.

import { isRoot, NOBODY, whyNoOtherUser } from "../other-user.ts";
import type { Condition, ConditionMaker } from "./condition.ts";

/** The prefix is in a folder that only root may read. */
const COPY_LIBRARIES = 'mkdir $d/.lib; (IFS=:; for l in $PERL5LIB; do cp -RLn "$l/." $d/.lib; done 2>/dev/null); ';

export const asOrdinaryUser: Condition = {
  code: "needs-root",
  name: "another user than root",
  when: "an ordinary user runs it, and not root",
  uid: NOBODY,
  env: { USER: "nobody", LOGNAME: "nobody" },
  show(prove, _file, isInExec) {
    const [copies, library] = isInExec ? [COPY_LIBRARIES, "PERL5LIB=$d/.lib "] : ["", ""];
    return `(d=$(mktemp -d -p /tmp); cp -Rp . $d; ${copies}chown -R nobody $d; cd $d; ${library}runuser -u nobody -- ${prove})`;
  },
  refine({ file = "" }, { sources }) {
    const code = sources.textOf(file);
    if (/\bgetpw(uid|nam)\b|\bgetlogin\b/.test(code)) return undefined; // Unlike a real user, this one has no home or login.
    // A folder that a variable names, such as the runner's, may belong to root only on this machine.
    return /\$ENV\{/.test(code) ? { level: "notice" } : {};
  },
};

export const ordinaryUser: ConditionMaker = ({ place, perl }) => {
  if (!isRoot()) return [];
  const why = whyNoOtherUser(place, perl.path);
  return [why ? { name: asOrdinaryUser.name, why } : asOrdinaryUser];
};
