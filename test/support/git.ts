import { spawnSync } from "node:child_process";

/** Real git in a new repository, with no settings but the given ones. */
export function gitIn(cwd, settings = {}) {
  const config = Object.entries({ "user.name": "test", "user.email": "test@example.org", ...settings });
  const git = (...args) =>
    spawnSync("git", [...config.flatMap(([name, value]) => ["-c", `${name}=${value}`]), ...args], {
      cwd,
      env: { ...process.env, GIT_CONFIG_GLOBAL: "/dev/null" },
      encoding: "utf8",
    });
  git("init", "-b", "main");
  const commitAll = () => {
    git("add", ".");
    expect(git("commit", "--allow-empty", "-m", "Edit").status).toBe(0);
  };
  return { git, commitAll };
}
