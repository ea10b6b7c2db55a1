import { CASES_FOLDER } from '../../../common/package-files.js';
import { type Pair, valueOf } from '../../../fix/codec/pairs.js';
import { dictionaryOf } from '../../../fix/dialect/versions.js';
import { nameOfMessage } from '../../../fix/dictionary/names.js';
import { Tag } from '../../../fix/tags.js';
import { transcriptLine } from '../../report/plain-text.js';
import type { Failure, TranscriptEntry } from '../../report/report.js';
import { formatPlace, type Statement } from '../../script/script.js';
import type { Case } from '../cases.js';
import type { Problem } from '../checks/problem.js';

export const WRONG_ORDER = 'The request that arrived is not the one that this step asks for.';
const WRONG_ORDER_ADVICE =
  'If you entered it wrongly, run the case again. If you entered it as asked, the OMS changed it, which is a bug.';
/** The rules whose breach may be only the result of an earlier, milder one, and the rules that can be that cause. */
const SYMPTOMS = /^(books|outcome|missing|sync|step|quantity|price|state|execId)$/;
const CAUSES = /^(report|resend)$/;
/** A user's own advice is about what the case set out to test, and so applies to these rules. */
const ABOUT_THE_CASE = /^(books|outcome|terms|expectation|missing|sync|step|sequence|resend|chain|clOrdId)$/;
const MAX_OTHER_PROBLEMS = 3;
const MAX_DETAILS = 16;

export interface Evidence {
  readonly testCase: Case;
  readonly statement: Statement | undefined;
  /** The problem that ended the case, and any others that the monitors found. */
  readonly problem: Problem;
  readonly others: readonly Problem[];
  /** A fact that may bear on the problem. */
  readonly aside: string | undefined;
  readonly transcript: readonly TranscriptEntry[];
  readonly venueWarnings: readonly string[];
  readonly driverOutput: readonly string[];
  /** What to change in the profile, if that would help. */
  readonly setting: string | undefined;
  readonly isAttended: boolean;
}

/** Turns the evidence of a failed case into a report of what went wrong first, and what to do about it. */
export function diagnose(evidence: Evidence): Failure {
  const { testCase, transcript, setting } = evidence;
  const problem = rootOf(evidence);
  const { rule, text, pairs, details = [], statement = evidence.statement } = problem;
  const markedAt = transcript.findIndex((entry) => entry.kind !== 'note' && entry.pairs === pairs);
  const marked = transcript[markedAt];
  const distinct = new Map(evidence.others.toReversed().map((each) => [withoutValues(each.text), each.text]));
  for (const each of [problem, evidence.problem]) distinct.delete(withoutValues(each.text));
  const others = [...distinct.values()].toReversed();
  const mayBeMistyped = evidence.isAttended && rule === 'terms';
  const advice = setting ?? (mayBeMistyped ? WRONG_ORDER_ADVICE : (adviceOfCase(testCase, problem) ?? problem.advice));
  const hidden = details.length - MAX_DETAILS;
  const cause = withoutValues(problem.cause ?? text);
  return {
    place: formatPlace(statement?.place ?? { file: testCase.file, line: 1, column: 1 }),
    statement: statement?.text ?? '',
    message: mayBeMistyped ? WRONG_ORDER : text,
    details: [
      ...(hidden > 1 ? details.toSpliced(MAX_DETAILS / 2, hidden, `and ${hidden} more`) : details),
      ...(pairs && marked ? [`See ${describe(pairs, marked)}`] : []),
      ...(evidence.aside ? [evidence.aside] : []),
      ...others.slice(0, MAX_OTHER_PROBLEMS).map((each) => `Also: ${each}`),
      ...evidence.venueWarnings
        .filter(
          (each) => ![text, ...details].some((said) => each.includes(said)) && !/ has a gap: |A test fault/.test(each),
        )
        .slice(-2)
        .map((each) => `The venue logged: ${each}`),
      ...evidence.driverOutput.map((line) => `The driver's standard error: ${line}`),
      ...(advice ? [`To fix: ${advice}`] : []),
    ],
    cause: setting ?? (problem.isUnexplained ? `${rule}: ${cause} in ${testCase.name}` : `${rule}: ${cause}`),
    ...(marked && { markedAt }),
  };
}

/** A wrong report or resend that only warned comes first, if the books or the session then went wrong. */
function rootOf({ problem, others }: Evidence): Problem {
  // The list starts with what was thrown. A problem that a monitor found comes again, in its turn.
  const before = others.slice(0, others.lastIndexOf(problem) || undefined);
  const earlier = SYMPTOMS.test(problem.rule) ? before.find(({ rule }) => CAUSES.test(rule)) : undefined;
  if (!earlier) return problem;
  const [first = ''] = problem.details ?? [];
  return { ...earlier, details: [...(earlier.details ?? []), `After that: ${problem.text} ${first}`.trimEnd()] };
}

/** A built-in case gives advice only on a statement that tests one thing directly. All other advice comes from the evidence. */
function adviceOfCase({ file, fix }: Case, { rule, isAdvised, isUnexplained }: Problem): string | undefined {
  if (file.startsWith(CASES_FOLDER)) return rule === 'expectation' && isUnexplained ? fix : undefined;
  return ABOUT_THE_CASE.test(rule) && !isAdvised ? fix : undefined;
}

function describe(pairs: readonly Pair[], entry: TranscriptEntry): string {
  const name = nameOfMessage((entry.kind !== 'note' && entry.dictionary) || dictionaryOf(pairs), pairs);
  return `message ${valueOf(pairs, Tag.MsgSeqNum) ?? '?'}, ${name}: ${transcriptLine(entry, true).slice(0, 600)}`;
}

/** Tag numbers in brackets and ExecTypes stay, because they tell causes apart. */
function withoutValues(text: string): string {
  return text.replace(/"[^"]*"/g, '"…"').replace(/(?<![(\w=#])\d[\d.,:-]*(?![\d)])/g, 'N');
}
