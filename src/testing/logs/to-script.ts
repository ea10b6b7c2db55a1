import path from 'node:path';
import { InputError } from '../../common/input-error.js';
import type { Pair } from '../../fix/codec/pairs.js';
import { FIX44, versionWith } from '../../fix/dialect/versions.js';
import { builtInDictionary } from '../../fix/dictionary/built-in.js';
import { MsgType, Tag } from '../../fix/tags.js';
import { CustomTag } from '../../gateway/custom-fields.js';
import type { Exchange } from '../../gateway/exchange/exchange.js';
import { namesOf, openTagsOf } from '../../gateway/exchange/names.js';
import { isExchangePath } from '../../venue/settings/exchange-files.js';
import { VOLATILE_TAGS, writeFields } from '../script/fields.js';
import { writeText } from '../script/values.js';
import { Entry, SUB_ID_TAGS, timeOf } from './entry.js';
import { findSessions } from './find-sessions.js';
import type { Note } from './notes.js';
import { planReplay, type Client, type ScriptStep } from './replay.js';
import type { LoggedSession } from './session.js';

/** IDs that the venue gives out and a client sends back. */
const HANDLES = new Map<number, string>([
  [Tag.OrderID, 'order'],
  [Tag.QuoteReqID, 'auction'],
  [CustomTag.AuctionID, 'auction'],
]);
/** These depend on the log's sequence numbers, which are not the script's. */
const SEQUENCE_TAGS = [Tag.PossDupFlag, Tag.OrigSendingTime, Tag.LastMsgSeqNumProcessed];
const NOT_SENT = [...SEQUENCE_TAGS, Tag.TransactTime];
const NOT_EXPECTED = [...SEQUENCE_TAGS, ...VOLATILE_TAGS, ...SUB_ID_TAGS, Tag.RefSeqNum];
/** The statement `logon` gives these fields itself. */
const LOGON_TAGS: readonly number[] = [
  Tag.EncryptMethod,
  Tag.HeartBtInt,
  Tag.ResetSeqNumFlag,
  Tag.NextExpectedMsgSeqNum,
  Tag.DefaultApplVerID,
  Tag.Password,
  Tag.NewPassword,
];
const USERNAME = 553;
const NO_ANSWERS = 'The log lacks the answers of the venue. Add them to the script with "fixvenue run --update".';

/** The house that the clients traded with. */
interface House {
  readonly mode: string;
  readonly seed?: number;
  readonly begunAt?: number;
}

/** One exchange for every session, or the exchange of each client by its CompID. */
type Exchanges = Exchange | ((compId: string) => Exchange | undefined);

/** The script that replays the clients' side of a log, and expects the venue's. */
export function scriptFromLog(log: readonly (readonly Pair[])[], house?: House, exchange?: Exchanges): string {
  const dictionary = builtInDictionary();
  const entries = log.map(
    (pairs, index) => new Entry(dictionary, pairs, index, { unit: 'line', at: index + 1 }, 'sound'),
  );
  return scriptFromSessions(findSessions(entries, []).splits.flat(), house, exchange).script;
}

interface Replay {
  readonly script: string;
  /** Whether the script neither sends a request nor repeats a Logon that the venue answered. */
  readonly isEmpty: boolean;
  /** What the script lacks. */
  readonly notes: readonly Note[];
}

export function scriptFromSessions(logged: readonly LoggedSession[], house?: House, exchange?: Exchanges): Replay {
  const sessions = logged.filter(({ hasCompIds }) => hasCompIds);
  if (sessions.length === 0 && logged.length > 0)
    throw new InputError('The log has no SenderCompID(49) and TargetCompID(56), so it does not say who sent what.');
  const { steps, notes } = planReplay(sessions);
  const hasRequest = steps.some(({ isFromVenue, entry }) => !isFromVenue && !/^[A5]$/.test(entry.msgType));
  const hasLogon = (isFromVenue: boolean): boolean =>
    steps.some((step) => step.isFromVenue === isFromVenue && step.entry.isLogon);
  const lacksAnswers = steps.some(({ client }) => !client.isAnswered);
  return {
    script: new Transcriber(steps, house, exchange).script(lacksAnswers ? [`# ${NO_ANSWERS}`] : []),
    isEmpty: !hasRequest && !(hasLogon(false) && hasLogon(true)),
    notes: lacksAnswers ? [...notes, { kind: 'replay', text: NO_ANSWERS }] : notes,
  };
}

/** A client's connection, as the script has left it. */
interface Connection {
  state: 'new' | 'loggedOn' | 'loggedOut';
  /** How many numbers the script's venue has used for this client. */
  received: number;
  /** The fields of the client's last Logon that the script repeats, as script text. */
  logonFields: string;
  /** The reports that the venue made while the client was logged out. */
  readonly missed: ScriptStep[];
}

class Transcriber {
  private readonly lines: string[] = [];
  private readonly connections = new Map<Client, Connection>();
  /** The variable that holds each ID, once it has been saved. */
  private readonly variables = new Map<string, string>();
  private readonly sentBack = new Set<string>();
  /** Market time, where auctions, expiries or the house make it matter. */
  private now = NaN;

  constructor(
    private readonly steps: readonly ScriptStep[],
    private readonly house: House | undefined,
    private readonly exchanges: Exchanges | undefined,
  ) {
    const sent = steps.filter(({ isFromVenue }) => !isFromVenue).map(({ entry }) => entry);
    for (const { pairs } of sent)
      for (const [tag, value] of pairs) if (HANDLES.has(tag)) this.sentBack.add(`${HANDLES.get(tag) ?? ''} ${value}`);
    if (
      house ||
      sent.some((entry) => entry.msgType === MsgType.NewOrderMultileg || entry.field(Tag.TimeInForce) === '6')
    )
      this.now = house?.begunAt ?? steps.map(marketTimeOf).find((at) => !Number.isNaN(at)) ?? NaN;
  }

  script(comments: readonly string[]): string {
    const versions = new Map(
      this.steps.map(({ client, entry }) => [client, versionWith(entry.field(Tag.BeginString)) ?? FIX44]),
    );
    const renamed = [...versions.keys()].filter(({ isRenamed }) => isRenamed);
    const { exchanges } = this;
    const common = typeof exchanges === 'function' ? undefined : exchanges;
    const sessions = [...versions].flatMap(([client, version]) => {
      const exchange = this.exchangeOf(client);
      const own = exchange
        ? common
          ? ''
          : `, ${settingFor(exchange)}`
        : version === FIX44
          ? ''
          : `, version: ${version.name}`;
      return own || common || client.isRenamed ? `{ compId: ${JSON.stringify(writeText(client.compId))}${own} }` : [];
    });
    const settings = [
      ...(common ? [`  ${settingFor(common)}`] : []),
      ...(Number.isNaN(this.now) ? [] : [`  startTime: ${new Date(this.now).toISOString()}`]),
      ...(this.house ? [`  house: { mode: ${this.house.mode} }`] : []),
      ...(this.house?.seed === undefined ? [] : [`  seed: ${this.house.seed}`]),
      ...(sessions.length > 0 ? [`  sessions: [${sessions.join(', ')}]`] : []),
    ];
    const answeredLogouts = findAnsweredLogouts(this.steps);
    for (const [index, step] of this.steps.entries()) {
      // A client's message takes effect at the time of its answer.
      this.advanceTo(marketTimeOf(step.isFromVenue ? step : this.steps[index + 1]));
      if (!answeredLogouts.has(step)) this.add(step);
    }
    return [
      '# Made from a log. Its venue needs the same sessions and instruments.',
      ...comments,
      ...(renamed.length > 0 ? ['# Sessions that shared a CompID in the log each have their own here.'] : []),
      ...(settings.length > 0 ? ['settings', ...settings, 'end'] : []),
      ...this.lines,
      '',
    ].join('\n');
  }

  private exchangeOf({ compId }: Client): Exchange | undefined {
    return typeof this.exchanges === 'function' ? this.exchanges(compId) : this.exchanges;
  }

  private add(step: ScriptStep): void {
    const { entry, client, isFromVenue } = step;
    const name = writeText(client.compId);
    const connection = this.connections.get(client) ?? { state: 'new', received: 0, logonFields: '', missed: [] };
    this.connections.set(client, connection);
    if (entry.msgType === MsgType.Logon) {
      if (!isFromVenue) connection.logonFields = this.logonFields(step);
      if (!isFromVenue && client.isAnswered) return;
      if (connection.state === 'loggedOn') this.lines.push(`disconnect ${name}`);
      this.logOn(name, connection);
    } else if (entry.msgType === MsgType.Logout) {
      if (connection.state !== 'loggedOn') return;
      this.lines.push(`logout ${name}`);
      connection.state = 'loggedOut';
      connection.received++;
    } else if (isFromVenue && entry.isPossDup && connection.state === 'loggedOut') connection.missed.push(step);
    else {
      if (connection.state !== 'loggedOn') this.logOn(name, connection);
      this.lines.push(`${name} ${isFromVenue ? '<' : '>'} ${this.fields(step)}`);
      if (isFromVenue) connection.received++;
    }
  }

  /** An exchange's Logon may choose how the session's orders are handled, so the script repeats all but its secrets. */
  private logonFields({ entry: { pairs }, client }: ScriptStep): string {
    const exchange = this.exchangeOf(client);
    const listed = exchange?.requests.get(MsgType.Logon)?.fields;
    const rawDataTags = [Tag.RawData - 1, Tag.RawData];
    const isMasked = pairs.some(([tag, value]) => tag === Tag.RawData && /^\*+$/.test(value));
    const isOpen = !isMasked && openTagsOf(exchange).includes(Tag.RawData);
    const repeats = ([tag, value]: Pair): boolean => {
      if (SUB_ID_TAGS.includes(tag)) return true;
      if (!listed?.has(tag) || LOGON_TAGS.includes(tag)) return false;
      if (tag === USERNAME) return !client.isRenamed && value !== client.compId;
      return isOpen || !rawDataTags.includes(tag);
    };
    return pairs
      .filter(repeats)
      .map(([tag, value]) => `${tag}=${writeText(value)}`)
      .join('|');
  }

  private logOn(name: string, connection: Connection): void {
    const { received, logonFields } = connection;
    const missed = connection.missed.splice(0);
    this.lines.push(`logon ${name} ${logonFields}`.trimEnd());
    // Reports that were made while the client was logged out reach it only if it asks for them.
    if (missed.length > 0) this.lines.push(`${name} > 35=2|7=${received + 1}|16=${received + missed.length}`);
    for (const step of missed) this.lines.push(`${name} < ${this.fields(step)}`);
    connection.state = 'loggedOn';
    connection.received += missed.length + 1;
  }

  private fields({ entry, client, isFromVenue }: ScriptStep): string {
    const exchange = this.exchangeOf(client);
    // An exchange may put the next MsgSeqNum into a Reject.
    const notExpected = exchange
      ? [...NOT_EXPECTED, ...namesOf(exchange).volatileTags, Tag.NextExpectedMsgSeqNum]
      : NOT_EXPECTED;
    const written = entry.pairs.map((pair) => {
      const [tag, value] = pair;
      const kind = HANDLES.get(tag);
      const key = `${kind ?? ''} ${value}`;
      const known = this.variables.get(key);
      if (known) return `${tag}=\${${known}}`;
      if (!isFromVenue || !kind || (!this.sentBack.has(key) && kind === 'order'))
        return writeFields([pair], isFromVenue ? notExpected : NOT_SENT);
      const name = `${kind}${this.variables.size + 1}`;
      this.variables.set(key, name);
      return `${tag}=<save ${name}>`;
    });
    // A script adds these where they are required, so it must be told if the client left one out.
    const required = isFromVenue ? [] : (exchange?.dialect.dictionary.layout(entry.msgType)?.required ?? []);
    const leftOut = [Tag.HandlInst, Tag.TransactTime].filter(
      (tag) => required.includes(tag) && entry.field(tag) === undefined,
    );
    return [...written.filter(Boolean), ...leftOut.map((tag) => `${tag}=<absent>`)].join('|');
  }

  private advanceTo(at: number): void {
    if (!(at > this.now)) return;
    this.lines.push(`advance ${at - this.now}ms`);
    this.now = at;
  }
}

/** The script may be saved in any folder, so a file is named by its whole path. */
function settingFor({ id }: Exchange): string {
  return `exchange: ${isExchangePath(id) ? JSON.stringify(path.resolve(id)) : id}`;
}

function marketTimeOf(step: ScriptStep | undefined): number {
  return step?.isFromVenue ? timeOf(step.entry.field(Tag.TransactTime)) : NaN;
}

/** The clients' Logouts that the venue answers. Reports may still come before the answer, so the script logs out there. */
function findAnsweredLogouts(steps: readonly ScriptStep[]): Set<ScriptStep> {
  const answered = new Set<ScriptStep>();
  const nextFromVenue = new Map<Client, string>();
  for (const step of steps.toReversed()) {
    const { msgType } = step.entry;
    if (msgType !== MsgType.Logon && msgType !== MsgType.Logout) continue;
    if (step.isFromVenue) nextFromVenue.set(step.client, msgType);
    else if (msgType === MsgType.Logout && nextFromVenue.get(step.client) === MsgType.Logout) answered.add(step);
  }
  return answered;
}
