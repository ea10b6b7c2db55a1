import { dictionaryFile, exchangeDictionaryFile, VERSION } from '../common/package-files.js';
import { fileStemOf } from '../fix/dictionary/built-in.js';
import type { Exchange } from '../gateway/exchange/exchange.js';
import type { Uses } from '../venue/services.js';
import { isBuiltInOrNone } from '../venue/settings/exchange-files.js';
import { rulebookOf } from '../venue/settings/rulebook.js';

export interface Ports {
  readonly fixPort: number;
  readonly httpPort: number;
}

type BannerSources = Uses<'settings' | 'clients' | 'exchange' | 'market'>;

const ROLES = { broker: '', marketMaker: ' (Market-Maker)', dropCopy: ' (drop copy)' };
const HOUSE = {
  off: 'off',
  still: 'built-in Market-Makers, with steady prices',
  moving: 'built-in Market-Makers, with moving prices',
};
const MAX_LISTED = 12;

function dictionaryOf({ id }: Exchange): string {
  return isBuiltInOrNone(id) ? exchangeDictionaryFile(id) : `"fixvenue exchanges ${id} --dictionary" prints it`;
}

/** What `serve` prints once it is ready: where it is, who may log on, and what to try. */
export async function banner(venue: BannerSources, { fixPort, httpPort }: Ports): Promise<string> {
  const { settings, clients, market } = venue;
  const { compId, sessions, optionClasses, open, listen, house, replay } = settings;
  const { equities } = rulebookOf(settings);
  const host = listen.host.includes(':') ? `[${listen.host}]` : listen.host;
  const site = `http://${host}:${httpPort}/`;
  const list = (names: readonly string[]): string => {
    const more = names.length > MAX_LISTED ? [`${names.length - MAX_LISTED} more`] : [];
    return (
      [...names.slice(0, MAX_LISTED), ...more, ...(open ? [names.length > 0 ? 'and any other' : 'any'] : [])].join(
        ', ',
      ) || 'none'
    );
  };
  const client = sessions.find(({ role }) => role !== 'dropCopy')?.compId ?? (open ? 'ANYONE' : undefined);
  // The instructions are for the first session that can trade.
  const first = sessions.find((session) => session.compId === client);
  const exchangeOf = (name = ''): Exchange | undefined => (clients.get(name) ?? venue).exchange;
  const exchange = exchangeOf(client);
  const inUse = new Set([
    exchange,
    ...sessions.map((each) => exchangeOf(each.compId)),
    ...(open ? [venue.exchange] : []),
  ]);
  const version = exchange?.version ?? first?.version ?? 'FIX.4.4';
  const ownVersion = exchange ? (sessions.find((each) => !exchangeOf(each.compId))?.version ?? 'FIX.4.4') : version;
  const trades = (kind: 'equities' | 'options'): boolean =>
    [...inUse].some((each) => each?.trades.includes(kind) ?? true);
  const sender = ({ compId: name, role, version: own }: (typeof sessions)[number]): string => {
    const speaks = (inUse.size > 1 ? exchangeOf(name)?.name : undefined) ?? own;
    return `${name}${ROLES[role]}${speaks ? ` (${speaks})` : ''}`;
  };
  const target = (each: Exchange | undefined): string =>
    `${each?.compId ?? compId}${inUse.size > 1 ? ` (${each?.name ?? 'no exchange'})` : ''}`;
  const exchanges = [...inUse].filter((each) => each !== undefined);
  const password = first?.password === undefined ? '' : ', its password in 554';
  const symbol = equities[0]?.symbol ?? (open ? 'XYZ' : undefined);
  const order = (id: string, side: number, type: string): string =>
    `       35=D|11=${id}|55=${symbol ?? ''}|54=${side}|38=100|${type}|60=<now>`;
  const firstFill =
    equities.length > 0 && (house.mode !== 'off' || replay?.symbol === symbol)
      ? ['  - Send a market order, and it fills:', order('1', 1, '40=1')]
      : ['  - Send a buy and a sell, and both fill:', order('1', 1, '40=2|44=10.00'), order('2', 2, '40=2|44=10.00')];
  const firstSteps =
    exchange && client
      ? (await import('./banner-exchange.js')).firstStepsOn(
          exchange,
          settings,
          client,
          market.calendar.dateOf(market.now),
        )
      : [
          client
            ? `  - Log on with 49=${client}, 56=${compId}${password} and 141=Y.`
            : '  - Add a session to the settings, or start with --open.',
          ...(symbol && !exchange ? firstFill : []),
        ];
  return [
    `fixvenue ${VERSION} is ready, on a ${settings.clock} clock. Ctrl-C stops it.`,
    '',
    `  ${version.replace('.', ' ').padEnd(13)} ${host}:${fixPort}${listen.tls ? ', over TLS' : ''}`,
    ...exchanges.map((each) => `  Exchange      ${each.name}, in ${each.version.replace('.', ' ')}`),
    `  TargetCompID  ${[...inUse].map(target).join(', ')}`,
    `  SenderCompID  ${list(sessions.map(sender))}`,
    ...(trades('equities') ? [`  Equities      ${list(equities.map((equity) => equity.symbol))}`] : []),
    ...(trades('options') ? [`  Options on    ${list(optionClasses.map(({ underlying }) => underlying))}`] : []),
    `  House         ${HOUSE[house.mode]}`,
    ...(replay ? [`  Replay        ${replay.file} in ${replay.symbol}, at speed ${replay.speed}`] : []),
    `  Console       ${site}`,
    `  Control API   ${site}api/openapi.json`,
    ...[...inUse].map(
      (each) =>
        `  Dictionary    ${each ? dictionaryOf(each) : `${dictionaryFile(fileStemOf(ownVersion))} (only for custom tags)`}`,
    ),
    '',
    'Try next:',
    ...firstSteps,
    ...(settings.schedule ? ['  - Orders trade only while the market is open, at the hours in "schedule".'] : []),
    `  - Open ${site} to see what happened, and why.`,
    '  - "fixvenue demo" shows a whole conversation.',
    '',
  ].join('\n');
}
