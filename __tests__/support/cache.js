// The runner's cache service, version 2, as far as @actions/cache uses it for small entries.
import { serve } from "./serve.js";

export async function startCache() {
  const entries = [];
  const cache = await serve(({ method, url, body }) => {
    const blob = entries[/^\/store\/blobs\/(\d+)$/.exec(url.pathname)?.[1]];
    if (blob && method === "GET") return [200, blob.bytes];
    if (blob) {
      blob.bytes = body;
      return [201];
    }
    const { key, version, restore_keys: fallbacks = [] } = JSON.parse(body);
    const addressOf = (entry) => `${cache.url}/store/blobs/${entries.indexOf(entry)}?sig=signed`;
    const same = entries.find((entry) => entry.key === key && entry.version === version);
    if (url.pathname.endsWith("/CreateCacheEntry")) {
      if (same) return [409, { code: "already_exists", msg: "the entry already exists" }];
      entries.push({ key, version });
      return [200, { ok: true, signed_upload_url: addressOf(entries.at(-1)) }];
    }
    if (url.pathname.endsWith("/FinalizeCacheEntryUpload")) {
      same.complete = true;
      return [200, { ok: true, entry_id: "1" }];
    }
    const usable = entries.filter((entry) => entry.complete && entry.version === version);
    const found = [key, ...fallbacks]
      .map(
        (start) =>
          usable.find((entry) => entry.key === start) ?? usable.findLast((entry) => entry.key.startsWith(start)),
      )
      .find(Boolean);
    return [200, found ? { ok: true, matched_key: found.key, signed_download_url: addressOf(found) } : { ok: false }];
  });
  const env = {
    ACTIONS_CACHE_SERVICE_V2: "1",
    ACTIONS_RESULTS_URL: cache.url,
    ACTIONS_RUNTIME_TOKEN: "token-of-the-runtime",
  };
  return Object.assign(cache, { entries, env });
}
