import { suggest } from '../../common/suggest.js';
import { Listings } from '../../market/engine/listings.js';
import { rejectionOf } from '../../market/model/rejection.js';
import type { Path, Problem } from './as-typed.js';
import { legsOf, rulebookOf } from './rulebook.js';
import type { Settings } from './schema.js';
import { faultProblems } from './fault-schema.js';
import { ExchangeFinder } from './session-exchanges.js';

/** Finds conflicts between settings that are each valid alone. */
export function inconsistencies(settings: Settings): Problem[] {
  const { sessions, equities, optionClasses } = settings;
  const problems: Problem[] = [];
  const fault = (text: string, ...path: Path): number => problems.push({ path, text });
  const unique = (values: readonly string[], list: string, key: string): void => {
    const seen = new Set<string>();
    values.forEach((value, index) => {
      if (seen.has(value)) fault(`"${value}" is listed twice. Keep one.`, list, index, key);
      seen.add(value);
    });
  };
  unique(
    sessions.map(({ compId }) => compId),
    'sessions',
    'compId',
  );
  unique(
    equities.map(({ symbol }) => symbol),
    'equities',
    'symbol',
  );
  unique(
    optionClasses.map(({ underlying }) => underlying),
    'optionClasses',
    'underlying',
  );

  const traders = sessions.filter(({ role }) => role !== 'dropCopy').map(({ compId }) => compId);
  const isTrader = new Set(traders);
  const exchanges = new ExchangeFinder();
  problems.push(...exchanges.problemsOf({}, { exchange: settings.exchange }));
  const isExchangeUsable = problems.every(({ path }) => path[0] !== 'exchange');
  sessions.forEach((session, index) => {
    const at = ['sessions', index];
    const ofExchange = isExchangeUsable ? exchanges.problemsOf(settings, session) : undefined;
    for (const { path, text } of ofExchange ?? []) fault(text, ...at, ...path);
    for (const [number, each] of ofExchange?.length === 0 ? session.faults.entries() : [])
      for (const { path, text } of faultProblems(each, exchanges.of(settings, session)))
        fault(text, ...at, 'faults', number, ...path);
    if (session.certificateName !== undefined && settings.listen.tls?.clientCa === undefined)
      fault('needs listen.tls.clientCa, or no client has a certificate.', ...at, 'certificateName');
    if (session.compId === settings.compId)
      fault("is the venue's own CompID. Use the client's SenderCompID.", ...at, 'compId');
    for (const [key, role] of [
      ['appointments', 'marketMaker'],
      ['acronyms', 'marketMaker'],
      ['copies', 'dropCopy'],
    ] as const) {
      if (session[key].length > 0 && session.role !== role) fault(`needs "role: ${role}" on this session.`, ...at, key);
    }
    session.copies.forEach((compId, item) => {
      if (!isTrader.has(compId))
        fault(`"${compId}" is not a trading session. ${suggest(compId, traders)}`, ...at, 'copies', item);
    });
  });
  optionClasses.forEach(({ underlying, coa, reCoa }, index) => {
    if (reCoa && !coa) fault('needs auctions. Add "coa" to this class.', 'optionClasses', index, 'reCoa');
    reCoa?.strategies.forEach((strategy, item) => {
      const rejection = rejectionOf(() =>
        new Listings(rulebookOf(settings)).findAccepted({
          kind: 'strategy',
          symbol: underlying,
          legs: legsOf(strategy),
        }),
      );
      if (rejection)
        fault(
          `is not a strategy that can trade here: the ${rejection.subject ?? 'list'} ${rejection.message}`,
          'optionClasses',
          index,
          'reCoa',
          'strategies',
          item,
          'legs',
        );
    });
  });
  const underlyings = [
    ...new Set([...equities.map(({ symbol }) => symbol), ...optionClasses.map(({ underlying }) => underlying)]),
  ];
  settings.house.underlyings.forEach(({ symbol }, index) => {
    if (!underlyings.includes(symbol) && !settings.house.quoteOpen)
      fault(`"${symbol}" is not listed. ${suggest(symbol, underlyings)}`, 'house', 'underlyings', index, 'symbol');
  });

  const { schedule } = settings;
  if (schedule && schedule.close <= schedule.open) fault('must be later than the opening.', 'schedule', 'close');
  schedule?.earlyCloses.forEach(({ close }, index) => {
    if (close <= schedule.open || close >= schedule.close)
      fault('must be between the opening and the usual close.', 'schedule', 'earlyCloses', index, 'close');
  });
  return problems;
}
