import { expect, test } from "vitest";
import { withKnownCause } from "../../src/diagnose/known-causes.ts";
import { finding } from "../../src/findings/finding.ts";

test.each([
  ["Can't locate A/B.pm in @INC (you may need to install the A::B module)", "module-not-found"],
  ["Can't locate t/Own.pm in @INC", "dot-in-inc"],
  ["sh: 1: frob: not found", "command-not-found"],
  ["'frob' is not recognized as an internal or external command,", "command-not-found"],
  ["make: x86_64-linux-gnu-gcc: No such file or directory", "no-compiler"],
  ["Error: no compiler detected to compile 'lib/A.c'.  Aborting", "no-compiler"],
  ["A object version 1.0 does not match bootstrap parameter 1.1", "xs-version-mismatch"],
  [
    "A.c: loadable library and perl binaries are mismatched (got first handshake key 0xeb00080, needed 0xed00080)",
    "perl-api-mismatch",
  ],
  ["Perl API version v5.30.0 of A does not match v5.36.0", "perl-api-mismatch"],
  [
    "make: *** No rule to make target '/usr/lib/perl5/CORE/config.h', needed by 'Makefile'.  Stop.",
    "missing-perl-headers",
  ],
  ["A.xs:2:10: fatal error: 'perl.h' file not found", "missing-perl-headers"],
  ["/usr/bin/ld: cannot find -loil: No such file or directory", "missing-c-library"],
  ["makefile(866) : fatal error U1000: syntax error : ')' missing in macro invocation", "wrong-make"],
  ["Only one of PREFIX or INSTALL_BASE can be given.  Not both.", "prefix-conflict"],
  ["ERROR: Can't create '/usr/local/bin'\nDo not have write permissions on '/usr/local/bin'", "permission-denied"],
  ["Can't determine distribution version from lib/A.pm", "version-unreadable"],
  ["Makefile out-of-date with respect to Makefile.PL", "clock-skew"],
  ["cp: error writing 'x': No space left on device", "disk-full"],
  ["something else altogether", "build-failed"],
])("%s", (message, code) => {
  const hinted = withKnownCause(finding("build-failed", message), { has: (file) => file === "t/Own.pm" });
  expect([hinted.code, hinted.message, Boolean(hinted.hint)]).toEqual([code, message, code !== "build-failed"]);
});
