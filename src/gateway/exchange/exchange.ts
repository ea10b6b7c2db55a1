import { FieldList } from '../../fix/codec/field-list.js';
import { Dialect } from '../../fix/dialect/dialect.js';
import { USUAL_SESSION_RULES } from '../../fix/dialect/session-rules.js';
import { VERSIONS } from '../../fix/dialect/versions.js';
import type { VersionName } from '../../fix/dictionary/built-in.js';
import { Dictionary } from '../../fix/dictionary/dictionary.js';
import type { DictionarySpec } from '../../fix/dictionary/spec.js';
import { MsgType, SESSION_MSG_TYPES } from '../../fix/tags.js';
import { nameOf, type Instrument } from '../../market/model/instrument.js';
import { fixRejection } from '../rejections.js';
import { legReports, preventedTrades, refills } from '../styles/exchange-reports.js';
import type { StyleRule } from '../styles/rule.js';
import type { Style } from '../styles/style.js';
import type { OrderAsSent } from '../translation.js';
import { inboundSpec, specOf } from './dictionaries.js';
import { eventOf, type ReplyEvent } from './events.js';
import { readCondition, type Condition } from './expressions.js';
import { FieldTable } from './field-table.js';
import type { ExchangeFile } from './file-schema.js';
import { sourcesOf, listed } from './message-source.js';
import type { Mistakes } from './mistakes.js';
import { Reasons } from './reasons.js';
import { ReplyForm } from './reply-form.js';
import { readReplyRules, type ReplyRule } from './reply-rules.js';
import { replyVocabulary } from './reply-terms.js';
import { replyStep } from './reply-writer.js';
import { RequestForm } from './request-form.js';
import { requestVocabulary, type RequestScope } from './request-terms.js';
import { SessionDefaults, type Party } from './session-defaults.js';
import { TermUses } from './term-uses.js';

type SessionEntry = Required<NonNullable<ExchangeFile['session']>>;

/** What an exchange does about a request that it may have seen before. */
export type RequestRules = Pick<SessionEntry, 'possResend' | 'duplicateClOrdId' | 'clOrdIdsUniqueAmong'>;

/** For each request, the venue's messages that it cannot go without. */
const ANSWERS: Partial<Record<string, readonly [msgType: string, name: string][]>> = {
  [MsgType.NewOrderSingle]: [[MsgType.ExecutionReport, 'ExecutionReport']],
  [MsgType.NewOrderMultileg]: [[MsgType.ExecutionReport, 'ExecutionReport']],
  [MsgType.OrderCancelRequest]: [[MsgType.OrderCancelReject, 'OrderCancelReject']],
  [MsgType.OrderCancelReplaceRequest]: [[MsgType.OrderCancelReject, 'OrderCancelReject']],
};

/** An exchange's own FIX, made from its file. All sessions of the exchange share it. */
export class Exchange {
  readonly name: string;
  readonly specification: string | undefined;
  readonly version: VersionName;
  readonly compId: string | undefined;
  readonly trades: readonly ('equities' | 'options')[];
  readonly style: Partial<Style>;
  readonly reports: Required<NonNullable<ExchangeFile['reports']>>;
  /** These add the reports that `reports` asks for. They run after the rules of the session's style. */
  readonly reportRules: readonly StyleRule[];
  readonly requestRules: RequestRules;
  readonly ignoresUnknownTags: boolean;
  readonly defaults: SessionDefaults;
  readonly fields: FieldTable;
  /** By the exchange's MsgType. */
  readonly requests = new Map<string, RequestForm>();
  readonly replies: readonly ReplyForm[];
  /** How a client reads the replies. The venue itself does not use these. */
  readonly replyRules: readonly ReplyRule[];
  readonly dialect: Dialect;
  private readonly cancelOnDisconnect: readonly Condition<RequestScope>[] | undefined;
  private names: Dictionary | undefined;

  /** `id` is the name or the path by which the settings gave it. The exchange is unusable if it adds to `mistakes`. */
  constructor(
    readonly id: string,
    readonly file: ExchangeFile,
    mistakes: Mistakes,
  ) {
    const { session = {}, version = 'FIX.4.2' } = file;
    const { unknownTags, unlistedValues, possResend, duplicateClOrdId, clOrdIdsUniqueAmong, ...others } = session;
    const { cancelOnDisconnect, ...sessionRules } = others;
    for (const key of ['name', 'version'] as const) if (file[key] === undefined) mistakes.add([key], 'is required.');
    this.name = file.name ?? id;
    this.specification = file.specification;
    this.version = version;
    this.compId = file.compId;
    if (!/^[!-~]{1,64}$/.test(file.compId ?? 'any'))
      mistakes.add(['compId'], 'must be 1 to 64 printable ASCII characters, with no space.');
    this.trades = file.trades ?? ['equities', 'options'];
    this.style = file.style ?? {};
    this.reports = { never: [], also: [], forEachLeg: [], newOrderIdWithNewPriority: false, ...file.reports };
    const { also, forEachLeg } = this.reports;
    this.reportRules = [
      ...also.map((event) => (event === 'prevented' ? preventedTrades : refills)),
      ...(forEachLeg.length > 0 ? [legReports((report) => forEachLeg.some((each) => each === eventOf(report)))] : []),
    ];
    this.ignoresUnknownTags = unknownTags === 'ignore';
    this.requestRules = {
      possResend: possResend ?? 'check',
      duplicateClOrdId: duplicateClOrdId ?? 'reject',
      clOrdIdsUniqueAmong: clOrdIdsUniqueAmong ?? 'day',
    };
    this.defaults = new SessionDefaults(file.defaults, mistakes);
    this.fields = new FieldTable(version, file.fields, mistakes);
    const uses = new TermUses(this.fields, this.defaults, mistakes);
    this.readRequests(file, uses, mistakes);
    this.replies = this.readReplies(file, uses, mistakes);
    this.replyRules = sourcesOf(file, 'replies', mistakes).flatMap((source) =>
      readReplyRules(source, version, this.fields, mistakes),
    );
    const ofOrder = uses.watch(
      'request',
      requestVocabulary(this.fields, this.defaults, () => false),
    );
    this.cancelOnDisconnect = cancelOnDisconnect?.flatMap(
      (each, index) => mistakes.at(['session', 'cancelOnDisconnect', index], () => readCondition(each, ofOrder)) ?? [],
    );
    this.checkAnswers(mistakes);
    uses.check([...this.requests.values()]);

    const requests = [...this.requests.values()].map(({ spec }) => spec);
    const inbound = inboundSpec(version, this.fields, requests, unlistedValues !== 'rejectRequest');
    const header = this.replies.find(({ msgType }) => !SESSION_MSG_TYPES.includes(msgType))?.header ?? [];
    this.dialect = new Dialect(VERSIONS[version], {
      ours: new Map(),
      inbound: new Dictionary(inbound, `the FIX of ${this.name}`),
      sessionRules: {
        ...USUAL_SESSION_RULES,
        ...sessionRules,
        subIds: header.flatMap(({ field, cases }) => (cases === undefined ? field.tag : [])),
      },
      rewriter: (msgType, dialect) => replyStep(this.repliesFor(msgType), dialect),
      rewritten: () => this.dictionary,
    });
  }

  /** The messages of both sides, as a client's FIX engine needs them. */
  get spec(): DictionarySpec {
    return specOf(
      this.fields,
      [...this.requests.values(), ...this.replies].map(({ spec }) => spec),
    );
  }

  /** Names the fields and values of both sides' messages. */
  get dictionary(): Dictionary {
    return (this.names ??= new Dictionary(this.spec, `the FIX of ${this.name}`));
  }

  /** Whether the exchange has a message in the place of one of the venue's. */
  sends(ownType: string): boolean {
    return this.replies.some((reply) => reply.ownType === ownType);
  }

  hasReportFor(event: ReplyEvent): boolean {
    return !this.reports.never.some((each) => each === event);
  }

  lists({ kind }: Instrument): boolean {
    return this.trades.includes(kind === 'equity' ? 'equities' : 'options');
  }

  /** Throws a Rejection for a kind of instrument that the exchange does not list. */
  checkListed(instrument: Instrument): void {
    const { trades, name: exchange } = this;
    if (!this.lists(instrument))
      throw fixRejection('notOnExchange', { name: nameOf(instrument), exchange, kinds: trades.join(' and ') });
  }

  /** Whether a disconnect cancels an order. */
  cancelsOnDisconnect(party: Party, market: RequestScope['market'], order: OrderAsSent): boolean {
    const { defaults } = party;
    const scope = { names: this.dialect, party, market, defaults, original: undefined, asSent: new FieldList(), order };
    return this.cancelOnDisconnect?.some(({ read }) => read(scope)) ?? party.profile.cancelOnDisconnect;
  }

  /** A reply with a condition comes before one without. */
  private repliesFor(ownType: string): ReplyForm[] {
    return this.replies
      .filter((reply) => reply.ownType === ownType)
      .sort((a, b) => Number(b.hasCondition) - Number(a.hasCondition));
  }

  private readRequests(file: ExchangeFile, uses: TermUses, mistakes: Mistakes): void {
    const header = listed(file.header?.requests, ['header', 'requests']);
    for (const source of sourcesOf(file, 'requests', mistakes)) {
      const other = this.requests.get(source.msgType)?.spec.name;
      if (other)
        mistakes.add(source.place, `has the MsgType of ${other}. Keep one, and tell the two apart by its rules.`);
      else
        this.requests.set(source.msgType, new RequestForm(source, header, this.fields, this.defaults, uses, mistakes));
    }
  }

  private readReplies(file: ExchangeFile, uses: TermUses, mistakes: Mistakes): ReplyForm[] {
    const { fields, defaults } = this;
    const forAnyEvent = uses.watch('reply', replyVocabulary(fields, defaults));
    const vocabularyFor = (event?: { is: ReplyEvent | undefined }): typeof forAnyEvent =>
      event ? replyVocabulary(fields, defaults, event) : forAnyEvent;
    const ruleNames = [...this.requests.values()].flatMap(({ rules }) => rules.map(({ name }) => name));
    const reasons = new Reasons(file.reasons, fields, ruleNames, forAnyEvent, mistakes);
    const header = listed(file.header?.replies, ['header', 'replies']);
    return sourcesOf(file, 'replies', mistakes).map(
      (source) => new ReplyForm(source, header, fields, reasons, vocabularyFor, mistakes),
    );
  }

  private checkAnswers(mistakes: Mistakes): void {
    for (const { msgType, spec } of this.requests.values())
      for (const [answer, name] of ANSWERS[msgType] ?? [])
        if (!this.sends(answer)) mistakes.add(['requests', spec.name], `needs an answer. Add ${name} under "replies".`);
    const has = (msgType: string): boolean => this.requests.has(msgType) && this.sends(msgType);
    if (!SESSION_MSG_TYPES.every((each) => has(each)))
      mistakes.add([], 'removes a session message, which FIX cannot do without. Put it back.');
  }
}
