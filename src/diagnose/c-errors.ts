// Reads the errors of C compilers, xsubpp and linkers.

import type { Finding, Place } from "../findings/finding.ts";
import { distinct, finding, placeText } from "../findings/finding.ts";
import type { SourceMap } from "./source-map.ts";

type Sources = Pick<SourceMap, "locate" | "useInC">;

const GCC_PLACE = String.raw`:(?<gcc>\d+)(?::\d+)?`;
const MSVC_PLACE = String.raw`\((?<msvc>\d+)(?:,\d+)?\) ?`;
const KIND = String.raw`(?:fatal )?(?<kind>error|note|warning)(?: (?<number>C\d+))?`;
/** Matches `Sum.xs:10:5: error: …` and `Sum.xs(10): error C2065: …`. */
const COMPILER = new RegExp(String.raw`^(?<file>\S.*?)(?:${GCC_PLACE}|${MSVC_PLACE}): ${KIND}: (?<text>.*)`);
const INCLUDED_FROM = /^(?:In file included|\s+) from (.+?):(\d+)[:,]/;
/** Matches `Error: 'T' not in typemap in Sum.xs, line 9`. */
const XSUBPP = / in (?!typemap in )(\S.*?\.xs\w*|\S*typemap\w*), line (\d+)\s*$/;
const TYPEMAP = /^(?:Warning|Error): File '(.+?)' Line (\d+)/;
const LINKER = "undefined reference to|multiple definition of|unresolved external symbol|duplicate symbol";
/** Matches `undefined symbol: twice`, and macOS's `"_twice", referenced from`. */
const SYMBOL = new RegExp(String.raw`(?:${LINKER}|undefined symbol:) [\x60'‘"]?_?(\w+)|^\s+"_(\w+)", referenced from`);
const LIBRARY = /cannot find -l|library (?:'\S+' )?not found|fatal error LNK1(?:181|104)/;
const DIRECTORY = /^\w*make\[\d+\]: (Entering|Leaving) directory [`'‘](.*)['’]$/;

export function compilerLine(row: string) {
  const { file = "", gcc, msvc, kind, number, text = "" } = COMPILER.exec(row)?.groups ?? {};
  return kind ? { file, line: Number(gcc ?? msvc), kind, number, text } : undefined;
}

/** Each line, with the folder of the sub-build that printed it. */
export function* withFolders(lines: string[]): Generator<{ line: string; index: number; folder?: string }> {
  const folders: string[] = [];
  for (const [index, line] of lines.entries()) {
    const [, direction, folder = ""] = DIRECTORY.exec(line) ?? [];
    if (direction === "Entering") folders.push(folder);
    else if (direction) folders.pop();
    else yield { line, index, folder: folders.at(-1) };
  }
}

/** The errors of the C compiler, xsubpp and the linker in a build's output. */
export function cErrors(lines: string[], sources: Sources): Finding[] {
  const findings: Finding[] = [];
  let cwd: string | undefined;
  const locate = (file = "", line?: string | number) => sources.locate(file, Number(line) || undefined, cwd);

  /** For an error within a foreign header: where we expand the macro, or else include the header. */
  function nearestOwn(index: number): Place | undefined {
    for (const line of lines.slice(index + 1, index + 40)) {
      const said = compilerLine(line);
      if (said && said.kind !== "note") break;
      const place = said && locate(said.file, said.line);
      if (place) return place;
    }
    const includes = lines.slice(Math.max(0, index - 10), index).map((line) => INCLUDED_FROM.exec(line));
    return includes.map((match) => match && locate(match[1], match[2])).findLast(Boolean) ?? undefined;
  }

  for (const { line, index, folder } of withFolders(lines)) {
    if (findings.length >= 200) break;
    cwd = folder;
    const said = compilerLine(line);
    const xsubpp =
      /^(Error|Could not|Can't|Code is not|Unterminated|Didn't)/.test(line) ||
      lines[index - 1]?.startsWith("The following C types");
    const xs = (xsubpp || /^ in /.test(line) ? XSUBPP.exec(line) : null) ?? TYPEMAP.exec(line);
    const symbol = SYMBOL.exec(line)?.slice(1).find(Boolean);

    if (said?.kind === "error") {
      const place = locate(said.file, said.line);
      const quoted = lines.slice(index + 1, index + 3).filter((row) => /^\s+\d* \|/.test(row));
      findings.push(finding("c-error", [place ? said.text : line, ...quoted].join("\n"), place ?? nearestOwn(index)));
    } else if (xs) {
      const start = lines
        .slice(Math.max(0, index - 3), index)
        .findLast((row) => row.startsWith("Could not find a typemap"));
      const hint =
        start || line.includes("typemap") ? "Add the type to a typemap file, or correct its name." : undefined;
      findings.push(finding("xs-error", start ?? line, { ...locate(xs[1], xs[2]), hint }));
    } else if (symbol) {
      const [, object, number] = /([^\s:]+\.(?:xs|c|cc|cpp)):(\d+): /.exec(line.slice(0, 600)) ?? [];
      findings.push(
        finding("link-error", line, (object ? locate(object, number) : undefined) ?? sources.useInC(symbol)),
      );
    } else if (LIBRARY.test(line)) findings.push(finding("missing-c-library", line));
  }
  return distinct(findings, (item) => (item.line ? placeText(item) : item.message));
}
