import { Tag } from '../../../fix/tags.js';
import { CustomTag } from '../../../gateway/custom-fields.js';
import type { Exchange } from '../../../gateway/exchange/exchange.js';
import type { RequestField } from '../../../gateway/exchange/request-form.js';

/** The terms of an order that are not known by the name of one field. */
const TAGS: Partial<Record<string, number>> = {
  peg: Tag.ExecInst,
  'intermarket sweep': Tag.ExecInst,
  'short sale': Tag.Side,
};

/** The name of a term, such as `AIQModifier(7928)`, as the exchange's request has it. */
export function termOn(exchange: Exchange, msgType: string, term: string): string {
  const tag = TAGS[term] ?? Number(/\((\d+)\)$/.exec(term)?.[1]);
  const gives = ({ field, meanings = [], readings, refusal }: RequestField): boolean =>
    !refusal &&
    ((field.tag === tag && field.isVenuesOwn) ||
      [...meanings, ...[...(readings?.values() ?? [])].flatMap((each) => each.meanings ?? [])].some(
        ({ target }) => target === tag || (target === 'AuctionResponse' && tag === CustomTag.AuctionID),
      ));
  const fields = [...(exchange.requests.get(msgType)?.fields.values() ?? [])].filter(gives);
  const labels = fields.map(({ field }) => exchange.dictionary.label(field.tag)).join(' or ');
  return labels === '' ? term : term in TAGS ? `${term}, in ${labels}` : labels;
}
