import { fromWire } from '../../common/text.js';
import { showMessage } from '../../fix/dictionary/names.js';
import type { Client } from '../../gateway/client.js';
import { checkedFault } from '../settings/fault-schema.js';
import { setFault } from './line-actions.js';
import { clientOf } from './lookups.js';
import { NO_INPUT, route } from './route.js';
import type { FaultsShape } from './shapes.js';

const PATH = '/api/sessions/:compId/faults';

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
    setFault(client, input);
    return faultsView(client);
  }),

  route(
    `DELETE ${PATH}`,
    "Clears a session's faults, ends its silence or stall, and serves its held requests",
    NO_INPUT,
    (venue, _input, params) => {
      const client = clientOf(venue, params);
      client.clearFaults();
      return faultsView(client);
    },
  ),
];
