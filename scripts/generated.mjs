// The files that are made from tables: action.yml, Biome's import rules, and parts of the manual.
import { stringify } from "yaml";
import { biomeOverrides, layersPicture } from "./layers.mjs";

const cell = (text = "") => text.replaceAll("|", "\\|");
const table = (headings, rows) =>
  [headings, headings.map(() => "---"), ...rows].map((row) => `| ${row.map(cell).join(" | ")} |`).join("\n");

export function actionYml({ INPUT_ROWS, OUTPUTS }) {
  const inputs = INPUT_ROWS.map(([name, { about, fallback }]) => {
    // A default here would look like a given value, and overrule the settings file.
    const value = name === "github-token" ? `\${{ github.token }}` : undefined;
    return [name, { description: fallback ? `${about} Default: \`${fallback}\`.` : about, default: value }];
  });
  const action = {
    name: "dist-build",
    description: "Configure, build, test, check and release a Perl distribution, with its prerequisites cached",
    branding: { icon: "package", color: "blue" },
    inputs: Object.fromEntries(inputs),
    outputs: Object.fromEntries(Object.entries(OUTPUTS).map(([name, description]) => [name, { description }])),
    runs: { using: "node24", main: "dist/action.js" },
  };
  return `# Made from src/options/table.ts by \`npm run bundle\`.\n${stringify(action, { lineWidth: 0 })}`;
}

function schemaOf(name, { value, toggle, choices }, builders) {
  const single = { type: ["string", "number", "boolean"] };
  if (name === "env")
    return { type: ["object", "array", "string"], additionalProperties: single, items: { type: "string" } };
  if (name === "builder") return { enum: ["auto", ...builders, "release"] };
  if (name === "coverage") return { type: ["boolean", "number", "string"], minimum: 0, maximum: 100 };
  if (toggle || choices)
    return {
      enum: (choices ?? ["true", "false"]).flatMap((word) =>
        /^(true|false)$/.test(word) ? [word === "true", word] : word,
      ),
    };
  if (value === "LIST") return { type: ["array", "string"], items: { type: "string" } };
  return /^(N|SECONDS)$/.test(value) ? { anyOf: [{ type: "integer", minimum: 1 }, { const: "auto" }] } : single;
}

/** The JSON Schema of the settings file, for editors. */
export function settingsSchema({ SETTING_ROWS, BUILDER_NAMES }) {
  const properties = SETTING_ROWS.map(([name, input]) => [
    name,
    { description: input.about, ...schemaOf(name, input, BUILDER_NAMES) },
  ]);
  const schema = {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "The settings of dist-build, in .dist-build.yml",
    type: "object",
    additionalProperties: false,
    properties: Object.fromEntries(properties),
  };
  return `${JSON.stringify(schema, null, 2)}\n`;
}

/** Keeps the settings, and writes the overrides again: one line for each folder. */
export function biomeJson(text) {
  const settings = Object.entries(JSON.parse(text)).filter(([key]) => key !== "overrides");
  const rows = settings.map(([key, value]) => `  "${key}": ${JSON.stringify(value)},`);
  const unformatted = { includes: ["biome.json"], formatter: { enabled: false } };
  const overrides = [unformatted, ...biomeOverrides()].map((override) => `    ${JSON.stringify(override)}`);
  return ["{", ...rows, '  "overrides": [', overrides.join(",\n"), "  ]", "}", ""].join("\n");
}

function codeSection([name, { level, setup, title, meaning, why, example, hint, advice }]) {
  return [
    `### ${name}`,
    `**${title}** (${setup ? "error, exit code 2" : level}). ${meaning} ${why}`,
    `\`\`\`text\n${example}\n\`\`\``,
    `What to do: ${hint ?? advice}`,
  ].join("\n\n");
}

/** By the name of its marker in the docs, each table. */
export function docTables({ INPUT_ROWS, OUTPUTS, CODES }) {
  const code = (text) => `\`${text}\``;
  return {
    inputs: table(
      ["Input", "Default", "Meaning"],
      INPUT_ROWS.map(([name, { fallback, shownDefault, about }]) => [
        code(name),
        shownDefault ?? (fallback && code(fallback)),
        about,
      ]),
    ),
    outputs: table(
      ["Output", "Meaning"],
      Object.entries(OUTPUTS).map(([name, about]) => [code(name), about]),
    ),
    codes: Object.entries(CODES).map(codeSection).join("\n\n"),
    layers: layersPicture(),
  };
}

export const fillTables = (page, tables) =>
  page.replace(
    /(<!-- table: (\w+) -->\n)[\s\S]*?(<!-- end -->)/g,
    (_, opening, name, closing) => `${opening}${tables[name]}\n${closing}`,
  );
