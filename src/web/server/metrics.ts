import { NO_INPUT } from '../../venue/control/route.js';
import type { Uses } from '../../venue/services.js';
import { document, type Endpoint } from './endpoint.js';

type Counts = Uses<'recentMessages' | 'clients' | 'market' | 'refusals' | 'lastIds' | 'alerts'>;
type Sample = readonly [labels: Record<string, string>, value: number];

/** Builds the metrics on each request from the counts that the venue already keeps. */
async function scrape({ recentMessages, clients, market, refusals, lastIds, alerts }: Counts): Promise<string> {
  const client = await import('prom-client');
  const registry = new client.Registry();
  const add = (name: string, help: string, samples: number | readonly Sample[]): void => {
    const all: readonly Sample[] = typeof samples === 'number' ? [[{}, samples]] : samples;
    const options = { name, help, labelNames: Object.keys(all[0]?.[0] ?? {}), registers: [registry] };
    const metric = name.endsWith('_total') ? new client.Counter(options) : new client.Gauge(options);
    for (const [labels, value] of all) metric.inc(labels, value);
  };
  const { user, system } = process.cpuUsage();
  add(
    'fixvenue_messages_total',
    'FIX messages, by session and by who sent them.',
    recentMessages.sessions.flatMap(({ compId: session, fromClient, toClient }): Sample[] => [
      [{ session, from: 'client' }, fromClient],
      [{ session, from: 'venue' }, toClient],
    ]),
  );
  add(
    'fixvenue_logged_on',
    'Whether a session is logged on.',
    [...clients].map(([session, each]) => [{ session }, each.session.link ? 1 : 0]),
  );
  add('fixvenue_logons_refused_total', 'Refused logons.', refusals.count);
  add('fixvenue_orders_total', "Accepted orders and quote sides, the house's included.", lastIds.order);
  add('fixvenue_trades_total', 'Trades.', lastIds.trade);
  add('fixvenue_auctions_total', 'Auctions started.', lastIds.auction);
  add('fixvenue_alerts', 'Surveillance alerts since the last reset.', alerts.count);
  add('fixvenue_market_open', 'Whether the market is open.', Number(market.queries.isOpen));
  add('process_resident_memory_bytes', 'Resident memory.', process.memoryUsage.rss());
  add('process_cpu_seconds_total', 'Processor time.', (user + system) / 1e6);
  return registry.metrics();
}

export function metrics(venue: Counts): Endpoint {
  return document('/metrics', 'Metrics for Prometheus', NO_INPUT, 'text/plain; version=0.0.4', async () => ({
    body: await scrape(venue),
  }));
}
