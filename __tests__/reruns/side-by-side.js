// Perl for test files that must meet when they run in parallel, however slow the machine is.
import { dotT } from "../support/perl.js";

/** Perl that is true in a parallel run. A test does not see HARNESS_OPTIONS, so this reads the harness's environment. */
export const IS_PARALLEL = `do { local (@ARGV, $/) = '/proc/' . getppid . '/environ'; <> =~ /HARNESS_OPTIONS=j/ }`;

/** In a parallel run, waits until the Perl expression `condition` is true. */
export const waitsInParallel = (condition) =>
  `if (${IS_PARALLEL}) { select undef, undef, undef, 0.02 until ${condition} }`;

/** t/a.t and t/b.t, which both take one lock. `lines` then run with $has_lock set. */
export function sharingALock(...lines) {
  const file = (name, other) =>
    dotT(
      `my $has_lock = mkdir 'lock'; mkdir 'tried-${name}'; ${waitsInParallel(`-e 'tried-${other}'`)} ${lines.join(" ")}`,
      "rmdir 'lock' if $has_lock;",
    );
  return { "t/a.t": file("a", "b"), "t/b.t": file("b", "a") };
}
