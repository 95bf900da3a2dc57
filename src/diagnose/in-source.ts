// Adds to one of Perl's errors what the source shows and the message does not.

import { type Finding, finding } from "../findings/finding.ts";
import { UnfinishedCode } from "../perl/source/unfinished.ts";
import type { SourceMap } from "./source-map.ts";

const OPEN_STRING = /Can't find string terminator|runaway multi-line|(pattern|replacement) not terminated/;
/** Perl quotes the code near an error only as it parses. */
const OUT_OF_PLACE = /syntax error|, near "|not allowed in expression/;
const NO_METHOD = /Can't (?:call|locate object) method "(\w+)"/;

/** Perl names the line where it noticed. The line where the fault began may be far above. */
function withBeginning(error: Finding, line: number, source: string): Finding[] {
  const code = new UnfinishedCode(source);
  const saying = (words: string) => ({ ...error, message: `${error.message}\n${words}` });
  const string = code.stringAround(line, OPEN_STRING.test(error.message));
  // The errors that follow an open string are about code that is correct.
  if (string) return [{ ...saying(`The quote that opens on line ${string} is probably not closed.`), line: string }];

  const block = /Missing right curly|syntax error/.test(error.message) ? code.unclosedBlock() : undefined;
  const start = block ?? (OUT_OF_PLACE.test(error.message) ? code.missingSemicolonBefore(line) : undefined);
  if (!start || start > line) return [error];
  const words = block
    ? `Judging by the indentation, the block that opens on line ${start} has no closing brace.`
    : `The statement on line ${start} has no semicolon at its end.`;
  const place = { file: error.file, line: start, level: "notice" as const };
  const beginning = finding("perl-error", `${words} Perl noticed it on line ${line}.`, place);
  return start === line ? [saying(words)] : [saying(words), beginning];
}

/** Perl reads `reftype $x` as `$x->reftype` when it knows no such function. */
function withUnknownFunction(error: Finding, row: string): Finding {
  const name = NO_METHOD.exec(error.message)?.[1];
  const isIndirect = name && new RegExp(String.raw`(?<!->\s*|[\w:$@%&])${name}\s+(?:[$A-Z{])`).test(row);
  if (!isIndirect || name === "new" || row.includes(`->${name}`)) return error;
  const message = `${error.message}\nNo function ${name} is known on this line, so Perl read it as an indirect method call.`;
  return { ...error, message, hint: `Import ${name} from its module, define it above this line, or correct its name.` };
}

/** The finding, and one more if the fault began on another line. */
export function readInSource(item: Finding, sources: Pick<SourceMap, "textOf">): Finding[] {
  const { file, line, code, message } = item;
  const isOfPerl = /^(perl-error|test-died|does-not-compile)$/.test(code) && / line \d/.test(message);
  if (!file || !line || !isOfPerl || /\.(xs|c|ini|toml)$/.test(file)) return [item];
  const source = sources.textOf(file);
  // What an open string leaves of the code can give almost any error, so the source is asked about each one.
  const found = withBeginning(item, line, source);
  return found[0] === item ? [withUnknownFunction(item, source.split("\n")[line - 1] ?? "")] : found;
}
