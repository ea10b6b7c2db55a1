import { toWire } from '../../common/text.js';
import { editFrame } from '../../fix/codec/frame-edit.js';
import { frameFields, splitPairs, valueOf, type Pair } from '../../fix/codec/pairs.js';
import { formatTimestamp } from '../../fix/codec/time.js';
import { versionWith } from '../../fix/dialect/versions.js';
import type { VersionName } from '../../fix/dictionary/built-in.js';
import type { Dictionary } from '../../fix/dictionary/dictionary.js';
import { MsgType, Tag } from '../../fix/tags.js';
import {
  literal,
  syntaxError,
  type Action,
  type Field,
  type Saved,
  type Script,
  type Statement,
  type ScriptStep,
} from './script.js';

/** The timeout is long because QuickFIX's cases wait for real heartbeat intervals. */
const TIMEOUT_MS = 15_000;
const TEST_REQ_ID = 'testreqid';
const SESSION_MESSAGES: readonly string[] = ['0', '1', '2', '3', '4', '5', 'A', 'j'];
/** Lengths, times and free text differ from one engine to the next. */
const NOT_COMPARED: readonly number[] = [Tag.BodyLength, Tag.CheckSum, Tag.SendingTime, Tag.OrigSendingTime, Tag.Text];
const COMPARED_IN_AN_ECHO: readonly number[] = [Tag.MsgSeqNum, Tag.SenderCompID, Tag.TargetCompID, Tag.PossDupFlag];

/**
 * Converts a QuickFIX acceptance test (a `.def` file) into a script. The script's venue has the CompIDs that the test
 * expects, and no instruments. With `hasExchange`, the exchange chooses the FIX version.
 */
export function parseDefinition(dictionary: Dictionary, file: string, text: string, hasExchange = false): Script {
  const place = { file, line: 1, column: 1 };
  const steps: ScriptStep[] = [{ place, lastLine: 1, text: '', kind: 'timeout', ms: TIMEOUT_MS }];
  let firstReply: readonly Pair[] = [];
  for (const [index, line] of text.split('\n').entries()) {
    if (/^\s*(#|$)/.test(line)) continue;
    const statement = {
      place: { ...place, line: index + 1 },
      lastLine: index + 1,
      text: line.trim().replaceAll('\x01', '|'),
    };
    const [, verb = '', id = '1', rest = ''] = /^([iIeE])(?:(\d+),)?(.+)$/.exec(line.trim()) ?? [];
    const wire = rest.includes('\x01') ? toWire(rest) : toWire(rest).replace(/\||\^A/g, '\x01');
    if (verb === 'E' && firstReply.length === 0) firstReply = splitPairs(dictionary, wire);
    steps.push({ ...statement, ...actionFor(dictionary, statement, verb, `client${id}`, wire) });
  }
  if (steps.length === 1) throw syntaxError(place, 'The definition is empty.');
  const client = valueOf(firstReply, Tag.TargetCompID);
  const clients = client === undefined ? ['TW', 'TW44', 'TW42', 'TW50SP2'] : [client];
  const version = versionWith(valueOf(firstReply, Tag.BeginString))?.name ?? versionNamedIn(text);
  const settings = {
    compId: valueOf(firstReply, Tag.SenderCompID) ?? 'ISLD',
    sessions: clients.map((compId) => ({ compId, version: hasExchange ? undefined : version, resetOnLogon: true })),
  };
  return { file, caseName: undefined, settings: [{ place, text: JSON.stringify(settings) }], steps };
}

/** For a test that expects no reply, the client's CompID shows which version's suite it is from. */
function versionNamedIn(text: string): VersionName {
  return text.includes('TW42') ? 'FIX.4.2' : text.includes('TW50') ? 'FIX.5.0SP2' : 'FIX.4.4';
}

function actionFor(dictionary: Dictionary, statement: Statement, verb: string, session: string, wire: string): Action {
  if (verb === 'i' && wire === 'CONNECT') return { kind: 'connect', session, compId: session };
  if (verb === 'i' && wire === 'DISCONNECT') return { kind: 'disconnect', session };
  if (verb === 'e' && wire === 'DISCONNECT') return { kind: 'closed', session, afterLogout: true };
  if (verb === 'I') return { kind: 'raw', session, bytes: (saved) => complete(wire, saved), mayBeClosed: true };
  if (verb === 'E')
    return {
      kind: 'expect',
      expectations: [{ ...statement, session, fields: expectedFields(splitPairs(dictionary, wire)), exact: true }],
    };
  throw syntaxError(
    statement.place,
    'An acceptor case has only iCONNECT, iDISCONNECT, eDISCONNECT, and messages after I or E.',
  );
}

/**
 * Replaces each `<TIME>` placeholder, and adds BodyLength and CheckSum if the test omits them. Times are in whole
 * seconds, because the BodyLengths written in the tests assume that.
 */
function complete(wire: string, saved: Saved): string {
  const text = wire
    .replace(/<TIME([-+]\d+)?>/g, (_, seconds: string | undefined) =>
      formatTimestamp(Date.now() + Number(seconds ?? 0) * 1000).slice(0, -'.000'.length),
    )
    .replace('\x01112=TEST\x01', (field) =>
      saved.has(TEST_REQ_ID) ? `\x01112=${saved.get(TEST_REQ_ID) ?? ''}\x01` : field,
    );
  const bodyAt = text.indexOf('\x01') + 1;
  if (!text.startsWith('8=') || bodyAt === 0) return text;
  const trailerAt = text.includes('\x0110=') ? text.lastIndexOf('\x0110=') + 1 : text.length;
  const framed = frameFields(text.slice(bodyAt, trailerAt), text.slice('8='.length, bodyAt - 1));
  // The test's own BodyLength and CheckSum stay as they are, wherever it has put them.
  const remove = [Tag.BodyLength, Tag.CheckSum].filter((tag) => text.includes(`\x01${tag}=`));
  return editFrame(framed, { set: [], add: [], remove }) + text.slice(trailerAt);
}

/**
 * The fields to check in a reply. QuickFIX's test acceptor echoes application messages, but a venue does not. So an
 * ExecutionReport or a BusinessMessageReject is accepted in place of the echo.
 */
function expectedFields(pairs: readonly Pair[]): Field[] {
  const msgType = valueOf(pairs, Tag.MsgType) ?? '';
  if (SESSION_MESSAGES.includes(msgType)) {
    return (
      pairs
        .filter(([tag]) => !NOT_COMPARED.includes(tag))
        // QuickFIX also puts DefaultApplVerID in a BusinessMessageReject, where FIX does not define it.
        .filter(([tag]) => tag !== Tag.DefaultApplVerID || msgType === MsgType.Logon)
        .map(([tag, value]) =>
          tag === Tag.TestReqID && msgType === MsgType.TestRequest
            ? { ...literal(tag, '<any>'), value: { kind: 'save', name: TEST_REQ_ID } }
            : literal(tag, value),
        )
    );
  }
  const isOrder = msgType === MsgType.NewOrderSingle;
  const pattern = new RegExp(
    `^(${msgType.replace(/\W/g, '')}|${isOrder ? MsgType.ExecutionReport : MsgType.BusinessMessageReject})$`,
  );
  const compared = pairs.filter(([tag]) => COMPARED_IN_AN_ECHO.includes(tag) || (isOrder && tag === Tag.ClOrdID));
  return [
    { ...literal(Tag.MsgType, `<match ${pattern.source}>`), value: { kind: 'match', pattern } },
    ...compared.map(([tag, value]) => literal(tag, value)),
  ];
}
