import * as z from 'zod';
import { toWire } from '../../common/text.js';
import { valueOf } from '../../fix/codec/pairs.js';
import { Draft } from '../../fix/dialect/draft.js';
import type { Counterparty, LogoutControl } from '../../fix/session/counterparty.js';
import { MAX_INBOUND_SEQ_NUM, MAX_OUTBOUND_JUMP_TO } from '../../fix/session/limits.js';
import { MsgType, SESSION_MSG_TYPES, Tag } from '../../fix/tags.js';
import type { Exchange } from '../../gateway/exchange/exchange.js';
import { namesFor } from '../../gateway/exchange/names.js';
import type { ClientFault } from '../../gateway/request-gate.js';
import { type checkedFault, faultOf, faultProblems } from '../settings/fault-schema.js';
import { fieldList, MAX_FIELDS_LENGTH, typedLine } from '../settings/field-lists.js';
import { badInput, HttpError, NO_INPUT, readInput } from './route.js';

// What a tester can do to a FIX session, at either end of it. Each function throws an HttpError if it cannot be done.

type Party = Counterparty<ClientFault> & { readonly exchange?: Exchange };

interface LineAction {
  readonly name: string;
  readonly summary: string;
  readonly input: z.ZodObject;
  /** `values` is the result of reading a request with `input`. */
  readonly act: (party: Party, values: unknown) => void;
}

/** These faults act immediately unless the request gives a condition such as `match`. */
const IMMEDIATE = ['cut', 'skip', 'silence', 'demandResend'];
/** A resend has to step over every skipped number, so one jump is limited. */
const MAX_JUMP = 1_000_000;
const DEFAULT_JUMP = 10;

const seqNum = z.int().min(1).max(MAX_INBOUND_SEQ_NUM).optional();
export const wireText = z.string().min(1).max(MAX_FIELDS_LENGTH).transform(toWire);

function action<Input extends z.ZodObject>(
  name: string,
  summary: string,
  input: Input,
  act: (party: Party, values: z.output<Input>) => void,
): LineAction {
  return { name, summary, input, act: (party, values) => act(party, values as z.output<Input>) };
}

function requireLoggedOn({ protocol, compId }: Party): LogoutControl {
  if (protocol) return protocol;
  throw new HttpError(409, `${compId} is not logged on.`);
}

/** After its Logout the venue starts nothing new. Only the route `send` can break that rule. */
function requireNoLogout(party: Party): void {
  requireLoggedOn(party);
  if (!party.session.openLink) throw new HttpError(409, `The venue has sent ${party.compId} a Logout.`);
}

function highestJump({ session: { nextOutbound } }: Party): number {
  return Math.max(nextOutbound, Math.min(nextOutbound + MAX_JUMP, MAX_OUTBOUND_JUMP_TO));
}

function checkRange(key: string, value: number, min: number, max: number): void {
  if (value < min || value > max) throw new HttpError(409, `${key} is ${value}. It must be from ${min} to ${max}.`);
}

export const LINE_ACTIONS = [
  action(
    'logout',
    'Sends a Logout, and waits a second for the reply',
    z.object({ text: wireText.optional() }),
    (party, input) => requireLoggedOn(party).logout(input.text),
  ),
  action('disconnect', 'Closes the connection without a Logout', NO_INPUT, (party) =>
    requireLoggedOn(party).end('was disconnected by a tester'),
  ),
  action(
    'sequence-reset',
    "Sends a SequenceReset in Reset mode, which moves the venue's sequence forward",
    z.object({ newSeqNo: seqNum }),
    (party, { newSeqNo = party.session.nextOutbound + DEFAULT_JUMP }) => {
      requireNoLogout(party);
      checkRange('newSeqNo', newSeqNo, party.session.nextOutbound + 1, highestJump(party));
      party.sendOnce(new Draft(MsgType.SequenceReset).add(Tag.NewSeqNo, newSeqNo));
      if (newSeqNo > party.session.nextOutbound) party.session.nextOutbound = newSeqNo;
    },
  ),
  action(
    'resend-request',
    'Sends a ResendRequest for a closed range: by default, all that the client has sent. An end of 0 leaves it open',
    z.object({ begin: seqNum, end: z.int().min(0).optional() }),
    (party, { begin = 1, end = party.session.nextInbound - 1 }) => {
      requireNoLogout(party);
      checkRange('begin', begin, 1, party.session.nextInbound - 1);
      if (end !== 0) checkRange('end', end, begin, party.session.nextInbound - 1);
      party.sendOnce(new Draft(MsgType.ResendRequest).add(Tag.BeginSeqNo, begin).add(Tag.EndSeqNo, end));
    },
  ),
  action(
    'sequence',
    'Sets the next sequence numbers, without telling the client',
    z.object({ nextInbound: seqNum, nextOutbound: seqNum }),
    (party, { nextInbound = party.session.nextInbound, nextOutbound = party.session.nextOutbound }) => {
      checkRange('nextOutbound', nextOutbound, 1, highestJump(party));
      if (nextOutbound !== party.session.nextOutbound) party.session.nextOutbound = nextOutbound;
      party.session.nextInbound = nextInbound;
    },
  ),
  action(
    'send',
    'Sends any message. The venue adds the header and the trailer, and does not check the rest',
    z.object({ message: typedLine }),
    (party, input) => {
      const { message } = readInput(z.object({ message: fieldList(namesFor(party.exchange)) }), input);
      const msgType = valueOf(message, Tag.MsgType);
      if (!msgType) throw new HttpError(400, 'message has no MsgType. Start it with 35=B, or MsgType=News.');
      if (message.filter(([tag]) => tag === Tag.MsgType).length > 1)
        throw new HttpError(400, 'message has two MsgTypes. To repeat that tag, use an "edit" fault.');
      if (SESSION_MSG_TYPES.includes(msgType)) requireLoggedOn(party);
      party.sendVerbatim(msgType, message);
    },
  ),
];

export function setFault(party: Party, input: z.output<typeof checkedFault>): void {
  const { session } = party;
  const problems = faultProblems(input, party.exchange);
  if (problems.length > 0) throw badInput(problems);
  const fault = faultOf(input, party.exchange);
  const waits = (input.match ?? input.after ?? input.count ?? input.always ?? input.probability) !== undefined;
  if (waits || !IMMEDIATE.includes(input.kind)) return party.faults.arm(fault);
  if (!session.link && input.kind !== 'skip')
    throw new HttpError(409, `${session.compId} is not logged on. To wait for a message, add "match".`);
  if (input.kind === 'demandResend') requireNoLogout(party);
  if (input.kind === 'skip' && session.nextOutbound + (input.numbers ?? 1) > MAX_OUTBOUND_JUMP_TO)
    throw new HttpError(409, `A skip cannot move the venue's sequence past ${MAX_OUTBOUND_JUMP_TO}.`);
  party.applyFault(fault);
}
