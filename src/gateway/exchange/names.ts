import { maskSecrets, valueOf, type Pair } from '../../fix/codec/pairs.js';
import { builtInDictionary, builtInSpec, tagNamedInAnyVersion } from '../../fix/dictionary/built-in.js';
import { Dictionary } from '../../fix/dictionary/dictionary.js';
import { nameOfValue, valuesByName } from '../../fix/dictionary/names.js';
import type { DictionarySpec, FieldSpec } from '../../fix/dictionary/spec.js';
import { MsgType, Tag } from '../../fix/tags.js';
import type { Exchange } from './exchange.js';

/** FIX leaves the tags from this one up to each exchange, so a standard name says nothing about them. */
const FIRST_CUSTOM_TAG = 5000;
const VOLATILE_VALUE =
  /\$(?:orderNumber|execNumber|execRefNumber|tradeNumber|sendingTime|TransactTime|contra\.OrderID)\b/i;

/** The names that people read and type for an exchange: its own, and the standard ones that do not clash with them. */
export class ExchangeNames extends Dictionary {
  /** The tags in which the exchange sends IDs and times, which differ from run to run. */
  readonly volatileTags: readonly number[];

  constructor(exchange: Exchange) {
    super(withStandardNames(exchange.spec, builtInSpec(exchange.version)), exchange.dictionary.name);
    this.volatileTags = exchange.replies
      .flatMap(({ header, body }) => [...header, ...body])
      .flatMap(({ field, cases }) => (VOLATILE_VALUE.test(JSON.stringify(cases ?? '')) ? field.tag : []));
  }
}

const made = new WeakMap<Exchange, ExchangeNames>();

export function namesOf(exchange: Exchange): ExchangeNames {
  let names = made.get(exchange);
  if (!names) made.set(exchange, (names = new ExchangeNames(exchange)));
  return names;
}

/** The names for a session, which are the venue's own if it has no exchange. */
export function namesFor(exchange: Exchange | undefined): Dictionary {
  return exchange ? namesOf(exchange) : builtInDictionary();
}

/** RawData often holds a password. It does not where a Logon has Password too, and the exchange sends RawData itself. */
export function openTagsOf(exchange: Exchange | undefined): number[] {
  const hasPassword = exchange?.requests.get(MsgType.Logon)?.fields.has(Tag.Password);
  const answer = exchange?.replies.find(({ msgType }) => msgType === MsgType.Logon);
  return hasPassword && answer?.body.some(({ field }) => field.tag === Tag.RawData) ? [Tag.RawData] : [];
}

/** The open tags of one message. A client that sends no Password may have put it into RawData after all. */
export function openTagsIn(exchange: Exchange | undefined, pairs: readonly Pair[]): number[] {
  const isFromExchange = valueOf(pairs, Tag.SenderCompID) === exchange?.compId;
  return isFromExchange || valueOf(pairs, Tag.Password) !== undefined ? openTagsOf(exchange) : [];
}

/** Masks a message's secrets, and keeps the choices that its exchange's Logon holds in RawData. */
export function maskedOn(exchange: Exchange | undefined, pairs: readonly Pair[]): Pair[] {
  const open = openTagsIn(exchange, pairs);
  return maskSecrets(pairs).map((masked, index) => (open.includes(masked[0]) ? (pairs[index] ?? masked) : masked));
}

function withStandardNames(own: DictionarySpec, standard: DictionarySpec): DictionarySpec {
  const taken = new Set(own.fields.flatMap(({ tag, name }) => [tag, name.toLowerCase()]));
  const isFree = ({ tag, name }: FieldSpec): boolean =>
    tag < FIRST_CUSTOM_TAG && !taken.has(tag) && !taken.has(name.toLowerCase());
  const others = standard.messages.filter(({ msgType }) => !own.messages.some((each) => each.msgType === msgType));
  return {
    ...own,
    fields: [...own.fields, ...standard.fields.filter(isFree)],
    messages: [...own.messages, ...others.map((each) => ({ ...each, members: [] }))],
  };
}

/** The tag of a field whose name a person typed. A name from any FIX version works too, unless its tag is taken. */
export function tagCalled(dictionary: Dictionary, name: string): number | undefined {
  const own = dictionary.tagNamed(name);
  if (own !== undefined) return own;
  const tag = tagNamedInAnyVersion(name);
  return tag !== undefined && tag >= FIRST_CUSTOM_TAG && dictionary.field(tag) ? undefined : tag;
}

/** Each name that a person may type for a field's values, with its wire value. An exchange's own names come first. */
export function valuesCalled(dictionary: Dictionary, tag: number): [name: string, value: string][] {
  const usual = [...valuesByName(dictionary, tag)];
  const values = dictionary.field(tag)?.values;
  if (!(dictionary instanceof ExchangeNames) || !values) return usual;
  const own = Object.keys(values).map((value): [string, string] => [
    nameOfValue(dictionary, tag, value) ?? value,
    value,
  ]);
  const standard = tag < FIRST_CUSTOM_TAG ? [...valuesByName(builtInDictionary(), tag)] : [];
  const ofVersion = tag === Tag.MsgType ? [...dictionary.messageTypes] : [];
  return [...own, ...usual, ...ofVersion, ...standard];
}
