// The layers of src/, from the top down. Biome's import rules and the picture in docs/architecture.md are made from this.

export const LAYERS = [
  [["action.ts", "cli.ts", "commands/"], "Entry points, and one file for each sub-command"],
  [["hosts/"], "A runner and a terminal, behind the pipeline's Host interface"],
  [["pipeline/"], "One file for each stage. The only code that sees the whole run"],
  [["report/"], "From plain data to JSON, JUnit, the summary and text"],
  [
    ["release/", "bundle/", "checks/", "reruns/"],
    "Publishing; the bundle; checks of the shipped files; running tests again",
  ],
  [["tarball/", "testing/", "prereqs/"], "Making the tarball; running tests; the prefix and its installers"],
  [["build/"], "Configure and build, once and incrementally"],
  [["builders/", "diagnose/", "edits/"], "The builders; from output to findings; pure edits of the user's files"],
  [["project/", "perl/"], "The checkout, MANIFEST and META; finding Perl, its helpers, reading its source"],
  [["findings/", "options/"], "The finding and its codes; the inputs"],
  [["system/"], "Processes, files, text, limits, the platform"],
];

const MESSAGE = "A folder imports only from the rows below its own: see docs/architecture.md.";

/** For each folder, a rule that refuses imports from its own row and those above it. */
export const biomeOverrides = () =>
  LAYERS.flatMap(([names], row) =>
    names
      .filter((name) => name.endsWith("/"))
      .map((folder) => {
        const refused = LAYERS.slice(0, row + 1).flatMap(([others]) => others.filter((other) => other !== folder));
        const group = refused.map((name) => `../**/${name}${name.endsWith("/") ? "**" : ""}`);
        const noRestrictedImports = { level: "error", options: { patterns: [{ group, message: MESSAGE }] } };
        return { includes: [`src/${folder}**`], linter: { rules: { style: { noRestrictedImports } } } };
      }),
  );

export function layersPicture() {
  const rows = LAYERS.map(([names, job]) => [names.join("  "), job]);
  const width = Math.max(...rows.map(([names]) => names.length));
  return ["```layers", ...rows.map(([names, job]) => `${names.padEnd(width)} │ ${job}`), "```"].join("\n");
}
