// The JUnit XML report.

import type { Diagnosis } from "../diagnose/failed-test.ts";
import type { Row, TestFile } from "../diagnose/test-file.ts";
import { hasProblems } from "../diagnose/test-file.ts";
import type { Finding, Place } from "../findings/finding.ts";
import { fullMessage, isError, placeText } from "../findings/finding.ts";
import { escapeMarkup } from "./markup.ts";
import type { Results } from "./results.ts";

type Attributes = Record<string, string | number | undefined>;

/** JUnit XML, piece by piece: a suite for each test file, and a case for each of its top-level assertions. */
export function* junitOf(
  { tests, findings }: Results,
  pathOf: (file: string) => string,
  redact: (text: string) => string,
): Generator<string> {
  const text = (value: string | number) => escapeMarkup(redact(String(value)));
  const open = (name: string, attributes: Attributes) =>
    `<${name}${Object.entries(attributes)
      .map(([key, value]) => (value === undefined ? "" : ` ${key}="${text(value)}"`))
      .join("")}`;
  const element = (name: string, attributes: Attributes, inner = "") =>
    `${open(name, attributes)}${inner ? `>${inner}</${name}>` : "/>"}`;
  const details = (items: Finding[]) =>
    text(
      items
        .map((item) => `${placeText({ ...item, file: item.file && pathOf(item.file) })}\n${fullMessage(item)}`.trim())
        .join("\n\n"),
    );
  function testCase(classname: string, name: string, seconds = 0, inner = "", { file, line }: Place = {}): string {
    const attributes = { classname, name, time: seconds.toFixed(3), file: file && pathOf(file), line };
    return `    ${element("testcase", attributes, inner)}\n`;
  }
  function errorCase(suite: string, item: Finding): string {
    const error = element("error", { type: item.code, message: item.message.split("\n", 1)[0] }, details([item]));
    return testCase(suite, item.code, 0, error, item);
  }
  function assertionCase(suite: string, { status, number, text: name, seconds }: Row, diagnosis?: Diagnosis): string {
    const title = status === "skip-all" ? "whole file" : name ? `${number} - ${name}` : String(number);
    const causes = diagnosis?.assertions.get(number) ?? [];
    if (status === "pass") return testCase(suite, title, seconds);
    if (status !== "fail")
      return testCase(suite, title, seconds, element("skipped", { message: status === "todo" ? "TODO" : name }));
    return testCase(
      suite,
      title,
      seconds,
      element("failure", { message: `not ok ${title}` }, details(causes)),
      causes[0],
    );
  }

  function errorsOf(test: TestFile): Finding[] {
    const unexplained = test.wait === undefined || (hasProblems(test) && test.counts.failed === 0);
    const others = tests?.diagnoses.get(test)?.others ?? [];
    if (others.length || !unexplained) return others;
    return [{ code: "test-died", level: "error", message: `${test.name} did not finish normally.`, file: test.name }];
  }

  const skippedFiles = new Set(tests?.skipped.map(({ name }) => name));
  const suites = (tests?.files ?? []).map((test) => {
    const { total, failed: failures, skipped, todo } = test.counts;
    const errors = errorsOf(test);
    // A file that skips itself has no assertions, so it gets one case that holds the reason.
    const whole = total === 0 && skippedFiles.has(test.name) ? 1 : 0;
    const cases = total + whole + errors.length;
    return {
      test,
      errors,
      whole,
      counts: { tests: cases, failures, errors: errors.length, skipped: skipped + todo + whole },
    };
  });
  // A reader of this file alone must not take a failed run for a green one.
  const others = suites.some(({ counts }) => counts.failures + counts.errors > 0) ? [] : findings.filter(isError);
  const sum = (key: "tests" | "failures" | "errors" | "skipped") =>
    suites.reduce((total, { counts }) => total + counts[key], 0);

  yield '<?xml version="1.0" encoding="UTF-8"?>\n';
  const totals = {
    tests: sum("tests") + others.length,
    failures: sum("failures"),
    errors: sum("errors") + others.length,
    skipped: sum("skipped"),
  };
  yield `${open("testsuites", { name: "dist-build", ...totals, time: (tests?.seconds ?? 0).toFixed(3) })}>\n`;
  for (const { test, errors, whole, counts } of suites) {
    const name = pathOf(test.name);
    yield `  ${open("testsuite", { name, ...counts, time: test.seconds.toFixed(3) })}>\n`;
    for (const row of test.rows())
      if (row.status !== "text" && (whole || row.status !== "skip-all"))
        yield assertionCase(name, row, tests?.diagnoses.get(test));
    for (const item of errors) yield errorCase(name, item);
    yield "  </testsuite>\n";
  }
  if (others.length) {
    yield `  ${open("testsuite", { name: "dist-build", tests: others.length, failures: 0, errors: others.length, time: 0 })}>\n`;
    for (const item of others) yield errorCase("dist-build", item);
    yield "  </testsuite>\n";
  }
  yield "</testsuites>\n";
}
