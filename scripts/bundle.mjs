// Builds dist/, action.yml and the tables in docs/ from src/.
import fs from "node:fs";
import path from "node:path";
import { build } from "esbuild";
import { actionYml, docTables, fillTables } from "./generated.mjs";

process.chdir(path.join(import.meta.dirname, ".."));

/** @actions/core imports an HTTP client and more that the action never calls. Unused, they may be left out. */
const dropUnusedToolkit = {
  name: "drop-unused-toolkit",
  setup(bundler) {
    bundler.onResolve(
      { filter: /^(@actions\/(http-client|exec)|\.\/(oidc-utils|platform|summary)\.js)/ },
      async ({ path: name, pluginData, resolveDir, kind }) => {
        if (pluginData || !resolveDir.includes("@actions")) return undefined;
        return { ...(await bundler.resolve(name, { resolveDir, kind, pluginData: true })), sideEffects: false };
      },
    );
  },
};

const settings = {
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  outdir: "dist",
  minify: true,
  lineLimit: 200,
  legalComments: "none",
  metafile: true,
  banner: {
    js: 'import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);',
  },
};

function licences(results) {
  const inputs = results.flatMap(({ metafile }) =>
    Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs)),
  );
  const folders = new Set(inputs.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  const entries = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));
    const files = fs.readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    const texts = files.map((file) => fs.readFileSync(path.join(folder, file), "utf8").replaceAll("\r", "").trim());
    return [`${name} ${version} (${license})`, ...texts].join("\n\n");
  });
  return `${entries.join(`\n\n${"-".repeat(80)}\n\n`)}\n`;
}

fs.rmSync("dist", { recursive: true, force: true });
// Built apart, so that the worker's clients stay out of the chunks that every run loads.
const results = await Promise.all([
  build({ ...settings, entryPoints: ["src/action.ts", "src/cli.ts"], plugins: [dropUnusedToolkit] }),
  build({ ...settings, entryPoints: { worker: "src/hosts/worker/main.ts" }, chunkNames: "worker-[name]-[hash]" }),
]);
fs.cpSync("src/perl/helpers", "dist/helpers", { recursive: true });
fs.writeFileSync("dist/package.json", '{ "type": "module" }\n');
fs.writeFileSync("dist/licenses.txt", licences(results));

const contents = 'export * from "./src/options/table.ts"; export * from "./src/findings/codes.ts";';
const { outputFiles } = await build({
  stdin: { contents, resolveDir: "." },
  bundle: true,
  format: "esm",
  write: false,
});
const tables = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
fs.writeFileSync("action.yml", actionYml(tables));
for (const page of ["docs/inputs.md", "docs/findings.md"]) {
  fs.writeFileSync(page, fillTables(fs.readFileSync(page, "utf8"), docTables(tables)));
}
