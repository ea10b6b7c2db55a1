import { MsgType, Tag } from '../../fix/tags.js';
import type { Exchange } from '../../gateway/exchange/exchange.js';
import { readAssignments } from '../../gateway/exchange/expressions.js';

/** The fields that identify a situation. Each value is a regular expression. */
export type Situation = Readonly<Record<number, string>>;

/** Adapts the situations to an exchange, and leaves out those that cannot happen there. */
export function situationsOn(exchange: Exchange, usual: Record<string, Situation>): Record<string, Situation> {
  const { requests, file, style } = exchange;
  const takes = (tag: number, ...values: string[]): boolean => {
    const field = requests.get(MsgType.NewOrderSingle)?.fields.get(tag);
    const isListed = (value: string): boolean => field?.readings?.has(value) ?? true;
    return !!field && values.some((value) => isListed(value) && !field.readings?.get(value)?.refusal);
  };
  const reports = (...execTypes: string[]): boolean => execTypes.some((each) => execTypesOf(exchange).has(each));
  const isPossible: Partial<Record<string, boolean>> = {
    'business reject': exchange.sends(MsgType.BusinessMessageReject),
    'market order': takes(Tag.OrdType, '1'),
    'stop order': takes(Tag.OrdType, '3', '4'),
    'IOC or FOK': takes(Tag.TimeInForce, '3', '4'),
    cancel: requests.has(MsgType.OrderCancelRequest),
    replace: requests.has(MsgType.OrderCancelReplaceRequest),
    'cancel reject': exchange.sends(MsgType.OrderCancelReject),
    'pending cancel or replace': reports('6', 'E'),
    expiry: reports('C'),
    restatement: reports('D'),
    bust: exchange.hasReportFor('bust'),
    correction: exchange.hasReportFor('correction'),
    MMTP: file.reasons?.MMTP !== undefined,
    'multileg fill': requests.has(MsgType.NewOrderMultileg),
    auction: exchange.sends(MsgType.QuoteRequest),
  };
  const own: Partial<Record<string, Situation | null>> = {
    AIQ: byReason(exchange, 'AIQ'),
    MMTP: byReason(exchange, 'MMTP'),
    collar: byReason(exchange, 'COLLAR'),
    'multileg fill': style.multilegFills === 'legs' ? { 150: 'F', 442: '2' } : undefined,
  };
  const possible = Object.entries(usual).filter(([name]) => isPossible[name] !== false && own[name] !== null);
  return Object.fromEntries(possible.map(([name, fields]) => [name, own[name] ?? fields]));
}

/** The standard ExecTypes that the exchange's reports can stand for. */
function execTypesOf({ fields, file }: Exchange): Set<string> {
  const meant = (means: string | undefined): string[] =>
    (means && means !== 'nothing' ? readAssignments(means) : []).flatMap(([name, value]) =>
      name === 'ExecType' ? value : [],
    );
  const rules = Object.values(file.replies ?? {}).flatMap((reply) => Object.values(reply?.rules ?? {}));
  // A value that the file renames, and has a rule for, is not the standard one.
  const listed = [...(fields.withTag(Tag.ExecType)?.values ?? [])].filter(
    ([value, { name }]) =>
      name === undefined || !rules.some((rule) => rule?.when?.split('|').includes(`ExecType=${value}`)),
  );
  return new Set([
    ...listed.flatMap(([value, { means }]) => (means ? meant(means) : value)),
    ...rules.flatMap((rule) => meant(rule?.means)),
  ]);
}

/** Undefined if the exchange uses the venue's own Text, and null if no report would show the reason. */
function byReason({ file: { reasons = {} }, fields }: Exchange, code: string): Situation | null | undefined {
  const constants = Object.entries(reasons[code] ?? {}).filter(([, value]) => !value.includes('$'));
  if (constants.length === 0) return Object.values(reasons).some((each) => each?.Text) ? null : undefined;
  const literally = (text: string): string => text.replace(/[^\w ]/g, '\\$&');
  // A reject may use the same code for another reason.
  const ofOrder: Situation = { 35: '8', 150: '[^8]' };
  return {
    ...ofOrder,
    ...Object.fromEntries(constants.map(([name, text]) => [fields.named(name).tag, literally(text)])),
  };
}
