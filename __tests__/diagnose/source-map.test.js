import { expect, test } from "vitest";
import { SourceMap } from "../../src/diagnose/source-map.ts";
import { platformOf } from "../../src/system/platform.ts";

const [windows, mac, linux] = ["win32", "darwin", "linux"].map(platformOf);
const win = String.raw;
const files = ["lib/Text/Tally.pm", "Tally.xs", "t/words.t"];
const onWindows = new SourceMap({ dir: win`D:\a\my repo`, files }, win`D:\a\my repo`, windows);

test("places map across drive letters, backslashes and letter case", () => {
  for (const printed of [
    win`d:\A\My Repo\blib\lib/Text/Tally.pm`,
    win`blib\lib\text\tally.pm`,
    "D:/a/my repo/lib/Text/Tally.pm",
  ]) {
    expect(onWindows.locate(printed, 7)).toEqual({ file: "lib/Text/Tally.pm", line: 7 });
  }
  expect(onWindows.locate(win`C:\Strawberry\perl\lib\Text\Tally.pm`, 7)).toBeUndefined();
  const located = (platform) => new SourceMap({ dir: "/r", files }, "/r", platform).locate("/r/T/Words.t", 1)?.file;
  expect([located(mac), located(linux)]).toEqual(["t/words.t", undefined]);
});
