import { InputError } from '../../common/input-error.js';
import type { Exchange } from '../../gateway/exchange/exchange.js';
import { Mistakes } from '../../gateway/exchange/mistakes.js';
import type { GivenDefaults } from '../../gateway/exchange/session-defaults.js';
import type { Problem } from './as-typed.js';
import { exchangeFileOf, loadExchange, NO_EXCHANGE } from './exchange-files.js';

interface Choosing {
  readonly exchange?: string;
}

interface SessionChoices extends Choosing {
  readonly defaults?: GivenDefaults;
  readonly version?: string;
  readonly dialect?: object;
}

/** Finds each session's exchange. It reads a file once, so that all its sessions share one exchange while it lasts. */
export class ExchangeFinder {
  private readonly found = new Map<string, Exchange>();

  /** A session's own setting comes before the venue's. Throws an InputError for a mistake in the exchange's file. */
  of(venue: Choosing, session: Choosing = {}): Exchange | undefined {
    const id = idOf(venue, session);
    if (id === undefined) return undefined;
    const exchange = this.found.get(id) ?? loadExchange(id);
    this.found.set(id, exchange);
    return exchange;
  }

  /** Finds the settings of a session that do not go with its exchange. */
  problemsOf(venue: Choosing, session: SessionChoices): Problem[] {
    const { defaults = {}, version, dialect } = session;
    const id = idOf(venue, session);
    try {
      if (id !== undefined) exchangeFileOf(id);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return [{ path: ['exchange'], text: error.message }];
    }
    const exchange = this.of(venue, session);
    if (!exchange)
      return session.defaults ? [{ path: ['defaults'], text: 'needs an "exchange", whose defaults it sets.' }] : [];
    const mistakes = new Mistakes();
    const advice = `Remove it, or give the session "exchange: ${NO_EXCHANGE}".`;
    if (version !== undefined && version !== exchange.version)
      mistakes.add(['version'], `is ${version}, but ${exchange.name} speaks ${exchange.version}. ${advice}`);
    if (dialect)
      mistakes.add(['dialect'], `cannot be used with an exchange, which has a dictionary of its own. ${advice}`);
    for (const [name, value] of Object.entries(defaults))
      mistakes.at(['defaults', name], () => exchange.defaults.checked(name, value));
    return mistakes.found;
  }
}

function idOf(venue: Choosing, session: Choosing): string | undefined {
  const id = session.exchange ?? venue.exchange;
  return id?.trim().toLowerCase() === NO_EXCHANGE ? undefined : id;
}
