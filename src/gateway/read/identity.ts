import { quoted } from '../../fix/codec/bytes.js';
import type { ReadonlyFields } from '../../fix/codec/field-list.js';
import { Tag } from '../../fix/dictionary/tags.js';
import type { Aiq, Capacity, Origin } from '../../market/model/terms.js';
import type { Client } from '../client.js';
import { FieldRejection } from '../requests/rejections.js';
import { readAiq } from './aiq.js';

/** Describes on whose behalf an order or a quote is entered. */
export interface Identity {
  readonly origin: Origin;
  readonly capacity: Capacity;
  readonly account: string | undefined;
  readonly acronym: string | undefined;
  readonly aiq: Aiq | undefined;
}

/** The origins, indexed by the value of CustomerOrFirm(204). */
const ORIGINS: readonly Origin[] = ['customer', 'firm', 'brokerDealer', 'marketMaker'];
/** The OrderCapacity(528) values that count as agency: agency, individual, and agent for another member. */
const AGENCY_CAPACITIES = ['A', 'I', 'W'];
const ACTING_AS_MARKET_MAKER = '5';

export function readIdentity(client: Client, echo: ReadonlyFields): Identity {
  checkCodes(echo, Tag.OrderCapacity, /^[AGIPRW]$/, 'A, G, I, P, R, W');
  checkCodes(echo, Tag.OrderRestrictions, /^[1-9A]( [1-9A])*$/, '1 to 9 and A, with spaces between them');
  const origin = readOrigin(client, echo);
  const capacity = echo.get(Tag.OrderCapacity);
  const agency =
    capacity === undefined ? origin === 'customer' || origin === 'brokerDealer' : AGENCY_CAPACITIES.includes(capacity);
  const { acronyms } = client.profile;
  const acronym = echo.get(Tag.MMAcronym) ?? acronyms[0];
  if (acronym !== undefined && !acronyms.includes(acronym)) {
    const own =
      acronyms.length > 0 ? `This session's acronyms are ${acronyms.join(', ')}.` : 'This session has no acronyms.';
    throw new FieldRejection('MMTP', Tag.MMAcronym, `is ${quoted(acronym)}. ${own}`);
  }
  return {
    origin,
    capacity: agency ? 'agency' : 'principal',
    account: echo.get(Tag.Account),
    acronym,
    aiq: readAiq(echo),
  };
}

/**
 * Throws a Rejection if the field does not match `pattern`. A firm's dictionary may allow any text, and a misspelled
 * capacity would silently cost a Customer order its priority.
 */
function checkCodes(echo: ReadonlyFields, tag: number, pattern: RegExp, choices: string): void {
  const value = echo.get(tag);
  if (value !== undefined && !pattern.test(value))
    throw new FieldRejection('UNSUPPORTED', tag, `is ${quoted(value)}. The venue takes ${choices}.`);
}

function readOrigin({ participant }: Client, echo: ReadonlyFields): Origin {
  const code = echo.get(Tag.CustomerOrFirm);
  if (code !== undefined) {
    const named = /^\d+$/.test(code) ? ORIGINS[Number(code)] : undefined;
    if (named) return named;
    throw new FieldRejection('UNSUPPORTED', Tag.CustomerOrFirm, `is ${quoted(code)}. The venue takes 0, 1, 2, 3.`);
  }
  if (echo.get(Tag.OrderRestrictions)?.split(' ').includes(ACTING_AS_MARKET_MAKER)) return 'marketMaker';
  const capacity = echo.get(Tag.OrderCapacity);
  if (capacity !== undefined) return capacity === 'A' || capacity === 'I' ? 'customer' : 'firm';
  return participant.marketMaker ? 'marketMaker' : 'customer';
}
