import { expect, test } from "vitest";
import { cErrors } from "../../src/diagnose/c-errors.ts";
import { SourceMap } from "../../src/diagnose/source-map.ts";
import { platformOf } from "../../src/system/platform.ts";

const windows = platformOf("win32");
const win = String.raw;
const files = ["lib/Text/Tally.pm", "Tally.xs", "t/words.t"];
const onWindows = new SourceMap({ dir: win`D:\a\my repo`, files }, win`D:\a\my repo`, windows);
const places = (findings) => findings.map(({ code, file, line }) => `${code} ${file}:${line}`);

test("MSVC, MinGW and Apple's tools are understood", () => {
  const sources = Object.assign(Object.create(onWindows), { useInC: (name) => ({ file: name, line: 1 }) });
  const output = [
    "Tally.xs(10) : error C2065: 'm' : undeclared identifier",
    win`d:\a\my repo\tally.xs(12,5): fatal error C1083: Cannot open include file: 'oil.h': No such file or directory`,
    "Tally.xs(13): warning C4244: '=': conversion from 'IV' to 'int', possible loss of data",
    win`D:\a\my repo\Tally.xs:14:3: error: expected ';' before 'return'`,
    "Tally.obj : error LNK2019: unresolved external symbol _first referenced in function _XS_Text__Tally_twice",
    '  "_second", referenced from:',
  ];
  expect(places(cErrors(output, sources))).toEqual([
    "c-error Tally.xs:10",
    "c-error Tally.xs:12",
    "c-error Tally.xs:14",
    "link-error first:1",
    "link-error second:1",
  ]);
});

test("an old xsubpp's missing typemap keeps its place", () => {
  const sources = { locate: (file, line) => ({ file, line }) };
  const [item] = cErrors(["Error: 'gadget' not in typemap in Tally.xs, line 9"], sources);
  expect(item).toMatchObject({ code: "xs-error", file: "Tally.xs", line: 9 });
});
