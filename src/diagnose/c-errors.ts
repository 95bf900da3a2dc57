// Reads the errors of C compilers, xsubpp and linkers.

import type { Finding, Place } from "../findings/finding.ts";
import { distinct, finding, placeText } from "../findings/finding.ts";
import type { SourceMap } from "./source-map.ts";

type Sources = Pick<SourceMap, "locate" | "useInC">;

/** gcc and clang: "Sum.xs:10:5: error: …". MSVC: "Sum.xs(10): error C2065: …". */
const COMPILER = /^(\S.*?)(?::(\d+)(?::\d+)?|\((\d+)(?:,\d+)?\) ?): (?:fatal )?(error|note|warning)(?: C\d+)?: (.*)/;
const INCLUDED_FROM = /^(?:In file included|\s+) from (.+?):(\d+)[:,]/;
const XSUBPP = / in (\S.*?\.xs\w*|\S*typemap\w*), line (\d+)\s*$/;
const TYPEMAP = /^(?:Warning|Error): File '(.+?)' Line (\d+)/;
const SYMBOL =
  /(?:undefined reference to|multiple definition of|unresolved external symbol|duplicate symbol|undefined symbol:) [`'‘"]?_?(\w+)|^\s+"_(\w+)", referenced from/;
const LIBRARY = /cannot find -l|library (?:'\S+' )?not found|fatal error LNK1(?:181|104)/;
const DIRECTORY = /^\w*make\[\d+\]: (Entering|Leaving) directory [`'‘](.*)['’]$/;

/** The errors of the C compiler, xsubpp and the linker in a build's output. */
export function cErrors(lines: string[], sources: Sources): Finding[] {
  const findings: Finding[] = [];
  const folders: string[] = [];
  const locate = (file = "", line?: string) => sources.locate(file, Number(line) || undefined, folders.at(-1));

  /** For an error within a foreign header: where we expand the macro, or else include the header. */
  function nearestOwn(index: number): Place | undefined {
    for (const line of lines.slice(index + 1, index + 40)) {
      const [, file, gcc, msvc, kind] = COMPILER.exec(line) ?? [];
      if (kind && kind !== "note") break;
      const place = kind && locate(file, gcc ?? msvc);
      if (place) return place;
    }
    const includes = lines.slice(Math.max(0, index - 10), index).map((line) => INCLUDED_FROM.exec(line));
    return includes.map((match) => match && locate(match[1], match[2])).findLast(Boolean) ?? undefined;
  }

  for (const [index, line] of lines.entries()) {
    if (findings.length >= 200) break;
    const [, direction, folder = ""] = DIRECTORY.exec(line) ?? [];
    const [, file, gcc, msvc, kind, text = ""] = COMPILER.exec(line) ?? [];
    const xsubpp =
      /^(Error|Could not|Can't|Code is not|Unterminated|Didn't)/.test(line) ||
      lines[index - 1]?.startsWith("The following C types");
    const xs = (xsubpp || /^ in /.test(line) ? XSUBPP.exec(line) : null) ?? TYPEMAP.exec(line);
    const symbol = SYMBOL.exec(line)?.slice(1).find(Boolean);

    if (direction === "Entering") folders.push(folder);
    else if (direction) folders.pop();
    else if (kind === "error") {
      const place = locate(file, gcc ?? msvc);
      const quoted = lines.slice(index + 1, index + 3).filter((row) => /^\s+\d* \|/.test(row));
      findings.push(finding("c-error", [place ? text : line, ...quoted].join("\n"), place ?? nearestOwn(index)));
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
