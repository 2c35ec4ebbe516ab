import { decode } from "../../base/bytes.js";
import { builtin, fs, NO_SUCH_PATH, unless } from "../system/builtins.js";
import { isWithoutPrompt } from "../system/permissions.js";

// Node 20 counts the processors that it may run on, but not the share of their time that a container gives it.

function readText(path: string): string {
  if (!isWithoutPrompt({ name: "read", path })) return "";
  const bytes = unless([...NO_SUCH_PATH, "EPERM"], () => fs.readFileSync(path));
  return bytes ? decode(bytes) : "";
}

/** A folder and those above it, as each may set a limit. */
function withAncestors(path: string): string[] {
  const names = path.split("/");
  return names.map((_, depth) => names.slice(0, depth + 1).join("/"));
}

/** How many processors' time Linux's control groups allow, in their versions 2 and 1. `root` is for tests. */
export function processorQuota(root = ""): number {
  const groups = readText(`${root}/proc/self/cgroup`);
  const unified = withAncestors(/^0::(.*)$/m.exec(groups)?.[1] ?? "").map((path) =>
    readText(`${root}/sys/fs/cgroup${path}/cpu.max`).split(" "),
  );
  const older = withAncestors(/^\d+:(?:[^:]*,)?cpu(?:,[^:]*)?:(.*)$/m.exec(groups)?.[1] ?? "").map((path) =>
    ["quota", "period"].map((name) => readText(`${root}/sys/fs/cgroup/cpu${path}/cpu.cfs_${name}_us`)),
  );
  // Without a limit, the quota is "max" or -1.
  const quotas = [...unified, ...older].map(([quota, period]) => Number(quota) / Number(period));
  return Math.min(...quotas.filter((quota) => quota > 0));
}

export function usableProcessors(): number {
  return Math.max(1, Math.min(builtin("os").availableParallelism(), Math.floor(processorQuota())));
}
