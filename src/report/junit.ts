// The JUnit XML report.

import type { Diagnosis } from "../diagnose/failed-test.ts";
import type { Row, TestFile } from "../diagnose/test-file.ts";
import { hasProblems } from "../diagnose/test-file.ts";
import type { Finding } from "../findings/finding.ts";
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
  const testCase = (suite: string, name: string, inner?: string, [cause]: Finding[] = []) =>
    `    ${element("testcase", { classname: suite, name, file: cause?.file && pathOf(cause.file), line: cause?.line }, inner)}\n`;
  const errorCase = (suite: string, item: Finding) =>
    testCase(
      suite,
      item.code,
      element("error", { type: item.code, message: item.message.split("\n", 1)[0] }, details([item])),
      [item],
    );

  function assertionCase(suite: string, { status, number, text: name }: Row, diagnosis?: Diagnosis): string {
    const title = name ? `${number} - ${name}` : String(number);
    if (status === "pass") return testCase(suite, title);
    if (status !== "fail")
      return testCase(suite, title, element("skipped", { message: status === "todo" ? "TODO" : name }));
    const causes = diagnosis?.assertions.get(number) ?? [];
    return testCase(suite, title, element("failure", { message: `not ok ${title}` }, details(causes)), causes);
  }

  function errorsOf(test: TestFile): Finding[] {
    const unexplained = test.wait === undefined || (hasProblems(test) && test.counts.failed === 0);
    const others = tests?.diagnoses.get(test)?.others ?? [];
    if (others.length || !unexplained) return others;
    return [{ code: "test-died", level: "error", message: `${test.name} did not end well.`, file: test.name }];
  }

  const suites = (tests?.files ?? []).map((test) => {
    const { total, failed, skipped, todo } = test.counts;
    const errors = errorsOf(test);
    return {
      test,
      errors,
      counts: { tests: total + errors.length, failures: failed, errors: errors.length, skipped: skipped + todo },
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
  for (const { test, errors, counts } of suites) {
    const name = pathOf(test.name);
    yield `  ${open("testsuite", { name, ...counts, time: test.seconds.toFixed(3) })}>\n`;
    for (const row of test.rows())
      if (row.status !== "text" && row.status !== "skip-all")
        yield assertionCase(name, row, tests?.diagnoses.get(test));
    for (const item of errors) yield errorCase(name, item);
    yield "  </testsuite>\n";
  }
  if (others.length) {
    yield `  ${open("testsuite", { name: "dist-build", tests: others.length, failures: 0, errors: others.length })}>\n`;
    for (const item of others) yield errorCase("dist-build", item);
    yield "  </testsuite>\n";
  }
  yield "</testsuites>\n";
}
