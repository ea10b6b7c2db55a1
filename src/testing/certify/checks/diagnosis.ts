import { type Pair, valueOf } from '../../../fix/codec/pairs.js';
import { dictionaryOf } from '../../../fix/dialect/versions.js';
import { nameOfMessage } from '../../../fix/dictionary/names.js';
import { Tag } from '../../../fix/tags.js';
import type { Exchange } from '../../../gateway/exchange/exchange.js';
import { transcriptLine } from '../../report/plain-text.js';
import type { Failure, TranscriptEntry } from '../../report/report.js';
import { formatPlace, type Statement } from '../../script/script.js';
import type { Case } from '../cases.js';
import { holdsOn } from '../exchange/field-names.js';
import type { Problem } from './problem.js';

/** A case's own advice is about what it set out to test. It does not apply to these rules. */
const UNRELATED_TO_CASE = /^(framing|dictionary|time|conduct|request|logon|declined|flood|driver)$/;
export const WRONG_ORDER = 'The request that arrived is not the one that this step asks for.';
const WRONG_ORDER_ADVICE =
  'If you entered it wrongly, run the case again. If you entered it as asked, the OMS changed it, which is a bug.';
const MAX_OTHER_PROBLEMS = 3;
const MAX_DIFFERENCES = 12;

export interface Evidence {
  readonly testCase: Case;
  readonly statement: Statement;
  readonly exchange: Exchange | undefined;
  /** The first problem, which ended the case, and any others that the monitors found. */
  readonly problem: Problem;
  readonly others: readonly Problem[];
  readonly transcript: readonly TranscriptEntry[];
  readonly venueWarnings: readonly string[];
  readonly driverOutput: readonly string[];
  /** What to change in the profile, if that would help. */
  readonly setting: string | undefined;
  /** False if the OMS did not even log on for the case. */
  readonly hasBegun: boolean;
  readonly isAttended: boolean;
}

/** Turns the evidence of a failed case into a report of what went wrong first, and what to do about it. */
export function diagnose(evidence: Evidence): Failure {
  const { testCase, statement, problem, transcript, setting, exchange } = evidence;
  const { rule, text, pairs, details = [] } = problem;
  const markedAt = transcript.findIndex((entry) => entry.kind !== 'note' && entry.pairs === pairs);
  const marked = transcript[markedAt];
  const others = [...new Set(evidence.others.map((each) => each.text))].filter((each) => each !== text);
  const takesAdvice = evidence.hasBegun && setting === undefined && !UNRELATED_TO_CASE.test(rule) && !problem.isAdvised;
  const mayBeMistyped = evidence.isAttended && rule === 'terms';
  // A case's advice is written for the venue's own FIX.
  const isInDialect = !exchange || holdsOn(exchange, testCase.fix ?? '');
  const ownAdvice = takesAdvice && isInDialect && !isPrelude(statement, testCase) ? testCase.fix : undefined;
  const advice = setting ?? (mayBeMistyped ? WRONG_ORDER_ADVICE : ownAdvice);
  const hidden = details.length - MAX_DIFFERENCES;
  return {
    place: formatPlace(statement.place),
    statement: statement.text,
    message: mayBeMistyped ? WRONG_ORDER : text,
    details: [
      ...(hidden > 1 ? details.toSpliced(MAX_DIFFERENCES - 2, hidden, `and ${hidden} more`) : details),
      ...(pairs && marked
        ? [`${rule === 'books' ? 'They first differed after' : 'It shows first in'} ${describe(pairs, marked)}`]
        : []),
      ...others.slice(0, MAX_OTHER_PROBLEMS).map((each) => `Also: ${each}`),
      ...evidence.venueWarnings
        .filter((each) => ![text, ...details].some((said) => each.includes(said)))
        .slice(-2)
        .map((each) => `The venue logged: ${each}`),
      ...evidence.driverOutput.map((line) => `The driver's standard error: ${line}`),
      ...(advice ? [`To fix: ${advice}`] : []),
    ],
    cause: setting ?? withoutValues(problem.cause ?? `${rule}: ${text}`),
    ...(marked && { markedAt }),
  };
}

/** Whether a statement only sets the scene that many cases share: an order that rests in the book. */
function isPrelude({ place }: Statement, { file }: Case): boolean {
  return place.file !== file && /(^|[\\/])_(resting|options|order)\.fix$/.test(place.file) && !/aiq/.test(place.file);
}

function describe(pairs: readonly Pair[], entry: TranscriptEntry): string {
  const name = nameOfMessage((entry.kind !== 'note' && entry.dictionary) || dictionaryOf(pairs), pairs);
  return `message ${valueOf(pairs, Tag.MsgSeqNum) ?? '?'}, ${name}: ${transcriptLine(entry).slice(0, 400)}`;
}

/** Tag numbers in brackets stay, because they tell causes apart. */
function withoutValues(text: string): string {
  return /^books /.test(text) ? text : text.replace(/"[^"]*"/g, '"…"').replace(/(?<![(\w])\d[\d.:-]*(?![\d)])/g, 'N');
}
