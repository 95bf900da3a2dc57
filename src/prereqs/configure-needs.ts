// Reads what a failed configure script lacks.

import { mentionsIn } from "../diagnose/perl-errors.ts";
import type { SourceMap } from "../diagnose/source-map.ts";
import type { Finding } from "../findings/finding.ts";
import { finding } from "../findings/finding.ts";
import { moduleOfFile } from "../perl/names.ts";
import { usesModuleInstall } from "../project/generated-script.ts";
import type { Requirement } from "../project/requirement.ts";
import { isModuleName, isRange } from "../system/cpan-syntax.ts";

/** What a configure script that failed says it lacks. `place` is the line of ours that loads it. */
export function lackedModules(output: string[], sources: Pick<SourceMap, "locate">): Requirement[] {
  const text = output.slice(-400).join("\n");
  const place = output
    .slice(-20)
    .flatMap(mentionsIn)
    .map(({ file, line }) => sources.locate(file, line))
    .find(Boolean);
  const last = (pattern: RegExp) => [...text.matchAll(pattern)].at(-1) ?? [];
  const [, file] = last(/Can't locate (\S+\.pm) in @INC/g);
  const [, base] = last(/Base class package "([\w:]+)" is empty/g);
  const [, old, wanted = ""] = last(/(?<![\w:])([\w:]+) version (\S+) required--this is only/g);

  const lacked: Requirement[] = [];
  if (text.includes("MakeMaker FATAL: prerequisites not found")) {
    const list = text.slice(text.lastIndexOf("MakeMaker FATAL"));
    for (const [, module = "", range = "0"] of list.matchAll(/^ +([\w:]+) (?:not installed|(.+))$/gm))
      lacked.push({ module, range });
  } else if (old) lacked.push({ module: old, range: wanted, place });
  else if (file ?? base) lacked.push({ module: file ? moduleOfFile(file) : (base ?? ""), range: "0", place });
  return lacked
    .filter(({ module }) => isModuleName(module))
    .map((item) => ({ ...item, range: isRange(item.range) ? item.range : "0" }));
}

const BY_MODULE_INSTALL = String.raw`Unknown function is found at|Can(?:no|')t find a method|The '\w+' method does not exist`;
const BY_PERL = String.raw`Bareword "\w+" not allowed|String found where operator expected|Undefined subroutine &main::|syntax error`;
/** Matches `Unknown function is found at Makefile.PL line 5.` and `Bareword "githubmeta" not allowed`. */
const UNKNOWN_COMMAND = new RegExp(`${BY_MODULE_INSTALL}|${BY_PERL}`);

/** The plugins whose names do not follow from their commands. */
const PLUGINS: Record<string, string> = {
  readme_markdown_from: "ReadmeMarkdownFromPod",
  readme_markdown_from_pod: "ReadmeMarkdownFromPod",
  readme_from: "ReadmeFromPod",
  githubmeta: "GithubMeta",
  auto_set_repository: "Repository",
  recursive_author_tests: "AuthorTests",
  cpanfile: "CPANfile",
  use_test_base: "TestBase",
  use_ppport: "XSUtil",
  use_xshelper: "XSUtil",
  cc_warnings: "XSUtil",
  cc_src_paths: "XSUtil",
  catalyst: "Catalyst",
};

/** Module::Install takes any word for a command, and fails oddly on one that no installed plugin has. */
export function missingPlugin(
  script: string,
  output: string[],
  known: (command: string) => boolean,
): Finding | undefined {
  if (!usesModuleInstall(script)) return undefined;
  const rows = script.split("\n");
  for (const text of output.filter((row) => UNKNOWN_COMMAND.test(row))) {
    const line = mentionsIn(text).find(({ file }) => file.endsWith("Makefile.PL"))?.line;
    const named = /(?:Bareword "|&main::|method '|The '|near ")(\w+)/.exec(text)?.[1];
    const command = named ?? /^\s*([a-z]\w+)/.exec(rows[(line ?? 0) - 1] ?? "")?.[1];
    if (!command || /^(my|our|use|if|for|foreach|sub|print|else)$/.test(command) || known(command)) continue;
    const plugin = PLUGINS[command] ?? command.replace(/(?:^|_)(\w)/g, (_, letter) => letter.toUpperCase());
    const message = `No installed Module::Install plugin has the command ${command}. It is probably from Module::Install::${plugin}.`;
    return finding("missing-plugin", message, {
      file: "Makefile.PL",
      line: line ?? (rows.findIndex((row) => row.includes(command)) + 1 || undefined),
    });
  }
  return undefined;
}
