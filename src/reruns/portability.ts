// Tests the tarball under the conditions of other people's machines, all at once, and looks into what fails.

import { hasFailed } from "../diagnose/test-file.ts";
import type { Finding } from "../findings/finding.ts";
import { distinct, finding, placeText } from "../findings/finding.ts";
import type { Runner } from "../system/runner.ts";
import { count, listSome, readSource } from "../system/text.ts";
import type { TestPlan, TestRun } from "../testing/run-tests.ts";
import { hasPassed } from "../testing/run-tests.ts";
import type { Condition, Untried } from "./conditions/condition.ts";
import { hashOrder } from "./conditions/hash-order.ts";
import { filesThatDidLess, furtherFiles } from "./further-run.ts";
import { homeWrites } from "./home-writes.ts";
import type { LaboratorySettings } from "./laboratory.ts";
import { CutShort, Laboratory } from "./laboratory.ts";
import { Narrowing } from "./narrow.ts";
import type { Suite } from "./rerun.ts";
import type { ShippedText } from "./shipped-text.ts";
import type { Trial } from "./trial.ts";
import { applyChanges, freshTemp, runTrial } from "./trial.ts";

/** What the report says of the conditions. */
export interface PortabilityResult {
  tried: string[];
  notTried: { condition: string; why: string }[];
  /** The search for a failure's condition ran out of time. */
  cutShort: boolean;
}

/** The built tarball, and all that its run under the conditions needs. */
export interface Experiment extends Omit<Suite, "first">, Pick<LaboratorySettings, "secondLook" | "howToDeclare"> {
  /** The one whose folder it was built in. */
  trial: Trial;
  offers: (Condition | Untried)[];
  text: ShippedText;
  plan: Omit<TestPlan, "jobs">;
  checkoutRun: TestRun;
  /** Runs the whole suite plainly, in a copy built afresh. That has the last word on the tarball. */
  testPlainly(): Promise<{ errors: Finding[]; run?: TestRun }>;
}

const OTHER_SEEDS = [2, 3, 4, 5];
const MAKE_RULE = String.raw`\b\w*test\w*\s*::(?!\w)|\bpostamble\b`;
const OVERRIDE = String.raw`\bsub\s+(MY::|ACTION_)?test`;
const OWN_BUILDER = String.raw`\bsubclass\b|\b(inc|builder)::(?!Module::Install)`;
/** Matches `test :: fixtures` in a postamble, and `sub ACTION_test`: steps that a failed harness keeps from running. */
const OWN_TEST_STEPS = new RegExp(`${MAKE_RULE}|${OVERRIDE}|${OWN_BUILDER}`);

const isCondition = (offer: Condition | Untried): offer is Condition => !("why" in offer);

export async function testUnderConditions(experiment: Experiment, runner: Runner) {
  const { trial, text, checkoutRun } = experiment;
  const offers = experiment.offers.map((offer) =>
    isCondition(offer) && offer.role === "schedule" && !checkoutRun.observed
      ? { name: offer.name, why: "this Test::Harness is too old" }
      : offer,
  );
  const conditions = offers.filter(isCondition).filter(({ further }) => !further);
  const result: PortabilityResult = {
    tried: conditions.map(({ name }) => name),
    notTried: offers.flatMap((offer) => (isCondition(offer) ? [] : { condition: offer.name, why: offer.why })),
    cutShort: false,
  };
  runner.log(`Testing the tarball with ${result.tried.join("; ")}.`);
  applyChanges(trial, [freshTemp, ...conditions]);
  const held: string[] = [];
  const patience = Math.min(runner.settings.seconds, Math.ceil(checkoutRun.seconds * 3) + 15);
  const first = await runTrial(
    trial,
    experiment.plan,
    experiment,
    runner.aside({ seconds: patience, log: (row) => held.push(row) }),
  );
  const failed = first.files.filter(hasFailed).map(({ name }) => name);
  runner.log(first.ok ? held.join("\n") : `${listSome(failed) || "The tests"} failed. Looking for the reason.`);

  const budget = Math.min(runner.settings.seconds, 300, Math.max(60, checkoutRun.seconds * 3));
  const usualSeconds = new Map(checkoutRun.files.flatMap(({ name, seconds }) => (seconds ? [[name, seconds]] : [])));
  const settings = { ...experiment, usualSeconds, deadline: Date.now() + budget * 1000 };
  const lab = new Laboratory({ ...experiment, first }, settings, runner);
  const otherSeeds = OTHER_SEEDS.map((turn) => hashOrder(text.digest, turn));
  const searches = [new Narrowing(lab, first, conditions, otherSeeds)];
  const findings: Finding[] = [];
  async function inTime(work: () => Promise<unknown>): Promise<void> {
    await work().catch((error) => {
      if (!(error instanceof CutShort)) throw error;
      result.cutShort = true;
    });
  }
  await inTime(async () => searches[0]?.search());
  await inTime(async () => findings.push(...(await homeWrites(first, lab))));

  const rivals = offers.filter(isCondition).filter(({ further }) => further);
  const didLess = filesThatDidLess(first, checkoutRun);
  const files = furtherFiles(first, didLess, rivals, text, checkoutRun);
  let isMadeUp = didLess.length === 0;
  await inTime(async () => {
    if (files.length === 0 || searches[0]?.unproven.length) return;
    const kept = conditions.filter(({ role, code }) => role === "home" || (first.ok && code === "fails-in-parallel"));
    runner.log(`Running ${count(files.length, "test file")} with ${rivals.map(({ name }) => name).join("; ")}.`);
    const run = await lab.run(files, [...rivals, ...kept]);
    const further = new Narrowing(lab, run, [...rivals, ...kept], otherSeeds);
    isMadeUp = didLess.every(({ name }) => hasPassed(run, name));
    result.tried = [...new Set([...result.tried, ...rivals.map(({ name }) => name)])];
    searches.push(further);
    await further.search();
  });
  const why = files.length
    ? "the first run's failures came first"
    : "it needs a further run, and no file that passed has both a reason and the speed for one";
  for (const { name } of rivals) if (!result.tried.includes(name)) result.notTried.push({ condition: name, why });

  // A failed command may have stopped before some of its work, and with no records nothing shows what was skipped.
  const shipped = new Set(experiment.files);
  const ran = new Set(first.files.flatMap(({ name, cutOff }) => (cutOff ? [] : name)));
  const stoppedEarly = () =>
    failed.length === 0 ||
    checkoutRun.files.some(({ name }) => shipped.has(name) && !ran.has(name)) ||
    OWN_TEST_STEPS.test(readSource(first.dir, experiment.builder.script?.file ?? ""));
  const isPartial = !first.observed || !isMadeUp || (!first.ok && stoppedEarly());
  const plain =
    isPartial || searches.some(({ unproven }) => unproven.length) ? await experiment.testPlainly() : undefined;
  const inOrder = plain?.errors.length ? undefined : plain?.run?.files;
  if (inOrder)
    await inTime(async () =>
      searches[0]?.blameMissingPredecessors(
        inOrder.flatMap(({ name }) => first.files.find((test) => test.name === name) ?? []),
      ),
    );

  findings.push(...searches.flatMap((search) => search.findings));
  if (result.cutShort && !plain?.errors.length) {
    const left = failed.length ? ` ${listSome(failed)} failed under all conditions together.` : "";
    findings.push(finding("portability-cut-short", `The search was stopped after ${Math.round(budget)} s.${left}`));
  }
  const key = (item: Finding) => `${item.code} ${item.module ?? placeText(item)}`;
  return { errors: plain?.errors ?? [], findings: distinct(findings, key), result };
}
