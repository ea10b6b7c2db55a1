import type { ReadonlyFields } from '../../fix/codec/field-list.js';
import { Tag } from '../../fix/tags.js';
import type { Aiq, Capacity, Origin } from '../../market/model/terms.js';
import type { Client } from '../client.js';
import { ORIGINS } from '../codes.js';
import { CustomTag } from '../custom-fields.js';
import { fixRejection } from '../rejections.js';
import type { ExtraTerms } from '../translation.js';
import { readAiq } from './aiq.js';

/** Describes on whose behalf an order or a quote is entered. */
export interface Identity {
  readonly origin: Origin;
  readonly capacity: Capacity;
  readonly account: string | undefined;
  readonly acronym: string | undefined;
  readonly aiq: Aiq | undefined;
}

const CAPACITIES = ['A', 'G', 'I', 'P', 'R', 'W'];
/** The OrderCapacity(528) values that count as agency: agency, individual, and agent for another member. */
const AGENCY_CAPACITIES = ['A', 'I', 'W'];
const ACTING_AS_MARKET_MAKER = '5';

export function readIdentity(client: Client, echo: ReadonlyFields, extra?: ExtraTerms): Identity {
  checkCapacity(echo);
  const origin = readOrigin(client, echo);
  const capacity = echo.get(Tag.OrderCapacity);
  const agency =
    capacity === undefined ? origin === 'customer' || origin === 'brokerDealer' : AGENCY_CAPACITIES.includes(capacity);
  const { acronyms } = client.profile;
  const acronym = echo.get(CustomTag.MMAcronym) ?? acronyms[0];
  if (acronym !== undefined && !acronyms.includes(acronym))
    throw fixRejection('unknownAcronym', { value: acronym, acronyms });
  const aiq = readAiq(echo);
  return {
    origin,
    capacity: agency ? 'agency' : 'principal',
    account: echo.get(Tag.Account),
    acronym,
    aiq: aiq && extra ? { ...aiq, id: extra.AIQIdentifier, group: extra.AIQSubID ?? aiq.group } : aiq,
  };
}

/** A firm's dictionary may allow any text, and a misspelled capacity would silently cost a Customer order its priority. */
function checkCapacity(echo: ReadonlyFields): void {
  const [value, restrictions] = [echo.get(Tag.OrderCapacity), echo.get(Tag.OrderRestrictions)];
  if (value !== undefined && !CAPACITIES.includes(value))
    throw fixRejection('unsupportedValue', { field: Tag.OrderCapacity, value, choices: CAPACITIES });
  if (restrictions !== undefined && !/^[1-9A]( [1-9A])*$/.test(restrictions))
    throw fixRejection('malformedRestrictions', { value: restrictions });
}

function readOrigin({ participant }: Client, echo: ReadonlyFields): Origin {
  const code = echo.get(Tag.CustomerOrFirm);
  if (code !== undefined) {
    const named = /^\d+$/.test(code) ? ORIGINS[Number(code)] : undefined;
    if (named) return named;
    throw fixRejection('unsupportedValue', { field: Tag.CustomerOrFirm, value: code, choices: Object.keys(ORIGINS) });
  }
  if (echo.get(Tag.OrderRestrictions)?.split(' ').includes(ACTING_AS_MARKET_MAKER)) return 'marketMaker';
  const capacity = echo.get(Tag.OrderCapacity);
  if (capacity !== undefined) return capacity === 'A' || capacity === 'I' ? 'customer' : 'firm';
  return participant.marketMaker ? 'marketMaker' : 'customer';
}
