import { fromWire } from '../../common/text.js';
import { quoted } from '../../fix/codec/bytes.js';
import { builtInDictionary } from '../../fix/dictionary/built-in.js';
import { describeValue } from '../../fix/dictionary/names.js';
import { Tag } from '../../fix/tags.js';
import type { Handler } from '../request-context.js';

const MAX_TEXT_LENGTH = 500;

/**
 * Handles a DontKnowTrade, with which a client says that it does not recognise an ExecutionReport. FIX has no reply to
 * it, and the trade stands. It goes into the order's history, and raises an alert.
 */
export const dontKnowTrade: Handler = ({ market, ids }, { participant }, message) => {
  const execId = message.text(Tag.ExecID) ?? '';
  const order = [market.orderIdOfFill(ids.parseFill(execId) ?? 0), ids.parseOrder(message.text(Tag.OrderID) ?? '')]
    .map((orderId) => market.order(orderId ?? 0))
    .find((each) => each?.terms.participant.login === participant.login);
  const reason = describeValue(builtInDictionary(), Tag.DKReason, message.text(Tag.DKReason) ?? '');
  const explanation = message.text(Tag.Text)?.slice(0, MAX_TEXT_LENGTH);
  const text = [
    `${participant.login} sent a DontKnowTrade for ExecID ${fromWire(quoted(execId))}, with reason ${reason}.`,
    order ? undefined : 'It names no order of that session.',
    explanation && `Its text is: ${fromWire(explanation)}`,
  ];
  market.execute({ kind: 'dontKnowTrade', member: participant.member, order, text: text.filter(Boolean).join(' ') });
};
