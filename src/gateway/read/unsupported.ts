import type { Fields, Message } from '../../fix/codec/message.js';
import { dictionaryWith } from '../../fix/dictionary/built-in.js';
import { MsgType, Tag } from '../../fix/tags.js';
import type { Client } from '../client.js';
import { fixRejection } from '../rejections.js';
import { UNSUPPORTED, UNSUPPORTED_ON_QUOTES, type Unsupported } from './field-classes.js';
import { isPlaceholder, readQty } from './values.js';

function byTag(...tables: Record<string, Unsupported>[]): (Unsupported | undefined)[] {
  const rules = tables.flatMap((table) => Object.values(table));
  const indexed = new Array<Unsupported | undefined>(Math.max(...rules.flatMap(({ tags }) => tags)) + 1);
  indexed.fill(undefined);
  for (const rule of rules) for (const tag of rule.tags) indexed[tag] = rule;
  return indexed;
}

const RULES = byTag(UNSUPPORTED);
const QUOTE_RULES = byTag(UNSUPPORTED, UNSUPPORTED_ON_QUOTES);
const LAST_FIX44_TAG = 956;

/** Throws a Rejection for an unsupported instruction, so that none is silently ignored. `orderQty` is for an order. */
export function rejectUnsupported(client: Client, message: Message, orderQty?: number): void {
  const rules = message.msgType === MsgType.Quote || message.msgType === MsgType.MassQuote ? QUOTE_RULES : RULES;
  for (let position = 0; position < message.to; position++) {
    const tag = message.tagAt(position);
    const rule = tag > 0 && tag < rules.length ? rules[tag] : undefined;
    if (!rule) continue;
    const { harmless = [], zeroIsCode } = rule;
    const value = message.textAt(position);
    if ((!zeroIsCode && isPlaceholder(value)) || harmless.includes(value.replace(/^0+(?=\d)|\.0*$/g, ''))) continue;
    if (orderQty !== undefined && tag === Tag.MaxShow && Number(value) >= orderQty) continue;
    const isLegQty = tag === Tag.LegQty || tag === Tag.LegOrderQty;
    const leg = isLegQty ? message.group(Tag.NoLegs).find(({ to }) => position < to) : undefined;
    if (orderQty !== undefined && leg) {
      checkLegQty(leg, tag, orderQty);
      continue;
    }
    if (isFirmsOwn(client, tag)) continue;
    throw fixRejection('unsupportedInstruction', { field: tag, value, harmless });
  }
}

/** A firm may have given a number to a field of its own before FIX 5.0 took that number. */
function isFirmsOwn({ dialect }: Client, tag: number): boolean {
  const name = tag > LAST_FIX44_TAG ? dialect.firm.outbound?.field(tag)?.name : undefined;
  return name !== undefined && name !== dictionaryWith(tag).field(tag)?.name;
}

function checkLegQty(leg: Fields, tag: number, orderQty: number): void {
  const implied = orderQty * (readQty(leg, Tag.LegRatioQty) ?? 0);
  if (readQty(leg, tag) === implied) return;
  throw fixRejection('wrongLegQty', { field: tag, value: leg.text(tag) ?? '', implied });
}
