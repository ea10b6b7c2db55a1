import { valueOf } from '../../fix/codec/pairs.js';
import { nameOfMessage, showMessage } from '../../fix/dictionary/names.js';
import { MsgType, Tag } from '../../fix/tags.js';
import type { Received } from './connection.js';
import { compare, describeDifferences, pairUp, textOf, type Comparison } from './matching.js';
import type { Expectation } from './script.js';
import type { ScriptContext } from './script-context.js';

/**
 * Receives the outcome of each expectation. The default handler fails the run on a mismatch. The handler for `--update`
 * rewrites the script instead.
 */
export interface ExpectationHandler {
  /**
   * Called before a single expectation is checked. It may remove the messages ahead of the expected one from the inbox.
   */
  skipAhead?(expectation: Expectation, inbox: Received[]): void;
  met(expectation: Expectation): void;
  different(expectation: Expectation, message: Received, comparisons: readonly Comparison[]): void;
  missing(expectation: Expectation, why: string): void;
  unexpected(session: string, message: Received): void;
}

/** The default handler, which fails the script at the first mismatch. */
export function strictHandler(context: ScriptContext): ExpectationHandler {
  const what = (session: string, { pairs, garbled }: Received): string =>
    garbled ? `garbled bytes (${garbled})` : nameOfMessage(context.valuesOf(session).dictionary, pairs);
  return {
    met: () => undefined,
    different: (expectation, message, comparisons) =>
      context.fail(
        `${expectation.session} got ${what(expectation.session, message)}, which is not as expected.`,
        [
          ...describeDifferences(comparisons, context.valuesOf(expectation.session)),
          ...textOfMessage(message, comparisons),
        ],
        expectation,
      ),
    missing: (expectation, why) => context.fail(`${expectation.session} ${why}.`, [], expectation),
    unexpected: (session, message) =>
      context.fail(
        `${session} got ${what(session, message)}, which nothing expected.`,
        [context.describe(session, message)],
        context.causes.get(message),
      ),
  };
}

/** Adds the Text(58) of a mismatched message to the failure, because the Text often explains what went wrong. */
function textOfMessage({ pairs }: Received, comparisons: readonly Comparison[]): string[] {
  const text = pairs.filter(([tag]) => tag === Tag.Text);
  return text.length > 0 && !comparisons.some(({ field }) => field.tag === Tag.Text)
    ? [showMessage(text).replace(/^58=/, 'Its Text(58) is: ')]
    : [];
}

/** Waits for each session's next messages, and matches them to that session's expectations in any order. */
export async function expectMessages(
  context: ScriptContext,
  handler: ExpectationHandler,
  expectations: readonly Expectation[],
): Promise<void> {
  for (const session of new Set(expectations.map((each) => each.session))) {
    const wanted = expectations.filter((each) => each.session === session);
    const [, connection] = context.find(session);
    if (wanted[0] && expectations.length === 1) handler.skipAhead?.(wanted[0], connection.inbox);
    const messages: Received[] = [];
    const gather = (): boolean => {
      for (let next; messages.length < wanted.length && (next = takeNext(context, session, wanted));)
        messages.push(next);
      return messages.length === wanted.length;
    };
    await connection.until(gather, context.timeoutMs);

    const countMismatches = (comparisons: readonly Comparison[] = []): number =>
      comparisons.filter(({ matches }) => !matches).length;
    let table: Comparison[][][] = [];
    let owners: (number | undefined)[] = [];
    // One line of an "any order" block may use a value that another line saves, so matching takes several rounds.
    for (let round = 0; round < wanted.length && (round === 0 || owners.includes(undefined)); round++) {
      for (const [at, owner] of owners.entries()) save(context, table[owner ?? -1]?.[at] ?? []);
      table = wanted.map(({ fields }) =>
        messages.map(({ pairs }) => compare(fields, pairs, context.valuesOf(session))),
      );
      owners = pairUp(
        table.map((row) =>
          row.map((comparisons, index) => countMismatches(comparisons) === 0 && !messages[index]?.garbled),
        ),
        messages.length,
      );
    }
    const paired = new Set(owners);
    for (const [index, expectation] of wanted.entries()) {
      const row = table[index] ?? [];
      const spare = [...owners.keys()]
        .filter((at) => owners[at] === undefined)
        .sort((a, b) => countMismatches(row[a]) - countMismatches(row[b]));
      const at = paired.has(index) ? owners.indexOf(index) : (spare[0] ?? -1);
      const [message, comparisons = []] = [messages[at], row[at]];
      if (!message)
        handler.missing(
          expectation,
          connection.closed
            ? 'was disconnected before the expected message came'
            : `got no message in ${context.timeoutMs} ms`,
        );
      else if (paired.has(index)) handler.met(expectation);
      else handler.different(expectation, message, comparisons);
      if (message) owners[at] = index;
      save(context, comparisons);
    }
  }
}

export function save(context: ScriptContext, comparisons: readonly Comparison[]): void {
  for (const { field, actual } of comparisons)
    if (field.value.kind === 'save' && actual !== undefined) context.saved.set(field.value.name, actual);
}

/** Reports every message left in the session's inbox as unexpected. */
export function expectNothing(context: ScriptContext, handler: ExpectationHandler, session: string): void {
  for (let message; (message = takeNext(context, session, []));) handler.unexpected(session, message);
}

/**
 * Takes the session's next message from its inbox. Heartbeats are skipped and TestRequests are answered, unless an
 * expectation in `wanted` asks for them.
 */
export function takeNext(
  context: ScriptContext,
  session: string,
  wanted: readonly Expectation[],
): Received | undefined {
  const [, connection] = context.find(session);
  for (let message; (message = connection.inbox.shift());) {
    const msgType = valueOf(message.pairs, Tag.MsgType);
    if (msgType !== MsgType.Heartbeat && msgType !== MsgType.TestRequest) return message;
    const testReqId = valueOf(message.pairs, Tag.TestReqID);
    const asks = ({ exact, fields }: Expectation): boolean => {
      const named = fields.some(({ tag, value }) => tag === Tag.MsgType && textOf(value, context) === msgType);
      const needsId = fields.some(({ tag, value }) => tag === Tag.TestReqID && value.kind !== 'absent');
      return exact ?? (named && (testReqId !== undefined || !needsId));
    };
    if (wanted.some(asks)) return message;
    if (msgType === MsgType.TestRequest) context.answerTestRequest(session, message);
  }
  return undefined;
}
