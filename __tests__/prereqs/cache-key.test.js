import { expect, test } from "vitest";
import { osRelease } from "../../src/prereqs/cache-key.ts";
import { platformOf } from "../../src/system/platform.ts";

const [windows, mac, linux] = ["win32", "darwin", "linux"].map(platformOf);
test("the cache key's OS release is as exact as its system libraries", () => {
  expect([
    osRelease(mac, "23.6.0"),
    osRelease(windows, "10.0.20348"),
    osRelease(linux, "6.1", 'ID=alpine\nVERSION_ID="3.20.1"\n'),
  ]).toEqual(["darwin-23", "win32-10.0.20348", "alpine-3.20.1"]);
});
