// Tests the tarball under the conditions of other people's machines, all at once, and finds the reason for what fails.

import { hasFailed } from "../diagnose/test-file.ts";
import { type Finding, finding } from "../findings/finding.ts";
import { count, listSome, readSource } from "../system/text.ts";
import { explainRun, type HarnessRun, hasPassed } from "../testing/run-tests.ts";
import { freshTemp, type SandboxChange } from "./change.ts";
import { conditionFindings, type Wording } from "./condition-findings.ts";
import { ConditionSearch } from "./condition-search.ts";
import type { Condition, Untried } from "./conditions/condition.ts";
import { testsThatWereRefused } from "./conditions/declared-only.ts";
import { hashOrder } from "./conditions/hash-order.ts";
import { chooseFurtherRun, filesThatDidLess } from "./further-run.ts";
import { homeWrites } from "./home-writes.ts";
import type { Suite } from "./rerun.ts";
import { NoSandbox, type Sandbox, type TestChoice } from "./sandbox.ts";
import type { ShippedText } from "./shipped-text.ts";
import { TimedReruns } from "./timed-reruns.ts";

/** What the report says of the conditions. */
export interface PortabilityResult {
  tried: string[];
  notTried: { condition: string; why: string }[];
  /** The search for a failure's condition stopped before its end. */
  cutShort: boolean;
  /** The test files that it did not get to. */
  left: string[];
}

export interface PortabilityRequest {
  offers: (Condition | Untried)[];
  text: ShippedText;
  tests: TestChoice;
  /** Changes that every run gets. */
  always: SandboxChange[];
  checkoutRun: HarnessRun;
  secondLook: boolean;
  wording: Wording;
  /** Runs the whole suite under this machine's own conditions, in a new build. That run decides on the tarball. */
  testPlainly(): Promise<{ errors: Finding[]; run?: HarnessRun }>;
}

const MAKE_RULE = String.raw`\b\w*test\w*\s*::(?!\w)|\bpostamble\b`;
const OVERRIDE = String.raw`\bsub\s+(MY::|ACTION_)?test`;
const OWN_BUILDER = String.raw`\bsubclass\b|\b(inc|builder)::(?!Module::Install)`;
/** Matches `test :: fixtures` in a postamble, and `sub ACTION_test`: steps that do not run after the harness fails. */
const OWN_TEST_STEPS = new RegExp(`${MAKE_RULE}|${OVERRIDE}|${OWN_BUILDER}`);

const namesOf = (items: { name: string }[]) => items.map(({ name }) => name);

/** `sandbox` holds the built tarball, and `reruns` says how to make copies of it. */
export async function testUnderConditions(
  sandbox: Sandbox,
  { originals, settings, place, runner }: Omit<Suite, "built" | "first">,
  request: PortabilityRequest,
) {
  const { text, checkoutRun, secondLook } = request;
  const offers = request.offers.map((offer) =>
    "role" in offer && offer.role === "schedule" && !checkoutRun.observed
      ? { name: offer.name, why: "this Test::Harness is too old" }
      : offer,
  );
  const possible = offers.filter((offer): offer is Condition => !("why" in offer));
  const [conditions, later] = [possible.filter(({ further }) => !further), possible.filter(({ further }) => further)];
  const always = [...request.always, freshTemp];

  runner.log(`Testing the tarball with ${namesOf(conditions).join("; ")}.`);
  const held: string[] = [];
  const patience = Math.min(runner.settings.seconds, Math.ceil(checkoutRun.seconds * 3) + 15);
  const quiet = runner.aside({ seconds: patience, log: (row) => held.push(row) });
  const first = explainRun(await sandbox.test(request.tests, quiet, [...always, ...conditions]), sandbox.sources);
  const failed = namesOf(first.files.filter(hasFailed));
  runner.log(first.ok ? held.join("\n") : `${listSome(failed) || "The tests"} failed. Looking for the reason.`);

  const budget = Math.min(runner.settings.seconds, 300, Math.max(60, checkoutRun.seconds * 3));
  const suite = { built: sandbox, first, originals, settings, place, runner };
  const reruns = new TimedReruns(suite, checkoutRun, budget, always);
  const otherSeeds = [2, 3, 4, 5].map((turn) => hashOrder(text.digest, turn, sandbox.buildDir.platform));
  const searchIn = (run: typeof first, { sources }: Sandbox, made: Condition[]) =>
    new ConditionSearch(reruns, { run, sources, conditions: made }, { otherSeeds, secondLook });
  const main = searchIn(first, sandbox, conditions);
  const searches = [main];
  const findings: Finding[] = [];
  let whyStopped: string | undefined;
  const inTime = (work: () => Promise<unknown>) =>
    work().catch((error) => {
      if (!(error instanceof NoSandbox)) throw error;
      whyStopped = error.message;
    });
  await inTime(() => main.search());
  await inTime(async () => {
    for await (const item of homeWrites(sandbox.root, reruns)) findings.push(item);
  });

  const didLess = filesThatDidLess(first, checkoutRun, testsThatWereRefused(sandbox.root));
  const { files, leftOut } = chooseFurtherRun({ first, checkoutRun }, didLess, later, text);
  let further: HarnessRun | undefined;
  await inTime(async () => {
    if (files.length === 0 || main.unproven.size) return;
    const kept = conditions.filter(({ role, code }) => role === "home" || (first.ok && code === "fails-in-parallel"));
    runner.log(`Running ${count(files.length, "test file")} with ${namesOf(later).join("; ")}.`);
    await reruns.run(files, [...later, ...kept], (run, copy) => {
      further = run;
      searches.push(searchIn(explainRun(run, copy.sources), copy, [...later, ...kept]));
      return searches[1]?.search();
    });
  });
  function whyNotTried(condition: Condition): string | undefined {
    if (files.length && !further) return "the search for the first run's failures came first";
    if (leftOut(condition).length) return `there was no time to run ${listSome(leftOut(condition))} with it`;
    return further ? undefined : "it needs a further run, and it could affect no test file that passed";
  }
  const outcomes = offers.map((offer) => ({
    condition: offer.name,
    why: "why" in offer ? offer.why : ((offer.further && whyNotTried(offer)) ?? ""),
  }));

  // A failed command may have stopped before some of its work, and with no records nothing shows what was skipped.
  const [shipped, ran] = [new Set(originals.files), new Set(namesOf(first.files.filter(({ cutOff }) => !cutOff)))];
  const notRun = first.ok ? [] : namesOf(checkoutRun.files).filter((name) => shipped.has(name) && !ran.has(name));
  const hasOwnSteps = () => OWN_TEST_STEPS.test(readSource(sandbox.dir, sandbox.builder.script?.file ?? ""));
  const stoppedEarly = !first.ok && (failed.length === 0 || notRun.length > 0 || hasOwnSteps());
  const isMadeUp = didLess.every(({ name }) => further && hasPassed(further, name));
  const isInDoubt = !first.observed || !isMadeUp || stoppedEarly || searches.some(({ unproven }) => unproven.size);
  const { errors, run: plain } = isInDoubt ? await request.testPlainly() : { errors: [], run: undefined };
  if (plain && errors.length === 0) await inTime(() => main.blameMissingPredecessors(plain));

  const timedOut = first.observed && first.failures.some(({ outcome }) => outcome?.timedOut);
  const left = [...searches.flatMap((search) => namesOf([...search.left])), ...(timedOut ? notRun : [])];
  const cutShort = whyStopped !== undefined || (left.length > 0 && errors.length === 0);
  const rest = left.length ? `It did not get to ${listSome(left, 20)}.` : undefined;
  const message = ["The search for failing conditions stopped early.", whyStopped, rest].filter(Boolean).join(" ");
  const blamed = searches.flatMap((search) => search.blamed);
  findings.push(
    ...conditionFindings(blamed, sandbox.sources, request.wording, sandbox.buildDir.platform),
    ...searches.flatMap((search) => search.flaky),
    ...(cutShort && errors.length === 0 ? [finding("portability-cut-short", message)] : []),
  );
  const tried = outcomes.flatMap(({ condition, why }) => (why ? [] : condition));
  return { errors, findings, result: { tried, notTried: outcomes.filter(({ why }) => why), cutShort, left } };
}
