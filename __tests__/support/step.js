// Runs the bundle as a runner or a shell would, and reads what it leaves.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { text } from "node:stream/consumers";
import { list } from "tar";

export const ROOT = path.join(import.meta.dirname, "../..");

export async function launch(file, args, { onSpawn, ...options }) {
  const child = spawn(file, args, { stdio: ["pipe", "pipe", "pipe"], ...options });
  onSpawn?.(child);
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "exit")]);
  return { code, stdout, stderr, log: stdout + stderr };
}

/** The commands that a runner would obey, in both of their forms. */
export function commandsIn(log) {
  const decode = (value) => value.replace(/%(25|0A|0D|3A|2C)/g, decodeURIComponent);
  const commands = [];
  let pausedBy;
  for (const row of log.split(/[\r\n]/)) {
    const [, name, settings, data] =
      /^\s*::([\w-]+)(?: (.*?))?::(.*)/s.exec(row) ?? /##\[([\w-]+)(.*?)\](.*)/s.exec(row) ?? [];
    if (!name || pausedBy) pausedBy = name === pausedBy ? undefined : pausedBy;
    else if (name === "stop-commands") pausedBy = data;
    else
      commands.push({
        name,
        data: decode(data),
        ...Object.fromEntries(
          [...(settings ?? "").matchAll(/(\w+)=([^,]*)/g)].map(([, key, value]) => [key, decode(value)]),
        ),
      });
  }
  return commands;
}

export const assignments = (content) =>
  Object.fromEntries(
    [...content.matchAll(/^(.+)<<(.+)\r?\n([\s\S]*?)\r?\n\2/gm)].map(([, name, , value]) => [name, value]),
  );

/** A finding in one line: "error test-failed t/words.t:3". */
export const brief = ({ level, code, file, line }) => `${level} ${code} ${file ?? ""}${line ? `:${line}` : ""}`.trim();

export async function runAction(inputs, env, { node = process.execPath, nodeArgs = [], home = ROOT, ...options } = {}) {
  const folder = fs.mkdtempSync(path.join(env.RUNNER_TEMP, "step-"));
  const files = ["OUTPUT", "ENV", "PATH", "STEP_SUMMARY"].map((name) => [`GITHUB_${name}`, path.join(folder, name)]);
  for (const [, file] of files) fs.writeFileSync(file, "");
  if (options.uid)
    for (const file of [folder, ...files.map(([, name]) => name)]) fs.chownSync(file, options.uid, options.gid);
  const given = Object.entries(inputs).map(([name, value]) => [`INPUT_${name.toUpperCase()}`, String(value)]);
  const result = await launch(node, [...nodeArgs, path.join(home, "dist/action.js")], {
    cwd: env.GITHUB_WORKSPACE,
    env: { ...env, ...Object.fromEntries([...files, ...given]) },
    ...options,
  });

  const [output, variables, folders, summary] = files.map(([, file]) => fs.readFileSync(file, "utf8"));
  const outputs = assignments(output);
  const report = outputs.report ? JSON.parse(fs.readFileSync(outputs.report, "utf8")) : undefined;
  const commands = commandsIn(result.stdout);
  const laterEnv = {
    ...env,
    ...assignments(variables),
    PATH: [...folders.split("\n").filter(Boolean).reverse(), env.PATH].join(":"),
  };
  return {
    ...result,
    outputs,
    report,
    summary,
    commands,
    laterEnv,
    annotations: commands.filter(({ name }) => /^(error|warning|notice)$/.test(name)),
    found: report?.findings.map(brief),
    /** The message and hint of the first finding with this code. */
    said: (code) =>
      report.findings.filter((item) => item.code === code).map(({ message, hint }) => `${message}\n${hint ?? ""}`)[0],
    /** What a shell command prints in a later step. */
    later: async (command) =>
      (await launch("sh", ["-c", command], { cwd: env.GITHUB_WORKSPACE, env: laterEnv })).log.trim(),
    /** The tarball's entries, by their path below its top folder. */
    packed() {
      const entries = new Map();
      list({
        sync: true,
        file: report.tarball.path,
        onReadEntry: (entry) => entry.type === "File" && entries.set(entry.path.replace(/^.*?\//, ""), entry),
      });
      return entries;
    },
  };
}
