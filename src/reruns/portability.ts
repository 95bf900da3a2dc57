// Tests the tarball under the conditions of other people's machines, all at once, and finds the reason for what fails.

import { hasFailed } from "../diagnose/test-file.ts";
import { type Finding, finding } from "../findings/finding.ts";
import type { Runner } from "../system/runner.ts";
import { count, listSome, readSource } from "../system/text.ts";
import { explainRun, type HarnessRun, hasPassed } from "../testing/run-tests.ts";
import { freshTemp } from "./change.ts";
import type { CleanInstall } from "./clean-install.ts";
import { type BlamedTest, conditionFindings, type Wording } from "./condition-findings.ts";
import { ConditionSearch } from "./condition-search.ts";
import type { Condition, Untried } from "./conditions/condition.ts";
import { alsoAllowed, testsThatWereRefused } from "./conditions/declared-only.ts";
import { hashOrder } from "./conditions/hash-order.ts";
import { HELD_PORT, portsBoundIn } from "./conditions/held-port.ts";
import { NO_NETWORK } from "./conditions/no-network.ts";
import { blameFixedPorts, blameSkipped } from "./follow-ups.ts";
import { chooseFurtherRun, filesThatDidLess } from "./further-run.ts";
import { homeWrites } from "./home-writes.ts";
import { NoSandbox, type Sandbox, unlessRefused } from "./sandbox.ts";
import { withLinesOfC } from "./sanitizer.ts";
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

/** What is known only when the checkout's tests have passed. */
export interface TarballTurn {
  checkoutRun: HarnessRun;
  /** What reading the shipped files finds. */
  checked: Promise<Finding[]>;
  wording: Wording;
  runner: Runner;
}

const MAKE_RULE = String.raw`\b\w*test\w*\s*::(?!\w)|\bpostamble\b`;
const OVERRIDE = String.raw`\bsub\s+(MY::|ACTION_)?test`;
const OWN_BUILDER = String.raw`\bsubclass\b|\b(inc|builder)::(?!Module::Install)`;
/** Matches `test :: fixtures` in a postamble, and `sub ACTION_test`: steps that do not run after the harness fails. */
const OWN_TEST_STEPS = new RegExp(`${MAKE_RULE}|${OVERRIDE}|${OWN_BUILDER}`);

const namesOf = (items: { name: string }[]) => [...new Set(items.map(({ name }) => name))];

/** `sandbox` holds the built tarball. Copies of it go in `place`. */
export async function testUnderConditions(
  install: CleanInstall,
  sandbox: Sandbox,
  { offers: offered, text, place }: { offers: (Condition | Untried)[]; text: ShippedText; place: string },
  { checkoutRun, checked, wording, runner }: TarballTurn,
) {
  const offers = offered.map((offer) =>
    "role" in offer && offer.role === "schedule" && !checkoutRun.observed
      ? { name: offer.name, why: "this Test::Harness is too old" }
      : offer,
  );
  const possible = offers.filter((offer): offer is Condition => !("why" in offer));
  const [conditions, later] = [possible.filter(({ further }) => !further), possible.filter(({ further }) => further)];
  // For a long suite it pays to wait for the checks, so that reruns do not search for a module that they have named.
  const known = checkoutRun.seconds > 2 ? await checked : [];
  const named = known.flatMap(({ module, level }) => (module && level !== "notice" ? module : []));
  const always = [alsoAllowed(named), freshTemp];

  runner.log(`Testing the tarball with ${namesOf(conditions).join("; ")}.`);
  const first = await install.testWithin(checkoutRun.seconds * 3 + 15, sandbox, [...always, ...conditions], runner);
  const failed = namesOf(first.files.filter(hasFailed));
  if (!first.ok) runner.log(`${listSome(failed) || "The tests"} failed. Looking for the reason.`);

  const budget = Math.min(runner.settings.seconds, 300, Math.max(60, checkoutRun.seconds * 3));
  const reruns = new TimedReruns(install.suite(sandbox, first, place, runner, always), checkoutRun, budget);
  const otherSeeds = [2, 3, 4, 5].map((turn) => hashOrder(text.digest, turn, sandbox.buildDir.platform));
  const settings = { otherSeeds, secondLook: install.tarball.tests.secondLook };
  const main = new ConditionSearch(reruns, { run: reruns.suite.first, sources: sandbox.sources, conditions }, settings);
  const searches = [main];
  const findings: Finding[] = [];
  let whyStopped: string | undefined;
  const inTime = (work: () => Promise<unknown>) =>
    work().catch((error) => {
      if (!(error instanceof NoSandbox)) throw error;
      whyStopped = error.message;
    });
  await inTime(() => main.search());
  await inTime(async () => findings.push(...(await homeWrites(sandbox.root, reruns))));

  const didLess = filesThatDidLess(first, checkoutRun, testsThatWereRefused(sandbox.root));
  const { files, leftOut } = chooseFurtherRun({ first, checkoutRun }, didLess, later, text);
  let further: HarnessRun | undefined;
  await inTime(async () => {
    if (files.length === 0 || main.unproven.size) return;
    const kept = conditions.filter(({ role, code }) => role === "home" || (first.ok && code === "fails-in-parallel"));
    runner.log(`Running ${count(files.length, "test file")} with ${namesOf(later).join("; ")}.`);
    await reruns.run(files, [...later, ...kept], (run, { sources }) => {
      const failures = { run: explainRun(run, sources), sources, conditions: [...later, ...kept] };
      further = run;
      searches.push(new ConditionSearch(reruns, failures, settings));
      return searches[1]?.search();
    });
  });
  const followedUp: BlamedTest[] = [];
  const ports = portsBoundIn(sandbox.root, text);
  let whyNoPort = ports.length
    ? "the search for the first run's failures came first"
    : "no test listens on a fixed port";
  if (!whyStopped && !main.unproven.size) {
    // These files have passed, so a lack of time here does not cut a search short.
    const followUp = async () => {
      followedUp.push(...(await blameFixedPorts(ports, reruns, conditions, text)));
      if (ports.length) whyNoPort = "";
      followedUp.push(...(await blameSkipped(didLess, reruns, conditions, settings)));
    };
    await unlessRefused(followUp(), runner);
  }
  const whyNoFile = first.ok || first.files.length ? "" : "the test command stopped before its first file";
  function whyNotTried(offer: Condition | Untried): string {
    if ("why" in offer || !offer.further) return "why" in offer ? offer.why : whyNoFile;
    if (files.length && !further) return "the search for the first run's failures came first";
    if (leftOut(offer).length) return `there was no time to run ${listSome(leftOut(offer))} with it`;
    return further ? "" : "it needs a further run, and it could affect no test file that passed";
  }
  const whyByName = new Map(offers.map((offer) => [offer.name, whyNotTried(offer)]));
  whyByName.set(HELD_PORT, whyByName.get(NO_NETWORK) || whyNoPort);
  const outcomes = [...whyByName].map(([condition, why]) => ({ condition, why }));

  // A failed command may have stopped before some of its work, and with no records nothing shows what was skipped.
  const shipped = new Set(install.tarball.made.files);
  const ran = new Set(namesOf(first.files.filter(({ cutOff }) => !cutOff)));
  const notRun = first.ok ? [] : namesOf(checkoutRun.files).filter((name) => shipped.has(name) && !ran.has(name));
  const hasOwnSteps = () => OWN_TEST_STEPS.test(readSource(sandbox.dir, sandbox.builder.script?.file ?? ""));
  const stoppedEarly = !first.ok && (failed.length === 0 || notRun.length > 0 || hasOwnSteps());
  const isMadeUp = didLess.every(({ name }) => further && hasPassed(further, name));
  const isInDoubt = !first.observed || !isMadeUp || stoppedEarly || searches.some(({ unproven }) => unproven.size);
  const { errors, run: plain } = isInDoubt ? await install.testPlainly(runner) : { errors: [], run: undefined };
  if (plain && errors.length === 0) await inTime(() => main.blameMissingPredecessors(plain));

  const timedOut = first.observed && first.failures.some(({ outcome }) => outcome?.timedOut);
  const left = [...searches.flatMap((search) => namesOf([...search.left])), ...(timedOut ? notRun : [])];
  const cutShort = whyStopped !== undefined || (left.length > 0 && errors.length === 0);
  const rest = left.length ? `It did not get to ${listSome(left, 20)}.` : undefined;
  const message = ["The search for failing conditions stopped early.", whyStopped, rest].filter(Boolean).join(" ");
  const blamed = await withLinesOfC(
    [...searches.flatMap((search) => search.blamed), ...followedUp],
    install,
    place,
    runner,
  );
  findings.push(...conditionFindings(blamed, sandbox.sources, wording, sandbox.buildDir.platform));
  findings.push(...searches.flatMap((search) => search.flaky));
  if (cutShort && errors.length === 0) findings.push(finding("portability-cut-short", message));
  const tried = outcomes.flatMap(({ condition, why }) => (why ? [] : condition));
  return { errors, findings, result: { tried, notTried: outcomes.filter(({ why }) => why), cutShort, left } };
}
