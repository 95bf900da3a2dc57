// Moves findings from files that only a tarball has to the files of the repository, once the stages are over.

import path from "node:path";
import { SourceMap } from "../diagnose/source-map.ts";
import type { Finding, Place } from "../findings/finding.ts";
import { placeText } from "../findings/finding.ts";
import { declarationFinder } from "../prereqs/collect.ts";
import { type Checkout, openCheckout, unpackedCheckout } from "../project/checkout.ts";
import { isGeneratedScript } from "../project/generated-script.ts";
import type { Results } from "../report/results.ts";
import { isFile, readSource } from "../system/text.ts";
import type { GivenTarball } from "../tarball/given.ts";
import type { RunRequest } from "./source.ts";

const META = /^(MY)?META\.(json|yml)$/;
const SCRIPT = /^(Makefile|Build)\.PL$/;
/** Where an author says what goes into META, the tools' own files first. */
const CONFIGS = ["minil.toml", "dist.ini", "Build.PL", "Makefile.PL"];

/** Replaces the findings of the report, and those that JUnit gives for each test. */
function replaceFindings(results: Results, replace: (item: Finding) => Finding): void {
  results.findings = results.findings.map(replace);
  if (!results.tests) return;
  const diagnoses = [...results.tests.diagnoses].map(([test, diagnosis]) => {
    const assertions = new Map([...diagnosis.assertions].map(([number, items]) => [number, items.map(replace)]));
    return [test, { ...diagnosis, assertions, others: diagnosis.others.map(replace) }] as const;
  });
  results.tests = { ...results.tests, diagnoses: new Map(diagnoses) };
}

/** A copy of `item` at another place. Where the new place has no line, the message names the old one. */
function moved(item: Finding, { file, line }: Place = {}): Finding {
  const message = `${item.message}\nThis is about ${placeText(item)} in the tarball.`;
  return { ...item, file, line, message: line || item.message.includes(item.file ?? "") ? item.message : message };
}

/** For a line of a generated script or META: the author's line that declares the same module, else the author's file. */
function authorsPlace({ file = "", line = 0 }: Place, folder: string, repository: Checkout): Place {
  const config = CONFIGS.find((name) => repository.files.includes(name));
  const row = readSource(folder, file).split("\n")[line - 1] ?? "";
  const module = /MIN_PERL_VERSION|^use v?5/.test(row) ? "perl" : /^\s*['"]?([\w:]+)['"]?\s*(=>|: )/.exec(row)?.[1];
  const declared = module ? declarationFinder(repository.dir, config)(module) : undefined;
  return declared?.line && repository.files.includes(declared.file ?? "") ? declared : { file: config };
}

/** The checkout that `given` was made from, if it is there. */
async function checkoutBeside({ options, host, env, platform }: RunRequest, given: GivenTarball) {
  const isShared = (file: string) => /\.(pm|t|xs)$/.test(file) && isFile(path.join(options.directory, file));
  return given.files.some(isShared)
    ? openCheckout(options.directory, host.workspace, options, env, platform)
    : undefined;
}

async function placeFromGiven(request: RunRequest, given: GivenTarball, results: Results): Promise<void> {
  if (!results.findings.some(({ file }) => file) && !results.coverage) return;
  const isGenerated = (file: string) =>
    META.test(file) || (SCRIPT.test(file) && isGeneratedScript(readSource(given.folder, file)));
  // With no checkout, the files that no tool wrote are the best guess at what the repository has.
  const byHand = given.files.filter((file) => !isGenerated(file));
  const repository = (await checkoutBeside(request, given)) ?? unpackedCheckout(given.folder, byHand);
  const sources = new SourceMap(repository, given.folder, request.platform);
  replaceFindings(results, (item) => {
    const { file = "", line } = item;
    const place = sources.has(file) ? sources.locate(file, line) : undefined;
    if (place) return { ...item, ...place };
    if (isGenerated(file)) return moved(item, authorsPlace(item, given.folder, repository));
    return given.files.includes(file) ? moved(item) : item;
  });
  results.coverage &&= results.coverage.map((each) => {
    const placed = <Point extends { line: number }>(points: Point[]) =>
      points.map((point) => ({ ...point, line: sources.locate(each.file, point.line)?.line ?? point.line }));
    return { ...each, statements: placed(each.statements), branches: placed(each.branches), subs: placed(each.subs) };
  });
}

/** `checkout` is what the stages worked on. */
export async function placeInRepository(request: RunRequest, checkout: Checkout | undefined, results: Results) {
  if (request.given) return placeFromGiven(request, request.given, results);
  if (!checkout) return;
  const isOnlyInTarball = ({ file = "" }: Finding) => META.test(file) && !checkout.files.includes(file);
  replaceFindings(results, (item) =>
    isOnlyInTarball(item) ? moved(item, authorsPlace(item, checkout.dir, checkout)) : item,
  );
}
