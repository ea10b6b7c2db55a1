import * as z from 'zod';
import type { Command } from '../../market/model/commands.js';
import { parseSymbol, type Single } from '../../market/model/instrument.js';
import { price } from '../settings/scalars.js';
import { clientOf } from './lookups.js';
import { NO_INPUT, type RequestLine, type Route, route } from './route.js';
import type { PriceControlsShape } from './shapes.js';
import { priceView } from './views.js';

const switchInput = z.object({ on: z.boolean().default(true) });

/** Makes a route about an equity's price controls. It executes its command, if it has one, and answers with them. */
function controlsRoute<Input extends z.ZodObject>(
  line: RequestLine,
  summary: string,
  input: Input,
  commandFor?: (instrument: Single, input: z.output<Input>) => Command,
): Route {
  return route(line, summary, input, ({ market }, values, { symbol = '' }): PriceControlsShape => {
    const instrument = parseSymbol(symbol);
    if (commandFor) market.execute(commandFor(instrument, values));
    const { bands, hasShortSaleTest } = market.queries.priceControls(instrument);
    return { lower: priceView(bands?.lower), upper: priceView(bands?.upper), shortSaleTest: hasShortSaleTest };
  });
}

export const riskRoutes = [
  controlsRoute(
    'GET /api/bands/:symbol',
    "An equity's price bands, and whether its short sale price test is on",
    NO_INPUT,
  ),
  controlsRoute(
    'PUT /api/bands/:symbol',
    'Sets the limit up-limit down bands, and cancels the orders that are priced through them',
    z.object({ lower: price, upper: price }),
    (instrument, bands) => ({ kind: 'bands', instrument, bands }),
  ),
  controlsRoute('DELETE /api/bands/:symbol', 'Removes the bands', NO_INPUT, (instrument) => ({
    kind: 'bands',
    instrument,
    bands: undefined,
  })),
  controlsRoute(
    'PUT /api/short-sale-test/:symbol',
    'Turns the short sale price test on or off',
    switchInput,
    (instrument, { on }) => ({ kind: 'shortSaleTest', instrument, isOn: on }),
  ),
  route(
    'POST /api/sessions/:compId/kill-switch',
    "Cancels a session's orders and quotes and rejects new ones, or with `on: false` takes them again",
    switchInput,
    (venue, { on }, params) => {
      const { compId } = clientOf(venue, params).profile;
      venue.market.execute({ kind: 'killSwitch', login: compId, isOn: on });
      return { compId, killSwitch: on };
    },
  ),
];
