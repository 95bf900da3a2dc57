// The finding codes for tests and coverage.

import { error, warning } from "./entry.ts";

// biome-ignore format: one row a code
export const TEST_CODES = {
  "test-failed": error("Test failed"),
  "test-died": error("Test died"),
  "test-signal": error("Test killed by a signal"),
  "test-plan": error("Wrong test plan", "Correct the plan, or end the file with done_testing."),
  "test-exit": error("Bad exit status", "A test file must exit with 0. Look for an exit call, or an END block that changes $?."),
  "test-bailout": error("Testing bailed out"),
  "no-tests": warning("No tests ran", "Add a .t file under t/, or set test: false."),
  "tests-not-run": warning("Test files are never run", "Tell the builder about them: TESTS in Makefile.PL, recursive_test_files in Build.PL."),
  "parallel-only": warning("Tests fail only in parallel", "Give each file its own ports and temp files, order them in t/testrules.yml, or set test-jobs: 1."),
  "unsteady-test": warning("A test is unsteady", "Look for what differs between runs: hash order, the clock, random numbers, a port, or a file that another test leaves."),
  "fails-as-root": error("A test fails only as root", "Root may read and write any file. Skip the test when `$> == 0`, or run the job as another user."),
  "coverage-low": error("Coverage is below the threshold", "Test more of the code, or lower the coverage input."),
  "coverage-failed": error("Coverage could not be measured"),
};
