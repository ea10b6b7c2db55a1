import { checksumOf, joinPairs, valueOf, type Pair } from '../../fix/codec/pairs.js';
import { builtInDictionary } from '../../fix/dictionary/built-in.js';
import { SESSION_MSG_TYPES, Tag } from '../../fix/tags.js';
import type { Exchange } from './exchange.js';
import { readAssignments } from './expressions.js';
import { FIRST_CUSTOM_TAG, kindOf, type Field } from './field-table.js';
import { Mistakes } from './mistakes.js';
import { changeOf, receivedVocabulary, type Change, type Received } from './reply-rules.js';

const readers = new WeakMap<Exchange, ReplyReader>();

/**
 * Returns an exchange's reply as standard FIX of the exchange's version, without the exchange's own tags. The result is
 * empty for a reply that has no counterpart in standard FIX, which a client that keeps orders can ignore.
 */
export function inStandardFix(exchange: Exchange, pairs: readonly Pair[]): Pair[] {
  let reader = readers.get(exchange);
  if (!reader) readers.set(exchange, (reader = new ReplyReader(exchange)));
  return reader.read(pairs);
}

class ReplyReader {
  private readonly fields: ReadonlyMap<number, Field>;
  /** By the text of a `means`. */
  private readonly meanings = new Map<string, readonly Change[] | undefined>();

  constructor(private readonly exchange: Exchange) {
    const inBody = exchange.fields.known.filter(({ tag }) => !builtInDictionary().isHeaderTag(tag));
    this.fields = new Map(inBody.map((field) => [field.tag, field]));
  }

  read(pairs: readonly Pair[]): Pair[] {
    const { replies, replyRules, dialect } = this.exchange;
    const msgType = valueOf(pairs, Tag.MsgType) ?? '';
    const reply = { names: dialect, pairs };
    const rules = replyRules.filter((rule) => rule.msgType === msgType && rule.when.read(reply));
    if (rules.some(({ changes }) => changes.length === 0)) return [];
    const elsewhere: Change[] = [];
    const standard = pairs.flatMap((pair) => this.readField(pair, reply, elsewhere));
    // Where replies share a MsgType, only their rules can tell them apart.
    const ownTypes = new Set(replies.flatMap((form) => (form.msgType === msgType ? (form.ownType ?? []) : [])));
    if (ownTypes.size === 1 && !SESSION_MSG_TYPES.includes(msgType)) set(standard, Tag.MsgType, [...ownTypes][0]);
    for (const { tag, read, removes } of [...elsewhere, ...rules.flatMap(({ changes }) => changes)]) {
      const value = read(reply);
      const words = elsewhere.some((each) => each.read === read) && isList(tag) ? valueOf(standard, tag) : undefined;
      if (value !== undefined || removes) set(standard, tag, words && value ? joined([words, value]) : value);
    }
    return reframed(standard);
  }

  /** Returns what is left of a field in its own place. What it says of other fields is added to `elsewhere`. */
  private readField(pair: Pair, reply: Received, elsewhere: Change[]): Pair[] {
    const [tag, value] = pair;
    const field = this.fields.get(tag);
    if (!field) return [pair];
    const words = (kindOf(field.spec) === 'list' ? value.split(' ') : [value]).flatMap((word) => {
      const changes = this.changesOf(field.values?.get(word)?.means ?? field.entry.means);
      if (!changes) return field.isVenuesOwn ? word : [];
      elsewhere.push(...changes.filter((change) => change.tag !== tag));
      return changes.flatMap((change) => (change.tag === tag ? (change.read(reply) ?? []) : []));
    });
    return words.length === 0 ? [] : [[tag, words.length === 1 ? words.join('') : joined(words)]];
  }

  /** Undefined if `means` says nothing that a standard field of a reply could hold. */
  private changesOf(means: string | undefined): readonly Change[] | undefined {
    if (means === undefined) return undefined;
    if (means === 'nothing') return [];
    if (!this.meanings.has(means)) {
      const { fields } = this.exchange;
      // A meaning may use what only the venue knows, such as a session's default. A client has to do without it.
      const ignored = new Mistakes();
      const changes = readAssignments(means).flatMap(([name, value]) => {
        const tag = fields.standardTag(name) ?? FIRST_CUSTOM_TAG;
        if (tag >= FIRST_CUSTOM_TAG) return [];
        return ignored.at([], () => changeOf(tag, value, receivedVocabulary(fields))) ?? [];
      });
      this.meanings.set(means, changes.length > 0 ? changes : undefined);
    }
    return this.meanings.get(means);
  }
}

function isList(tag: number): boolean {
  return kindOf(builtInDictionary().field(tag) ?? { type: '' }) === 'list';
}

function joined(lists: readonly string[]): string {
  return [...new Set(lists.flatMap((list) => list.split(' ')))].join(' ');
}

function set(pairs: Pair[], tag: number, value: string | undefined): void {
  const index = pairs.findIndex((pair) => pair[0] === tag);
  const end = pairs.length - Number(pairs.at(-1)?.[0] === Tag.CheckSum);
  pairs.splice(index < 0 ? end : index, Number(index >= 0), ...(value === undefined ? [] : [[tag, value] as const]));
}

/** Corrects BodyLength and CheckSum, if the message has them. */
function reframed(pairs: Pair[]): Pair[] {
  if (pairs[1]?.[0] !== Tag.BodyLength || pairs.at(-1)?.[0] !== Tag.CheckSum) return pairs;
  set(pairs, Tag.BodyLength, String(joinPairs(pairs.slice(2, -1)).length));
  set(pairs, Tag.CheckSum, checksumOf(joinPairs(pairs.slice(0, -1))));
  return pairs;
}
