// Check: tests of the author's own standards that run on every user's machine.

import { type Finding, finding } from "../findings/finding.ts";
import type { Reading } from "../perl/source/reading.ts";
import { findLine, readSource } from "../system/text.ts";
import type { Audit } from "./check.ts";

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

const authorModuleIn = ({ loads, tried }: Reading) =>
  [...loads.flatMap(({ name, imports = [] }) => [name, ...imports]), ...tried].find((name) => AUTHOR_MODULE.test(name));

/** A list of tests with xt/ in it, in a configure script that decides nothing. */
function runsXt({ made, dist, sources }: Audit): Finding[] {
  const script = dist.builder.script?.file ?? "";
  const source = readSource(made.folder, script).replace(/^[ \t]*#.*/gm, "");
  const line = findLine(source, (row) => /\b(TESTS|test_files|tests)\b.*\bxt\//.test(row));
  const decides = /\b(if|unless)\b|\?|\$ENV/.test(source);
  if (!line || decides || !made.files.some((file) => /^xt\/.*\.t$/.test(file))) return [];
  const place = sources.findText(/\bxt\//, [script]);
  const hint = "Leave xt/ out of the list: the author-tests input runs it.";
  return place ? [finding("author-test", "The author tests in xt/ run for every user.", { ...place, hint })] : [];
}

export function authorTests(audit: Audit): Finding[] {
  const { code, made, dist, declared, tests, sources } = audit;
  // One that was skipped here, for want of its module, still runs for a user who has that.
  const started = new Set(tests?.files.map(({ name }) => name));
  const files = made.files.filter((file) => /^t\/[^/]*\.t$/.test(file) || (file.startsWith("t/") && started.has(file)));
  const findings = files.flatMap((file) => {
    const reading = code.read(file);
    const module = authorModuleIn(reading);
    // A distribution that builds on such a tool has to test with it.
    if (
      !module ||
      `Test::${dist.name}`.replaceAll("-", "::").includes(module) ||
      (declared.anyOf(module)?.phase === "runtime" && !module.startsWith("Test::"))
    )
      return [];
    const helpers = reading.loads.flatMap((load) => code.filesOf(load).filter((each) => each.startsWith("t/")));
    const source = readSource(made.folder, file);
    const isGated =
      [file, ...helpers].some((each) => code.read(each).asksEnvironment) ||
      reading.loads.some(({ name }) => GATE.test(name));
    const place = sources.locate(
      file,
      findLine(source, (row) => row.includes(module) && !/^\s*#/.test(row)),
    );
    if (!place || isGated || AUTHOR_SIGN.test(source)) return [];
    const message = `This author test runs for every user who has ${module}, whose version and settings may make it fail.`;
    return finding("author-test", message, place);
  });
  return [...findings, ...runsXt(audit)];
}
