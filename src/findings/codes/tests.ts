// The finding codes for tests and coverage.

import { defineCodes } from "./entry.ts";

export const TEST_CODES = defineCodes({
  "test-failed": {
    level: "error",
    title: "Test failed",
  },
  "test-died": {
    level: "error",
    title: "Test died",
  },
  "test-signal": {
    level: "error",
    title: "Test killed by a signal",
  },
  "test-plan": {
    level: "error",
    title: "Wrong test plan",
    hint: "Correct the plan, or end the file with done_testing.",
  },
  "test-exit": {
    level: "error",
    title: "Bad exit status",
    hint: "A test file must exit with 0. Look for an exit call, or an END block that changes $?.",
  },
  "test-bailout": {
    level: "error",
    title: "Testing bailed out",
  },
  "no-tests": {
    level: "warning",
    title: "No tests ran",
    hint: "Add a .t file under t/, or set test: false.",
  },
  "tests-not-run": {
    level: "warning",
    title: "Test files are never run",
    hint: "Tell the builder about them: TESTS in Makefile.PL, recursive_test_files in Build.PL.",
  },
  "parallel-only": {
    level: "warning",
    title: "Tests fail only in parallel",
    hint: "Give each file its own ports and temp files, order them in t/testrules.yml, or set test-jobs: 1.",
  },
  "unsteady-test": {
    level: "warning",
    title: "A test is unsteady",
    hint: "Look for what differs between runs: hash order, the clock, random numbers, a port, or a file that another test leaves.",
  },
  "fails-as-root": {
    level: "error",
    title: "A test fails only as root",
    hint: "Root may read and write any file. Skip the test when `$> == 0`, or run the job as another user.",
  },
  "coverage-low": {
    level: "error",
    title: "Coverage is below the threshold",
    hint: "Test more of the code, or lower the coverage input.",
  },
  "coverage-failed": {
    level: "error",
    title: "Coverage could not be measured",
  },
});
