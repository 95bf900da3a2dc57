// Check: author tests, such as those of style and spelling, that run on every user's machine.

import { type Finding, finding } from "../findings/finding.ts";
import { withoutPodAndComments } from "../perl/pod.ts";
import type { Reading } from "../perl/source/reading.ts";
import { findLine, readSource } from "../system/text.ts";
import type { Uses } from "./shared/check.ts";

type AuthorTestsFacts = Uses<"dist" | "made" | "tests" | "script" | "code" | "declared" | "sources">;

const OF_DOCS = String.raw`Pod(::\w+)*|Spelling|Synopsis|CPAN::Changes`;
const OF_STYLE =
  "Perl::Critic(::Progressive)?|PerlTidy|Code::TidyAll|NoTabs|EOL|EOF|Vars|Fixme|MinimumVersion(::Fast)?";
const OF_PACKAGING = String.raw`Kwalitee(::Extra)?|(Check|Dist)Manifest|CPAN::Meta(::\w+)?|YAML::Meta|Distribution|Signature`;
const OTHERS = "Portability::Files|Prereq|Dependencies|ConsistentVersion|HasVersion|Version|Mojibake";
/** Matches `Test::Pod::Coverage` and `Test::Perl::Critic`. */
const AUTHOR_MODULE = new RegExp(`^Test::(${OF_DOCS}|${OF_STYLE}|${OF_PACKAGING}|${OTHERS})$|^Perl::(Critic|Tidy)$`);
/** Modules that skip a test for all but its author. */
const GATE = /^Test::(DescribeMe|Is|XT|Settings)$|^Test2::Require::(Author|Release|Extended|Env)/;
/** Matches `-d '.git'`, `-e "inc/.author"` and `@ARGV`: other ways to tell the author from a user. */
const AUTHOR_SIGN = /-[def]\s*\(?\s*(?:['"$]|File::Spec|q)|@ARGV/;

/** Nearly every distribution once got these tests from its template. They are harmless if they skip without the module. */
const STOCK_POD_TEST = /^Test::Pod(::Coverage)?$/;

function authorModuleIn({ loads, tried, maySkip }: Reading): string | undefined {
  const isRequired = (module: string) => loads.some(({ name, optional }) => name === module && !optional);
  const named = new Set([...loads.flatMap(({ name, imports = [] }) => [name, ...imports]), ...tried]);
  const isStock = (name: string) => STOCK_POD_TEST.test(name) && (maySkip || tried.has(name)) && !isRequired(name);
  return [...named].find((name) => AUTHOR_MODULE.test(name) && !isStock(name));
}

/** A list of tests with xt/ in it, in a configure script that has no conditions. */
function runsXt({ made, script, sources }: AuthorTestsFacts): Finding[] {
  const source = withoutPodAndComments(readSource(made.folder, script));
  const line = findLine(source, (row) => /\b(TESTS|test_files|tests)\b/.test(row) && /\bxt\//.test(row));
  const decides = /\b(if|unless)\b|\?|\$ENV/.test(source);
  if (!line || decides || !made.files.some((file) => /^xt\/.*\.t$/.test(file))) return [];
  const place = sources.findText(/\bxt\//, [script]);
  const hint = "Leave xt/ out of the list: the author-tests input runs it.";
  return place ? [finding("author-test", "The author tests in xt/ run for every user.", { ...place, hint })] : [];
}

export function authorTests(facts: AuthorTestsFacts): Finding[] {
  const { code, made, dist, declared, tests, sources } = facts;
  // One that was skipped here, because its module is missing, still runs for a user who has that.
  const started = new Set(tests?.files.map(({ name }) => name));
  const files = made.files.filter((file) => /^t\/[^/]*\.t$/.test(file) || (file.startsWith("t/") && started.has(file)));
  const findings = files.flatMap((file) => {
    const reading = code.read(file);
    const module = authorModuleIn(reading);
    if (!module) return [];
    // A distribution that is such a tool, or builds on one, has to test with it.
    const isOwn = `Test::${dist.name}`.replaceAll("-", "::").includes(module);
    if (isOwn || (declared.anyOf(module)?.phase === "runtime" && !module.startsWith("Test::"))) return [];
    const helpers = reading.loads.flatMap((load) => code.filesOf(load).filter((each) => each.startsWith("t/")));
    const source = readSource(made.folder, file);
    const isGated =
      [file, ...helpers].some((each) => code.read(each).asksEnvironment) ||
      reading.loads.some(({ name }) => GATE.test(name));
    const line = findLine(source, (row) => row.includes(module) && !/^\s*#/.test(row));
    const place = sources.locate(file, line);
    if (!place || isGated || AUTHOR_SIGN.test(source)) return [];
    const message = `This author test runs for every user who has ${module}, whose version and settings may make it fail.`;
    return finding("author-test", message, place);
  });
  return [...findings, ...runsXt(facts)];
}
