// The finding codes for tests and coverage.

import { defineCodes } from "./entry.ts";

export const TEST_CODES = defineCodes({
  "test-failed": {
    level: "error",
    title: "Test failed",
    meaning:
      "An assertion failed. The message has the test library's details, and what the test printed just before it.",
    why: "CPAN clients do not install a distribution whose tests fail.",
    example: "is add(1, 1), 3;    # got: '2', expected: '3'",
    advice: "Fix the code or the test. To run only that file, use `dist-build t/NAME.t`.",
  },
  "test-died": {
    level: "error",
    title: "Test died",
    meaning:
      "A test file ended with an exception that nothing caught. The finding is on the line of the repository that threw it.",
    why: "The rest of the file's assertions did not run.",
    example: 'Can\'t call method "add" on an undefined value at t/sum.t line 8.',
    advice: "Fix the cause of the exception. If the test expects it, catch it with `eval` or Test::Fatal.",
  },
  "test-signal": {
    level: "error",
    title: "Test killed by a signal",
    meaning: "A test file was killed by a signal.",
    why: "SIGSEGV and SIGABRT usually mean a bug in C or XS code. SIGKILL often means that memory ran out.",
    example: "t/sum.t was killed by SIGSEGV after 3 assertions.",
    advice: "Look at the call that the finding names. For a crash in XS, run the test under gdb or valgrind.",
  },
  "test-plan": {
    level: "error",
    title: "Wrong test plan",
    meaning:
      "A test file ran a different number of assertions than it planned, printed no plan, or printed results that are not valid TAP.",
    why: "The harness cannot tell that all of the file ran, so it counts the file as failed.",
    example: "use Test::More tests => 3;\nok 1;",
    hint: "Correct the plan, or end the file with done_testing.",
  },
  "test-exit": {
    level: "error",
    title: "Bad exit status",
    meaning: "A test file called `exit` before its end, or ended with a status other than 0.",
    why: "The harness counts the file as failed, even if every assertion passed.",
    example: "done_testing;\nexit 1;",
    hint: "A test file must exit with 0. Look for an exit call, or an END block that changes $?.",
  },
  "test-bailout": {
    level: "error",
    title: "Testing bailed out",
    meaning: "A test file told the harness to stop all testing.",
    why: "The test files after it did not run.",
    example: "BAIL_OUT('no database');",
    advice: "Fix what the reason names. If the test only lacks something optional, use `plan skip_all` instead.",
  },
  "no-tests": {
    level: "warning",
    title: "No tests ran",
    meaning: "The test stage passed without one assertion. There are no test files, or all of them skipped.",
    why: "The run shows nothing about whether the code works.",
    example: "plan skip_all => 'set TEST_ONLINE' unless $ENV{TEST_ONLINE};    # in every file",
    hint: "Add a .t file under t/, or set test: false.",
  },
  "tests-not-run": {
    level: "warning",
    title: "Test files are never run",
    meaning:
      "There are .t files under t/ that the builder's test target does not run. Files that look like test data are not reported.",
    why: "Those tests can fail without anyone seeing it.",
    example: "t/unit/sum.t    # MakeMaker runs only t/*.t by default",
    hint: "Tell the builder about them: TESTS in Makefile.PL, recursive_test_files in Build.PL.",
  },
  "parallel-only": {
    level: "warning",
    title: "Tests fail only in parallel",
    meaning: "A test file failed when several ran at once, and passed when they ran one at a time.",
    why: "The files share something, such as a port or a file name. They fail at random for anyone who tests in parallel.",
    example: "open my $out, '>', 't/scratch.txt';    # in two test files",
    hint: "Give each file its own ports and temp files, order them in t/testrules.yml, or set test-jobs: 1.",
  },
  "unsteady-test": {
    level: "warning",
    title: "Flaky test",
    meaning: "A test file failed, and then passed when it was run again with nothing changed.",
    why: "A flaky test makes installs fail at random, and can hide a real bug.",
    example: "is join(',', keys %totals), 'a,b';",
    hint: "Look for what differs between runs: hash order, the clock, random numbers, a port, or a file that another test leaves.",
  },
  "fails-as-root": {
    level: "error",
    title: "A test fails only as root",
    meaning: "A test file fails as root, and passes as an ordinary user.",
    why: "Job containers and Docker builds usually run as root.",
    example: "chmod 0, $file;\nok !open(my $in, '<', $file);",
    hint: "Root may read and write any file. Skip the test when `$> == 0`, or run the job as another user.",
  },
  "coverage-low": {
    level: "error",
    title: "Coverage is below the threshold",
    meaning: "The tests ran a smaller share of the statements than the `coverage` input requires.",
    why: "Code that no test runs can break without a test failing.",
    example: "coverage: 90    # and the tests run 72% of the statements",
    hint: "Test more of the code, or lower the coverage input.",
  },
  "coverage-failed": {
    level: "error",
    title: "Coverage could not be measured",
    meaning: "Devel::Cover recorded nothing, or its data could not be read.",
    why: "There is no figure to report, or to compare with the threshold.",
    example: "coverage: true    # and the tests run Perl with PERL5OPT removed",
    advice: "Check that Devel::Cover loads on this Perl, and that the tests keep PERL5OPT.",
  },
});
