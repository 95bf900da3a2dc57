// Recognises a configure script that could not load a helper, because its own command to fetch that helper failed.

import { type Finding, finding } from "../findings/finding.ts";
import { anyOf } from "./patterns.ts";
import type { SourceMap } from "./source-map.ts";

/** Matches `system qw(git clone URL)`, `system 'git', 'submodule', 'update'` and `curl -O URL`. */
const FETCH = /\b(git\W+(clone|submodule|fetch|pull)|svn\W+(co|checkout|export)|hg\W+clone|curl|wget)\b/;

/** What those commands print when they fail. A tarball is no repository, so git's complaint about that is usual. */
const COMPLAINT = new RegExp(
  anyOf(String.raw`
    ^fatal: (?!not a git repository|No names found|No tags can)
    ^(curl: \(\d+\)|wget: |svn: E\d+|abort: |ssh: )|ERROR \d{3}: |^Connecting to .* failed:
    \b(git|curl|wget|svn|hg)("?: (command )?not found|": No such file)`),
);

/** `error` is Perl's, at the line that loads the helper. No installer could help, as the helper does not come from CPAN. */
export function failedFetch(error: Finding, output: string[], sources: SourceMap, script = ""): Finding | undefined {
  const end = output.findLastIndex((line) => /^Can't locate \S+ in @INC|^Can't (locate|open) .* at /.test(line));
  const complaints = output.slice(0, Math.max(0, end)).filter((line) => COMPLAINT.test(line));
  const files = [error.file ?? "", script];
  // Without a folder of its own in @INC, the script expects the module to be installed.
  const isOwnHelper =
    !/^Can't locate \w[\w/]*\.pm /.test(output[end] ?? "") || sources.findText(/\buse\s+lib\b|@INC/, files);
  const place = complaints.length > 0 && isOwnHelper ? sources.findText(FETCH, files) : undefined;
  if (!place) return undefined;
  const lacked = sources.plain((output[end] ?? "").replace(/ in @INC.*| at \S+ line \d+\.$/, ""));
  const message = ["This command failed:", ...complaints.slice(-5), `So configure stopped: ${lacked}`].join("\n");
  return finding("helper-not-fetched", message, place);
}
