// The calls to GitHub's Releases API.

import { request } from "@octokit/request";
import type { RequestInit } from "undici";
import { Failure, failure } from "../findings/finding.ts";
import { sha256 } from "../system/files.ts";
import { type HttpClient, RetryableError, type Upload } from "./http.ts";
import type { GitHubTarget } from "./plan.ts";

export interface Asset {
  id: number;
  name: string;
  size: number;
  state: string;
  digest?: string | null;
}

export interface Release {
  id: number;
  tag_name: string;
  name?: string | null;
  body?: string | null;
  draft: boolean;
  prerelease?: boolean;
  immutable?: boolean;
  html_url: string;
  upload_url: string;
  assets: Asset[];
}

const PAGE = 100;
/** Drafts come first in the list, so there is no need to read it all. */
const MOST_PAGES = 10;
const PERMISSION =
  "Grant the job `permissions: contents: write`. If the tagged commit differs from the default branch in .github/workflows, github-token must be a token that may write workflows.";
const HINTS: Record<number, string> = {
  401: "Check github-token: it may have expired.",
  403: PERMISSION,
  404: PERMISSION,
};

export class GitHubApi {
  constructor(
    private readonly client: HttpClient,
    private readonly target: GitHubTarget,
  ) {}

  /** The newest releases and drafts. This list may lag seconds behind a change. */
  async list(): Promise<Release[]> {
    const all: Release[] = [];
    for (let page = 1; all.length === (page - 1) * PAGE && page <= MOST_PAGES; page++) {
      all.push(...((await this.call<Release[]>("GET", "", { per_page: PAGE, page })) ?? []));
    }
    return all;
  }

  /** The release as it is now; undefined when it is gone. */
  byId(id: number): Promise<Release | undefined> {
    return this.call("GET", `/${id}`, {}, "absent");
  }

  published(tag: string): Promise<Release | undefined> {
    return this.call("GET", "/tags/{tag}", { tag }, "absent");
  }

  createDraft(fields: object): Promise<Release | undefined> {
    return this.call("POST", "", { ...fields, draft: true, target_commitish: this.target.commit });
  }

  update({ id }: Release, fields: object): Promise<Release | undefined> {
    return this.call("PATCH", `/${id}`, { ...fields });
  }

  async remove({ id }: Release): Promise<void> {
    await this.call("DELETE", `/${id}`, {}, "absent");
  }

  async removeAsset({ id }: Asset): Promise<void> {
    await this.call("DELETE", `/assets/${id}`, {}, "absent");
  }

  async upload({ upload_url }: Release, { name, bytes }: Upload): Promise<void> {
    const url = `${upload_url.replace(/\{.*/, "")}?name=${encodeURIComponent(name)}`;
    const type = name.endsWith(".gz") ? "application/gzip" : name.endsWith(".zip") ? "application/zip" : "text/plain";
    await this.call("POST", url, { data: bytes, headers: { "content-type": type } }, "raced");
  }

  /** Whether an asset is complete and has these bytes. An older one has no digest, and is downloaded. */
  async assetEquals(asset: Asset, { bytes }: Upload): Promise<boolean> {
    if (asset.state !== "uploaded" || asset.size !== bytes.length) return false;
    if (asset.digest) return asset.digest === `sha256:${sha256(bytes)}`;
    const headers = { accept: "application/octet-stream", authorization: `Bearer ${this.target.token}` };
    const response = await this.client.send(this.url(`/assets/${asset.id}`), { headers });
    if (!response.ok) throw new RetryableError(`${asset.name} could not be read back (${response.status}).`);
    return bytes.equals(Buffer.from(await response.arrayBuffer()));
  }

  private url(route: string): string {
    return /^https?:/.test(route) ? route : `${this.target.api}/repos/${this.target.repository}/releases${route}`;
  }

  /** A 404 means that a permission is missing, unless `on404` gives it another meaning. */
  private async call<T>(
    method: "GET" | "POST" | "PATCH" | "DELETE",
    route: string,
    fields: { headers?: object; [name: string]: unknown },
    on404?: "absent" | "raced",
  ): Promise<T | undefined> {
    const headers = {
      authorization: `Bearer ${this.target.token}`,
      accept: "application/vnd.github+json",
      "x-github-api-version": "2022-11-28",
      "user-agent": "dist-build",
      ...fields.headers,
    };
    const fetch = (url: string, init: RequestInit) => this.client.send(url, init);
    try {
      const { data } = await request({ ...fields, method, url: this.url(route), headers, request: { fetch } });
      if (method !== "DELETE" && typeof data !== "object") throw new RetryableError("The answer is not JSON.");
      return data;
    } catch (error) {
      const { status, message, cause } = error as Error & { status?: number };
      if (cause instanceof RetryableError || cause instanceof Failure) throw cause;
      if (!status) throw error;
      if (status === 404 && on404 === "absent") return undefined;
      const what = `${method} ${this.url(route).replace(/\?.*/, "")} was answered with ${status}: ${message}`;
      // Another job has changed this release.
      if ((status === 422 && /already_exists|immutable/.test(message)) || (status === 404 && on404 === "raced"))
        throw new RetryableError(`${what}.`);
      throw failure("release-failed", `GitHub: ${what}`, { hint: HINTS[status] });
    }
  }
}
