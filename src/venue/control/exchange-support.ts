import type { Client } from '../../gateway/client.js';
import type { AVOIDABLE_EVENTS } from '../../gateway/exchange/events.js';
import type { OrderState } from '../../market/model/order.js';
import type { Uses } from '../services.js';
import { HttpError } from './route.js';

// A tester's action is refused if a session's exchange has no way to tell the client of it.

export type TesterEvent = (typeof AVOIDABLE_EVENTS)[number];

const IN_WORDS: Record<TesterEvent, string> = {
  bust: 'a busted trade',
  correction: 'a corrected trade',
  restated: 'a restated order',
  suspended: 'a suspended order',
  stopped: 'a stopped order',
  status: "an order's status",
};

/** Throws an HttpError unless the session of each order, and each of its drop copies, can be told of the event. */
export function requireReport({ clients }: Uses<'clients'>, orders: readonly OrderState[], event: TesterEvent): void {
  const owners = orders.flatMap(({ terms }) => clients.get(terms.participant.login) ?? []);
  for (const { compId, exchange } of [...owners, ...owners.flatMap(({ dropCopies }) => dropCopies)])
    if (exchange && !exchange.hasReportFor(event))
      throw new HttpError(
        409,
        `${exchange.name} has no report for ${IN_WORDS[event]}, so ${compId} could not be told. Nothing was changed.`,
      );
}

/** Throws an HttpError if the session's exchange has no such message. */
export function requireMessage({ compId, exchange }: Client, msgType: string, name: string): void {
  if (exchange && !exchange.sends(msgType))
    throw new HttpError(
      409,
      `${exchange.name} has no ${name} message, so none was sent to ${compId}. The action "send" sends any message.`,
    );
}
