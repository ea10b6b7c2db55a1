import { fromWire } from '../../common/text.js';
import { showMessage } from '../../fix/dictionary/names.js';
import { MAX_OUTBOUND_JUMP_TO } from '../../fix/session/limits.js';
import type { Client } from '../../gateway/client.js';
import { clearFaults } from '../../gateway/requests/order-faults.js';
import { checkedFault, faultOf, faultProblems } from '../settings/fault-schema.js';
import { clientOf } from './lookups.js';
import { badInput, HttpError, NO_INPUT, route } from './route.js';
import { requireNoLogout } from './session-action-routes.js';
import type { FaultsShape } from './shapes.js';

const PATH = '/api/sessions/:compId/faults';
/** These faults act immediately unless the request gives a condition such as `match`. */
const IMMEDIATE = ['cut', 'skip', 'silence', 'demandResend'];

function faultsView({ faults: armed, gate }: Client): FaultsShape {
  const faults = armed.waiting.map(({ match, after, count, edit, text, ...fault }) => ({
    ...fault,
    ...(edit && {
      set: showMessage(edit.set) || undefined,
      add: showMessage(edit.add) || undefined,
      remove: edit.remove.join('|') || undefined,
    }),
    text: text && fromWire(text),
    match: showMessage(match) || undefined,
    after: Math.max(0, after),
    ...(count === Infinity ? { always: true } : { count }),
  }));
  return { faults, heldRequests: gate.heldCount };
}

export const faultRoutes = [
  route(`GET ${PATH}`, "A session's faults that have not triggered yet", NO_INPUT, (venue, _input, params) =>
    faultsView(clientOf(venue, params)),
  ),

  route(`POST ${PATH}`, 'Sets a fault for a session', checkedFault, (venue, input, params) => {
    const client = clientOf(venue, params);
    const { session } = client;
    const problems = faultProblems(input, client.exchange);
    if (problems.length > 0) throw badInput(problems);
    const fault = faultOf(input, client.exchange);
    const waits = (input.match ?? input.after ?? input.count ?? input.always ?? input.probability) !== undefined;
    if (waits || !IMMEDIATE.includes(input.kind)) client.faults.arm(fault);
    else if (session.link || input.kind === 'skip') {
      if (input.kind === 'demandResend') requireNoLogout(client);
      if (input.kind === 'skip' && session.nextOutbound + (input.numbers ?? 1) > MAX_OUTBOUND_JUMP_TO)
        throw new HttpError(409, `A skip cannot move the venue's sequence past ${MAX_OUTBOUND_JUMP_TO}.`);
      client.applyFault(fault);
    } else throw new HttpError(409, `${session.compId} is not logged on. To wait for a message, add "match".`);
    return faultsView(client);
  }),

  route(
    `DELETE ${PATH}`,
    "Clears a session's faults, ends its silence, and serves its held requests",
    NO_INPUT,
    (venue, _input, params) => {
      const client = clientOf(venue, params);
      clearFaults(client);
      return faultsView(client);
    },
  ),
];
