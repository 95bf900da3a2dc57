// Builds dist/, action.yml and the tables in docs/ from src/.
import { createHash } from "node:crypto";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { build } from "esbuild";
import { actionYml, biomeJson, docTables, fillTables, settingsSchema } from "./generated.mjs";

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

/** Large libraries that few runs use. Each is a file of its own, so that the other runs do not parse it. */
const APART = ["undici", "yaml"];

const keepLibrariesApart = {
  name: "keep-libraries-apart",
  setup(bundler) {
    bundler.onResolve({ filter: new RegExp(`^(${APART.join("|")})$`) }, ({ path: name }) => ({
      path: `./${name}.js`,
      external: true,
    }));
  },
};

/** For each file that imports one of Node's modules, esbuild would copy all its exports: a tenth of a short run. */
const shareBuiltins = {
  name: "share-builtins",
  setup(bundler) {
    bundler.onResolve({ filter: /^node:/ }, ({ path: name, importer, namespace }) =>
      namespace === "file" && !importer.includes("node_modules") ? { path: name, namespace: "builtin" } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "builtin" }, async ({ path: name }) => {
      const members = Object.keys(await import(name)).filter((key) => key !== "default");
      const named = members.map((key) => `export const ${key} = /* @__PURE__ */ member("${key}");`);
      return {
        contents: `const all = require("${name}"), member = (key) => all[key]; export default all; ${named.join("")}`,
      };
    });
  },
};

const settings = {
  bundle: true,
  platform: "node",
  target: "node20",
  minify: true,
  lineLimit: 200,
  legalComments: "none",
  metafile: true,
};

/** CommonJS starts sooner than a module does, and V8 can keep its compiled code. `import()` still defers a file's work. */
const main = {
  ...settings,
  stdin: {
    contents:
      'module.exports = { cli: () => import("./src/cli.ts"), action: () => import("./src/action.ts"), steps: () => import("./src/hosts/github-workflow/steps.ts") };',
    resolveDir: ".",
  },
  outfile: "dist/main.js",
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "__url" },
  banner: { js: '"use strict";const __url=require("node:url").pathToFileURL(__filename).href;' },
  plugins: [dropUnusedToolkit, keepLibrariesApart, shareBuiltins],
};

const libraries = {
  ...settings,
  entryPoints: Object.fromEntries(APART.map((name) => [name, name])),
  outdir: "dist",
};

/** Built apart, so that its clients stay out of what every run loads. */
const worker = {
  ...settings,
  entryPoints: ["src/hosts/worker/main.ts"],
  format: "esm",
  splitting: true,
  outdir: "dist/worker",
  outExtension: { ".js": ".mjs" },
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
const results = await Promise.all([main, libraries, worker].map((options) => build(options)));
const code = fs.readFileSync("dist/main.js");
await build({
  ...settings,
  entryPoints: ["src/commands/launch.ts"],
  outfile: "dist/cli.js",
  define: { BUNDLE_HASH: JSON.stringify(createHash("sha256").update(code).digest("hex")) },
  banner: { js: "#!/usr/bin/env node" },
  plugins: [shareBuiltins],
});
fs.chmodSync("dist/cli.js", 0o755);
fs.writeFileSync("dist/action.js", 'require("./main.js").action();\n');
fs.mkdirSync("dist/steps");
for (const name of ["plan", "packages", "hand-on", "check-files", "summary"])
  fs.writeFileSync(
    `dist/steps/${name}.js`,
    `require("../main.js").steps().then(({ runStep }) => runStep("${name}"));\n`,
  );
fs.writeFileSync("dist/worker.js", 'import("./worker/main.mjs");\n');
fs.cpSync("src/perl/helpers", "dist/helpers", { recursive: true });
fs.writeFileSync("dist/package.json", '{ "type": "commonjs" }\n');
fs.writeFileSync("dist/licenses.txt", licences(results));

const TABLES = ["options/table", "options/settings-file", "findings/codes", "builders/all-builders"];
const contents = TABLES.map((file) => `export * from "./src/${file}.ts";`).join("");
const { outputFiles } = await build({
  stdin: { contents, resolveDir: "." },
  bundle: true,
  platform: "node",
  define: { "import.meta.url": '"file:///"' },
  write: false,
});
const loaded = { exports: {} };
new Function("module", "require", outputFiles[0].text)(loaded, createRequire(import.meta.url));
const tables = loaded.exports;
fs.writeFileSync("dist/settings.schema.json", settingsSchema(tables));
fs.writeFileSync("action.yml", actionYml(tables));
for (const page of ["docs/inputs.md", "docs/findings.md", "docs/architecture.md"]) {
  fs.writeFileSync(page, fillTables(fs.readFileSync(page, "utf8"), docTables(tables)));
}
fs.writeFileSync("biome.json", biomeJson(fs.readFileSync("biome.json", "utf8")));
