import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { installedProject } from "../support/installed.js";

const project = installedProject();

export const imports =
  "import { Graph, Json, Raw, Relation, count, decimal, defineModel, fromRows, list, lit, map, nullable, operator, " +
  'readCsv, readJson, readParquet, schema } from "pavise";';

/** A module whose first line imports what tests need, so that `lines[0]` is line 2. */
export const moduleOf = (...lines) => [imports, ...lines, ""].join("\n");

export const commandPath = () => join(project, "node_modules/.bin/pavise");

// Neither the caller's git settings nor the variables of a CI run may reach the scratch repository.
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(GIT|NO_COLOR|NODE_OPTIONS)/.test(name))),
  GIT_CONFIG_GLOBAL: "/dev/null",
  GIT_CONFIG_NOSYSTEM: "1",
};

/** A new git repository that has the installed package in reach. */
export function repository(files = {}) {
  const folder = mkdtempSync(join(project, "repository-"));
  const git = (...args) =>
    execFileSync("git", ["-c", "user.name=Test", "-c", "user.email=test@example.com", ...args], { cwd: folder, env });
  const runWith = (options, ...args) => {
    const settings = { cwd: join(folder, options.in ?? ""), env: { ...env, ...options.env }, timeout: 100_000 };
    const { status, stdout, stderr } = spawnSync(commandPath(), args, { ...settings, encoding: "utf8" });
    return { status, stdout, stderr };
  };
  const repo = {
    folder,
    env,
    git,
    runWith,
    run: (...args) => runWith({}, ...args),
    read: (name) => readFileSync(join(folder, name), "utf8"),
    remove: (name) => rmSync(join(folder, name), { recursive: true }),
    write(more) {
      for (const [name, text] of Object.entries(more)) {
        mkdirSync(dirname(join(folder, name)), { recursive: true });
        writeFileSync(join(folder, name), text);
      }
    },
    commit() {
      git("add", ".");
      git("commit", "--quiet", "--message", "Change");
    },
    /** `check` with its JSON report. */
    check(...args) {
      const { status, stdout } = repo.run("check", "--format", "json", ...args);
      return { exit: status, ...JSON.parse(stdout) };
    },
    update(...args) {
      const { status, stderr } = repo.run("check", "--update", ...args);
      if (status !== 0) throw new Error(stderr);
      return JSON.parse(repo.read("pavise.lock.json"));
    },
  };
  git("init", "--quiet", "--initial-branch", "main");
  repo.write({ "package.json": '{ "type": "module" }', ...files });
  return repo;
}

/** A repository whose modules are locked and committed. */
export function locked(files) {
  const repo = repository(files);
  repo.update(".");
  repo.commit();
  return repo;
}
