// The release clients against the loopback services. Pauses between tries take no time here.
import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { GitHubRelease } from "../../src/release/github.ts";
import { HttpClient, rateLimitWait } from "../../src/release/http.ts";
import { uploadToPause } from "../../src/release/pause.ts";
import { SECRETS, startGitHub, startPause } from "../support/publishers.js";
import { serve } from "../support/serve.js";

const waits = vi.hoisted(() => []);
vi.mock("node:timers/promises", () => ({ setTimeout: async (milliseconds) => waits.push(milliseconds) }));
beforeEach(() => void waits.splice(0));

const FILES = ["A-1.tar.gz", "A-1.tar.gz.sha256"].map((name) => ({ name, bytes: Buffer.from(`bytes of ${name}`) }));
const COMPLETE = { releases: [{ tag: "v1", draft: false, files: FILES }], uploads: [[FILES[0].name, FILES[0].bytes]] };

async function services() {
  const [github, pause] = await Promise.all([startGitHub(), startPause()]);
  onTestFinished(() => [github, pause].map((service) => service.stop()));
  async function release(seconds = 3600, changes = {}) {
    const client = new HttpClient(new AbortController().signal, seconds, () => {});
    const target = { api: `${github.url}/api/v3`, repository: "kit/tally", token: SECRETS["github-token"] };
    await new GitHubRelease(client, target, {
      tag: "v1",
      otherSpellings: ["1", "A-1"],
      title: "A-1",
      notes: "New.",
      prerelease: false,
      files: FILES,
      isNewest: async () => true,
      ...changes,
    }).publish();
    return uploadToPause(client, { url: pause.url, user: "KIT", token: SECRETS["pause-token"] }, FILES[0]);
  }
  const state = () => ({
    releases: github.releases.map(({ tag_name, draft, assets }) => ({
      tag: tag_name,
      draft,
      files: assets.map(({ name, bytes }) => ({ name, bytes })).sort((a, b) => a.name.length - b.name.length),
    })),
    uploads: [...pause.files],
  });
  const intercept = (rule) => [github, pause].map((service) => Object.assign(service, { intercept: rule }));
  return { github, pause, release, state, intercept };
}

const refusal = (promise) =>
  promise.then(
    () => "passed",
    ({ findings: [{ code, message, hint }] }) => `${code}: ${message} ${hint}`,
  );

test.each([
  ["before it arrives, for good", false, true],
  ["after it took effect, for good", true, true],
  ["after it took effect, once", true, false],
])("the connection is cut at each request in turn, %s", async (_when, takesEffect, lasts) => {
  const whole = await services();
  await whole.release();
  const requests = whole.github.seen.length + whole.pause.seen.length;
  expect(requests).toBeGreaterThan(6);
  for (let cutAt = 1; cutAt <= requests; cutAt++) {
    const { release, state, intercept, github } = await services();
    let seen = 0;
    intercept(async (_request, proceed) => {
      if (++seen < cutAt || (seen > cutAt && !lasts)) return proceed();
      if (seen === cutAt && takesEffect) await proceed();
      return "cut";
    });
    expect(await refusal(release())).toMatch(lasts ? /^release-failed/ : /^passed/);
    expect(state().uploads.length === 0 || !github.releases[0].draft).toBe(true);
    intercept((_request, proceed) => proceed());
    await release();
    expect(state(), `cut at request ${cutAt}`).toEqual(COMPLETE);
  }
});

test("jobs that race end with one release", async () => {
  const { release, state } = await services();
  expect((await Promise.all([release(), release(), release()])).sort()).toEqual([
    "already-there",
    "already-there",
    "uploaded",
  ]);
  expect(state()).toEqual(COMPLETE);
});

test("a list that never shows the new draft leaves one release, and each file is sent once", async () => {
  const { github, release, state } = await services();
  github.listed = [];
  await release();
  await release();
  const posts = github.seen.filter(({ method }) => method === "POST");
  expect([state(), posts.length, waits]).toEqual([COMPLETE, 1 + FILES.length, []]);
});

test("jobs that race behind a lagging list end with one release", async () => {
  const { github, release, state } = await services();
  github.listed = [];
  await Promise.all([release(), release()]);
  expect(state()).toEqual(COMPLETE);
});

const THEIR_DRAFT = { tag_name: "v1", name: "A-1", body: "New.", draft: true };

/** Has `act` happen, as a job on another machine would, just before the first request that `isNext` picks. */
function meanwhile(github, isNext, act) {
  let isDone = false;
  github.intercept = (request, proceed) => {
    if (!isDone && isNext(request)) {
      isDone = true;
      act();
    }
    return proceed();
  };
}

test("a job that loses the race removes its draft, even if it then fails", async () => {
  const { github, release } = await services();
  github.intercept = ({ method, url }, proceed) => {
    if (url.pathname.startsWith("/uploads")) return [403, { message: "No" }];
    if (method === "POST") github.add({ ...THEIR_DRAFT, body: "Theirs." });
    return proceed();
  };
  expect(await refusal(release())).toMatch(/^release-failed/);
  expect(github.releases.map(({ body }) => body)).toEqual(["Theirs."]);
});

test.each([
  ["uploads", ({ url }) => url.pathname.startsWith("/uploads")],
  ["publishes", ({ method }) => method === "PATCH"],
])("a job that is overtaken by other bytes as it %s fails, and leaves no draft", async (_when, isNext) => {
  const { github, release } = await services();
  meanwhile(github, isNext, () =>
    github.attach(github.add({ ...THEIR_DRAFT, draft: false }), FILES[0].name, Buffer.from("other")),
  );
  expect(await refusal(release())).toMatch(/^release-conflict/);
  expect(github.releases.map(({ draft }) => draft)).toEqual([false]);
});

test("the drafts of killed jobs are removed, and one that a person has changed stays", async () => {
  const { github, release } = await services();
  for (const body of ["New.", "New.", "By hand."]) github.add({ ...THEIR_DRAFT, body });
  github.attach(github.add(THEIR_DRAFT), "manual.pdf", Buffer.from("pdf"));
  await release();
  expect(github.releases.map(({ id, draft }) => [id, draft])).toEqual([
    [1, false],
    [3, true],
    [4, true],
  ]);
});

const SPELT_1 = { tag: "1", otherSpellings: ["v1", "A-1"] };

test.each([
  ["up to date", undefined],
  ["lagging", []],
])("a second spelling of the tag makes no second release, with a list that is %s", async (_list, listed) => {
  const { github, release, state } = await services();
  github.listed = listed;
  await release();
  await release(3600, SPELT_1);
  expect(state()).toEqual(COMPLETE);
  const files = [{ ...FILES[0], bytes: Buffer.from("other") }];
  expect(await refusal(release(3600, { ...SPELT_1, files }))).toMatch(/^release-conflict.*release v1 /);
});

test("a draft under another spelling of the tag is finished, under its own tag", async () => {
  const { github, release, state } = await services();
  meanwhile(
    github,
    ({ method }) => method === "POST",
    () => github.add(THEIR_DRAFT),
  );
  await release(3600, SPELT_1);
  expect(state()).toEqual(COMPLETE);
});

test("another distribution's release of this version, and a nightly build of this one, are other releases", async () => {
  const { github, release } = await services();
  github.attach(github.add({ tag_name: "1", name: "B-1", draft: false }), "B-1.tar.gz", Buffer.from("B"));
  github.attach(github.add({ tag_name: "nightly", draft: false }), FILES[0].name, Buffer.from("older"));
  await release();
  expect(github.releases.map(({ tag_name, assets }) => [tag_name, assets.length])).toEqual([
    ["1", 1],
    ["nightly", 1],
    ["v1", 2],
  ]);
});

test("when the answer to a new draft is lost, the list gets time to show it", async () => {
  const { github, release, state } = await services();
  github.intercept = async ({ method }, proceed) => {
    github.listed = waits.some((wait) => wait >= 3000) ? undefined : [];
    const answer = await proceed();
    return method === "POST" && waits.length === 0 ? "cut" : answer;
  };
  await release();
  expect(state()).toEqual(COMPLETE);
});

test("a leftover draft keeps its notes, and its broken or outdated assets are replaced", async () => {
  const { github, release, state } = await services();
  const draft = github.add({ tag_name: "v1", draft: true, body: "By hand." });
  github.attach(draft, FILES[0].name, Buffer.alloc(0), "starter");
  github.attach(draft, FILES[1].name, Buffer.from("old"));
  await release();
  expect([state(), draft.body]).toEqual([COMPLETE, "By hand."]);
});

test("with no digest an asset is read back, and is not sent twice", async () => {
  const { github, release } = await services();
  github.digests = false;
  await release();
  github.seen.length = 0;
  await release();
  expect(github.seen.filter(({ method }) => method !== "GET")).toEqual([]);
  github.releases[0].assets[0].bytes = Buffer.from(FILES[0].bytes).reverse();
  expect(await refusal(release())).toMatch(/^release-conflict/);
});

test("a release that was published empty takes the files, unless it is immutable", async () => {
  const { github, release, state } = await services();
  github.add({ tag_name: "v1", draft: false });
  expect(await refusal(release())).toMatch(/^release-conflict.*immutable/);
  github.immutable = false;
  await release();
  expect(state()).toEqual(COMPLETE);
});

test.each([403, 404])("a %i names the permission", async (status) => {
  const { github, release } = await services();
  github.intercept = ({ method }, proceed) => (method === "GET" ? proceed() : [status, { message: "No" }]);
  expect(await refusal(release())).toMatch(/contents: write/);
});

test("a rate limit is waited out, within bounds", async () => {
  const { github, release } = await services();
  github.intercept = (_request, proceed) => (github.seen.length === 1 ? [403, {}, { "retry-after": "7" }] : proceed());
  await release();
  expect(waits).toEqual([7000]);
  github.intercept = () => [429, {}, { "retry-after": "3000" }];
  expect(await refusal(release())).toMatch(/asks for a wait of 3000 s/);
  const headers = { "x-ratelimit-remaining": "0", "x-ratelimit-reset": "130" };
  expect([
    rateLimitWait(403, (name) => headers[name], "", 100_000),
    rateLimitWait(403, () => null, "a secondary rate limit"),
  ]).toEqual([30, 60]);
});

test("a server that never answers is given up on", async () => {
  const { github, release } = await services();
  github.intercept = () => new Promise(() => {});
  expect(await refusal(release(1))).toMatch(/no answer in 1 s/);
});

test("PAUSE's 200 without its success text is a failure", async () => {
  const { pause, release } = await services();
  pause.intercept = () => [200, '<h1>Menu</h1><p class="error_message">Could not copy the file</p>'];
  expect(await refusal(release())).toMatch(/did not confirm.*: Could not copy the file/);
});

test("credentials follow no redirect to another host", async () => {
  const [{ github, pause, release }, other] = await Promise.all([services(), serve(() => [200, {}])]);
  onTestFinished(other.stop);
  for (const service of [pause, github]) {
    service.intercept = () => [307, "", { location: other.url }];
    expect(await refusal(release())).toMatch(/redirected/);
  }
  expect(other.seen).toEqual([]);
});
