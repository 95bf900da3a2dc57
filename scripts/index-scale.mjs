// Measures what reading PAUSE's index and permissions costs: a dry run with 300,000 rows in each, against one with 10.
import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { serve } from "../__tests__/support/serve.js";
import { launch, ROOT } from "../__tests__/support/step.js";

const RUNS = 5;
const PEAK = 'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';
const folder = fs.mkdtempSync(path.join(os.tmpdir(), "dist-build-index-"));

/** Rows about as long as the real ones, and as hard to compress. Ours comes last. */
function filesOf(amount) {
  const rows = Array.from({ length: amount }, (_, index) => {
    const word = createHash("md5")
      .update(String(index >> 3))
      .digest("hex");
    return [
      `Name${word.slice(0, 8)}::Part${word.slice(8, 14)}::Module${index}`,
      `USER${word.slice(14, 17)}`,
      word.slice(0, 8),
    ];
  });
  rows.push(["Text::Initials", "OTHER", "Text"]);
  const file = (row) => gzipSync(`File: rows\n\n${rows.map(row).join("")}`);
  return {
    "/modules/02packages.details.txt.gz": file(
      ([name, user, dist]) => `${name}  9.01  U/US/${user}/Name${dist}-Part-9.01.tar.gz\n`,
    ),
    "/modules/06perms.txt.gz": file(([name, user]) => `${name},${user},f\n`),
  };
}

function cli(args, variables = {}) {
  const env = { PATH: process.env.PATH, HOME: folder, TMPDIR: folder, ...variables };
  return launch(process.execPath, ["--import", PEAK, path.join(ROOT, "dist/cli.js"), "--json", ...args], {
    cwd: folder,
    env,
  });
}

async function measure(amount, tarball) {
  const files = filesOf(amount);
  const mirror = await serve(({ url }) => (files[url.pathname] ? [200, files[url.pathname]] : [404]));
  const args = [
    "--tarball",
    tarball,
    "--release",
    "pause",
    "--dry-run",
    "--mirror",
    mirror.url,
    "--pause-url",
    mirror.url,
  ];
  const samples = [];
  while (samples.length < RUNS) {
    const { stdout, stderr } = await cli(args, { GITHUB_REF: "refs/tags/1.00", PAUSE_TOKEN: "KIT:0:0" });
    const { stages, findings } = JSON.parse(stdout);
    if (findings[0]?.code !== "package-not-yours") throw new Error(`The last row was not found: ${stdout}`);
    samples.push([stages.at(-1).seconds, Number(/^peak (\d+)/m.exec(stderr)[1]) / 1024]);
  }
  mirror.stop();
  const median = (column) => samples.map((sample) => sample[column]).sort((a, b) => a - b)[RUNS >> 1];
  console.log(
    `${amount} rows: the release stage takes ${median(0)} s, and the process ${median(1).toFixed(0)} MiB at its peak`,
  );
}

fs.cpSync(path.join(ROOT, "examples/Text-Initials"), path.join(folder, "dist"), { recursive: true });
const { tarball } = JSON.parse((await cli(["dist", "--installer", "none", "--distcheck", "manifest"])).stdout);
for (const amount of [10, 300_000]) await measure(amount, tarball.path);
fs.rmSync(folder, { recursive: true });
