import { isOfReading } from "../bind/origins.js";
import type { Fault } from "../faults/fault.js";
import type { Issue, IssueCode } from "../public-types.js";
import { plainMessage } from "./plain-message.js";

/** A fault, with the input's cell that it comes from if there is one. */
export interface Finding {
  readonly fault: Fault;
  readonly column: string | undefined;
  readonly header: string | undefined;
  readonly position: number | undefined;
}

function toIssue({ fault, column, header, position }: Finding): Issue {
  const { value, wanted, place } = fault;
  const code = fault.code as IssueCode;
  const allowed = fault.allowed?.();
  const hasForm = code === "bad-number" || code === "bad-date" || code === "no-match";
  return {
    code,
    message: plainMessage(fault),
    value,
    column,
    header,
    position,
    target: isOfReading(fault) ? undefined : (place.target ?? place.column),
    ...(hasForm && wanted !== undefined && { form: wanted }),
    ...(allowed && { allowed }),
    ...((code === "not-unique" || code === "group-rejected") && { earlierLine: Number(wanted) }),
  };
}

/** Several steps may stumble over one cell in the same way. */
function isSame(one: Issue, other: Issue): boolean {
  if (one.code !== other.code || one.position !== other.position) return false;
  return one.message === other.message && (one.position !== undefined || one.column === other.column);
}

/** Whether it is settled by putting another issue right. */
function follows(issue: Issue, other: Issue): boolean {
  if (issue.code === "group-rejected") return other.code !== issue.code;
  const isOfSameCell = issue.position !== undefined && issue.position === other.position;
  return isOfSameCell && issue.code === "blank-operand" && other.code === "required";
}

export function toIssues(findings: readonly Finding[]): Issue[] {
  const issues = findings.map(toIssue);
  return issues.filter(
    (issue, index) => !issues.some((other, at) => follows(issue, other) || (at < index && isSame(issue, other))),
  );
}
