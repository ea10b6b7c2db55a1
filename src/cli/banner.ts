import type { Settings } from '../settings/schema.js';
import { DICTIONARY_FILE, VERSION } from '../venue/package-files.js';

export interface Ports {
  readonly fixPort: number;
  readonly httpPort: number;
}

const ROLES = { broker: '', marketMaker: ' (Market-Maker)', dropCopy: ' (drop copy)' };
const MOST_LISTED = 12;

/** What `serve` prints once it is ready: where it is, who may log on, and what to try. */
export function banner(settings: Settings, { fixPort, httpPort }: Ports): string {
  const { compId, sessions, equities, optionClasses, open, listen } = settings;
  const host = listen.host.includes(':') ? `[${listen.host}]` : listen.host;
  const api = `http://${host}:${httpPort}/api`;
  const list = (names: readonly string[]): string => {
    const more = names.length > MOST_LISTED ? [`${names.length - MOST_LISTED} more`] : [];
    return (
      [...names.slice(0, MOST_LISTED), ...more, ...(open ? [names.length > 0 ? 'and any other' : 'any'] : [])].join(
        ', ',
      ) || 'none'
    );
  };
  const client = sessions.find(({ role }) => role !== 'dropCopy')?.compId ?? (open ? 'ANYONE' : undefined);
  const symbol = equities[0]?.symbol ?? (open ? 'XYZ' : undefined);
  const order = (id: string, side: number): string =>
    `       35=D|11=${id}|55=${symbol ?? ''}|54=${side}|38=100|40=2|44=10.00|60=<now>`;
  return [
    `fixvenue ${VERSION} is ready, on a ${settings.clock} clock. Ctrl-C stops it.`,
    '',
    `  FIX 4.4       ${host}:${fixPort}${listen.tls ? ', over TLS' : ''}`,
    `  TargetCompID  ${compId}`,
    `  SenderCompID  ${list(sessions.map((session) => session.compId + ROLES[session.role]))}`,
    `  Equities      ${list(equities.map((equity) => equity.symbol))}`,
    `  Options on    ${list(optionClasses.map(({ underlying }) => underlying))}`,
    `  Control API   ${api}/openapi.json`,
    `  Dictionary    ${DICTIONARY_FILE} (only for custom tags)`,
    '',
    'Try next:',
    client
      ? `  - Log on with 49=${client}, 56=${compId} and 141=Y.`
      : '  - Add a session to the settings, or start with --open.',
    ...(symbol
      ? [
          '  - Send a buy and a sell, and both fill:',
          order('1', 1),
          order('2', 2),
          `  - curl ${api}/books/${encodeURIComponent(symbol)}`,
        ]
      : []),
    '  - "fixvenue demo" shows a whole conversation.',
    '',
  ].join('\n');
}
