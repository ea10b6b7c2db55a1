import { quoted } from '../../fix/bytes.js';
import type { Fields } from '../../fix/message.js';
import { FieldRefusal } from '../refusals.js';

/** By tag: the values that ask for nothing the venue does not do. With none, the field is always refused. */
const HARMLESS: (readonly string[] | undefined)[] = [];

const ALWAYS = {
  quantityInMoney: [152, 516],
  pegging: [211, 835, 836, 837, 838, 840],
  discretion: [388, 389, 841, 842, 843, 844, 846],
  algorithms: [847, 848, 849],
  timing: [168, 62, 367, 336, 625],
  display: [210],
  futureSettlement: [64, 193, 192, 640, 588],
  yieldsAndSpreads: [236, 218],
  symbolSuffix: [65, 601],
  legTerms: [687, 566, 686, 681, 684],
  quoteMinimums: [647, 648],
};
for (const tag of Object.values(ALWAYS).flat()) HARMLESS[tag] = [];
// Allocations, stipulations and trading sessions.
for (const emptyGroup of [78, 670, 232, 683, 386]) HARMLESS[emptyGroup] = ['0'];
HARMLESS[15] = ['USD']; // Currency
HARMLESS[63] = HARMLESS[587] = ['0']; // SettlType: regular
HARMLESS[114] = ['N']; // LocateReqd
HARMLESS[121] = ['N']; // ForexReq
HARMLESS[231] = HARMLESS[614] = ['100', '1']; // ContractMultiplier: an option's, or a share's
HARMLESS[423] = ['2']; // PriceType: per unit
HARMLESS[537] = ['1']; // QuoteType: tradeable
HARMLESS[563] = ['1']; // MultiLegRptTypeReq: the package and its legs

/** An instruction that the venue does not carry out is refused, never ignored. */
export function refuseUnsupported(fields: Fields): void {
  for (let position = fields.from; position < fields.to; position++) {
    const tag = fields.tagAt(position);
    const harmless = tag > 0 && tag < HARMLESS.length ? HARMLESS[tag] : undefined;
    if (!harmless) continue;
    const value = fields.textAt(position);
    if (harmless.includes(value.replace(/^0+(?=\d)|\.0*$/g, ''))) continue;
    const mend = harmless.length > 0 ? `Send ${harmless.join(' or ')}, or leave it out.` : 'Leave it out.';
    throw new FieldRefusal('UNSUPPORTED', tag, `is ${quoted(value)}, which the venue does not carry out. ${mend}`);
  }
}
