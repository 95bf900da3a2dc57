// Uploads a tarball to PAUSE.

import { FormData } from "undici";
import { failure } from "../findings/finding.ts";
import { shorten } from "../system/text.ts";
import type { HttpClient, Upload } from "./http.ts";
import type { PauseTarget } from "./plan.ts";

function requestFor(target: PauseTarget, { name, bytes }: Upload) {
  const body = new FormData();
  const file = new Blob([bytes], { type: "application/gzip" });
  if ("token" in target) {
    body.set("file", file, name);
    const authorization = `Bearer ${target.token}`;
    return { url: `${target.url}/api/upload`, authorization, body, success: "Upload succeeded" };
  }
  const fields = {
    HIDDENNAME: target.user,
    CAN_MULTIPART: "1",
    pause99_add_uri_upload: name,
    pause99_add_uri_uri: "",
    SUBMIT_pause99_add_uri_httpupload: "Upload",
  };
  for (const [key, value] of Object.entries(fields)) body.set(key, value);
  body.set("pause99_add_uri_httpupload", file, name);
  const authorization = `Basic ${Buffer.from(`${target.user}:${target.password}`).toString("base64")}`;
  return { url: `${target.url}/pause/authenquery?ACTION=add_uri`, authorization, body, success: "Query succeeded" };
}

/** The text of an answer, starting at its error message if the page has one. */
function errorTextOf(page: string): string {
  const start = Math.max(0, page.search(/<[^<>]*class="[^"<>]*error/i));
  const text = page.slice(start, start + 100_000).replace(/<[^<>]*>/g, " ");
  return shorten(text.replace(/\s+/g, " ").trim(), 400);
}

/** PAUSE accepts each file name only once, so a second try is safe. */
export function uploadToPause(
  client: HttpClient,
  target: PauseTarget,
  file: Upload,
): Promise<"uploaded" | "already-there"> {
  return client.withRetries("PAUSE", async () => {
    const { url, authorization, body, success } = requestFor(target, file);
    const headers = { authorization, "user-agent": "dist-build" };
    const response = await client.send(url, { method: "POST", headers, body });
    const page = await response.text();
    if (response.status === 409) return "already-there";
    // Some of its errors come with status 200.
    if (response.ok && page.includes(success)) {
      client.log(`Uploaded ${file.name} to PAUSE. Indexing follows, and PAUSE reports on it by email.`);
      return "uploaded";
    }
    const isLogin = response.status === 401 || response.status === 403 || /Invalid token/i.test(page);
    const advice =
      "token" in target
        ? "Check pause-token: a token lasts at most 180 days, and may be limited to some addresses."
        : "Check pause-user and pause-password.";
    const outcome = response.ok ? "did not confirm" : "refused";
    throw failure("release-failed", `PAUSE ${outcome} ${file.name} (${response.status}): ${errorTextOf(page)}`, {
      hint: isLogin ? advice : undefined,
    });
  });
}
