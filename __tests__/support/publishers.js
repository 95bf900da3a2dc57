// GitHub's Releases API, with immutable releases, and PAUSE's two ways to upload.
import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { serve } from "./serve.js";

export const SECRETS = {
  "github-token": "ghs_tokenOfTheTests",
  "pause-token": "KIT:0a1b:2c3d4e5f",
  "pause-password": "a long pass:phrase",
};
export const digestOf = (bytes) => createHash("sha256").update(bytes).digest("hex");

/** Setting `listed` makes the list of releases stand still, as one that lags does. */
export async function startGitHub() {
  let lastId = 0;
  const releases = [];
  const add = (fields) => releases[releases.push({ id: ++lastId, assets: [], ...fields }) - 1];
  const attach = (release, name, bytes, state = "uploaded") =>
    release.assets.push({ id: ++lastId, name, bytes, state });
  const view = (release) => ({
    ...release,
    immutable: github.immutable && !release.draft,
    html_url: `${github.url}/kit/tally/releases/${release.id}`,
    upload_url: `${github.url}/uploads/${release.id}{?name,label}`,
    assets: release.assets.map(({ bytes, ...asset }) => ({
      ...asset,
      size: bytes.length,
      digest: github.digests ? `sha256:${digestOf(bytes)}` : null,
    })),
  });

  const github = await serve(({ method, url, headers, body }) => {
    if (headers.authorization !== `Bearer ${SECRETS["github-token"]}`) return [401, { message: "Bad credentials" }];
    const [, area, rest] = /^\/(uploads|api\/v3\/repos\/kit\/tally\/releases)\/?(.*)/.exec(url.pathname) ?? [];
    if (rest === "" && method === "GET") return [200, github.listed ?? releases.toReversed().map(view)];
    if (rest === "") return [201, view(add(JSON.parse(body)))];
    const [kind, name] = rest?.split("/") ?? [];
    const release = releases.find(({ id, tag_name, draft, assets }) => {
      if (kind === "tags") return !draft && tag_name === decodeURIComponent(name);
      return kind === "assets" ? assets.some((asset) => asset.id === Number(name)) : id === Number(kind);
    });
    if (!release) return [404, { message: "Not Found" }];
    const asset = release.assets.find(({ id }) => id === Number(name));
    if (method === "GET") return [200, asset ? asset.bytes : view(release)];
    const isTaken = releases.some((other) => other !== release && !other.draft && other.tag_name === release.tag_name);
    if (method === "PATCH" && isTaken)
      return [422, { message: "Validation Failed", errors: [{ code: "already_exists" }] }];
    if (method === "PATCH") return [200, view(Object.assign(release, JSON.parse(body)))];
    if (view(release).immutable) return [422, { message: "Cannot upload assets to an immutable release." }];
    if (area === "uploads") {
      const file = url.searchParams.get("name");
      if (release.assets.some((known) => known.name === file))
        return [422, { message: "Validation Failed", errors: [{ code: "already_exists" }] }];
      attach(release, file, body);
      return [201, view(release).assets.at(-1)];
    }
    const [list, item] = asset ? [release.assets, asset] : [releases, release];
    list.splice(list.indexOf(item), 1);
    return [204];
  });
  return Object.assign(github, { releases, add, attach, immutable: true, digests: true });
}

export async function startPause() {
  const files = new Map();
  const pause = await serve(async ({ url, headers, body }) => {
    const byToken = url.pathname === "/api/upload";
    const expected = byToken ? `Bearer ${SECRETS["pause-token"]}` : `Basic ${btoa(`KIT:${SECRETS["pause-password"]}`)}`;
    if (headers.authorization !== expected)
      return byToken ? [400, { error: ["Invalid token"] }] : [401, "Who are you?"];
    const form = await new Response(body, { headers }).formData();
    if (!byToken && !form.get("SUBMIT_pause99_add_uri_httpupload")) return [200, "<h1>Add a file</h1>"];
    const file = form.get(byToken ? "file" : "pause99_add_uri_httpupload");
    if (files.has(file.name)) return [409, { error: "Duplicated" }];
    files.set(file.name, Buffer.from(await file.arrayBuffer()));
    return [200, byToken ? { result: "Upload succeeded" } : "<p>Query succeeded.</p>"];
  });
  return Object.assign(pause, { files });
}

const indexFile = (name, rows) =>
  gzipSync([`File: ${name}`, "Description: folded", "    over two lines", "", ...rows, ""].join("\n"));

/** Has the mirror `cpan` serve these rows as PAUSE's permissions, and `packages` in place of its own index. */
export function serveIndex(cpan, { packages, permissions = [] } = {}) {
  cpan.intercept = ({ url }, proceed) => {
    if (url.pathname.endsWith("/06perms.txt.gz")) return [200, indexFile("06perms.txt", permissions)];
    const isIndex = packages && url.pathname.endsWith("/02packages.details.txt.gz");
    return isIndex ? [200, indexFile("02packages.details.txt", packages)] : proceed();
  };
}

export const TO_BOTH = { release: "pause, github", "pause-token": SECRETS["pause-token"] };
export const onTag = (tag, env) => ({ env: { GITHUB_REF: `refs/tags/${tag}`, ...env } });
export const writesTo = (...services) =>
  services.flatMap(({ seen }) =>
    seen.flatMap(({ method, url }) => (method === "GET" ? [] : `${method} ${url.pathname}`)),
  );
