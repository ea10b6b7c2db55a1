import { parseOsi, symbolOf } from '../../market/model/instrument.js';
import { formatPrice, parsePrice, type Price } from '../../market/model/price.js';
import type { RequestedOrder } from '../driver-protocol.js';
import type { Profile } from './profile.js';

const priceOf = (text: string): Price => parsePrice(text) ?? 0;

// The cases are written for these instruments, and for a stock that trades near 10.00.
const STOCKS = ['XYZ', 'ABC'];
const EXPIRATION = '20300118';
const STRIKES = ['45', '50', '55'].map(priceOf);
/** On an exchange that lists no stocks, the cases trade this series instead. No case uses it together with a stock. */
const STAND_IN = 'XYZ300118P00050000';
/** The stock as the instrument of an order, and not as an underlying or a leg. */
const STOCK_IN_ORDER =
  /(?<=\b(?:symbol:\s*|Symbol=|55=))XYZ\b(?![^{}]*\b(?:legs|ratio):)(?![^\n]*\b(?:NoLegs|555|BidPx|OfferPx)=)/g;
const USUAL_PRICE = priceOf('10');
const HEADROOM = priceOf('1');
const CENT = priceOf('0.01');
/** Listed as well, for the cases that try awkward names, dates and strikes. */
const OTHER_STOCKS = ['A', 'BRK.B', 'GOOGL'];
const OTHER_EXPIRATIONS = ['20301220', '20310103'];
const OTHER_STRIKES = ['0.5', '7.125', '22.5', '1250'].map(priceOf);

/** Fits the cases to the symbols, series and prices that the profile says the OMS can trade. */
export class Instruments {
  private readonly stocks: readonly string[];
  private readonly expiration: string;
  private readonly strikes: readonly Price[];
  private readonly priceShift: number;

  constructor(private readonly profile: Pick<Profile, 'symbols' | 'series' | 'priceRange' | 'exchange'>) {
    const { symbols = STOCKS, series, priceRange: range } = profile;
    this.stocks = symbols;
    this.expiration = series?.expiration ?? EXPIRATION;
    this.strikes = series ? [...new Set(series.strikes)].sort((a, b) => a - b) : STRIKES;
    const fits = !range || (range.min <= USUAL_PRICE - HEADROOM && range.max >= USUAL_PRICE + HEADROOM);
    this.priceShift = fits
      ? 0
      : Math.max(HEADROOM + CENT, Math.round((range.min + range.max) / 2 / CENT) * CENT) - USUAL_PRICE;
  }

  get underlying(): string {
    return this.stocks[0] ?? '';
  }

  /** What a case trades if any instrument will do. */
  get usual(): string {
    return this.rewrite('symbol: XYZ').slice('symbol: '.length);
  }

  /** A strategy that the cases' auctions are for. */
  get vertical(): Pick<RequestedOrder, 'symbol' | 'legs'> {
    const legs = [
      { symbol: this.rewrite('XYZ300118C00050000'), side: 'buy' as const, ratio: 1 },
      { symbol: this.rewrite('XYZ300118C00055000'), side: 'sell' as const, ratio: 1 },
    ];
    return { symbol: this.underlying, legs };
  }

  /** The `equities` and `optionClasses` settings of the certification's venue. */
  listings(): object {
    const symbols = new Set([...this.stocks, ...STOCKS, ...OTHER_STOCKS]);
    return {
      equities: [...symbols].map((symbol) => ({ symbol, orderProtection: symbol === this.rewrite('ABC') })),
      optionClasses: [
        {
          underlying: this.underlying,
          expirations: [...new Set([this.expiration, ...OTHER_EXPIRATIONS])],
          strikes: [...new Set([...this.strikes, ...OTHER_STRIKES])].map(formatPrice),
          coa: { responseMs: 500 },
        },
      ],
    };
  }

  /** Rewrites a line of a case: its stocks, its option series, and each stock price that is written as `${10.00}`. */
  rewrite(line: string): string {
    const hasStocks = this.profile.exchange?.trades.includes('equities') ?? true;
    return (hasStocks ? line : line.replace(STOCK_IN_ORDER, STAND_IN)).replace(
      /\$\{(\d+\.\d+)\}|\bXYZ\d{6}[CP]\d{8}\b|\b(?:XYZ|ABC)\b/g,
      (found, price: string | undefined) => {
        if (price !== undefined) return formatPrice(priceOf(price) + this.priceShift);
        const series = parseOsi(found);
        if (!series) return this.stocks[STOCKS.indexOf(found)] ?? (this.underlying === found ? 'XYZ' : found);
        const expiration = series.expiration === EXPIRATION ? this.expiration : series.expiration;
        const strike = this.strikes[STRIKES.indexOf(series.strike)] ?? series.strike;
        return symbolOf({ ...series, symbol: this.underlying, expiration, strike });
      },
    );
  }

  /** Says why the profile rules an order out. Returns undefined if it does not. */
  whyExcluded({ symbol, legs, price }: Pick<RequestedOrder, 'symbol' | 'legs' | 'price'>): string | undefined {
    const { symbols, series: ownSeries, priceRange } = this.profile;
    for (const each of legs?.map((leg) => leg.symbol) ?? [symbol]) {
      const series = parseOsi(each);
      const isListed = series
        ? !ownSeries || (series.expiration === this.expiration && this.strikes.includes(series.strike))
        : (symbols?.includes(each) ?? true);
      if (!isListed) return `the profile does not list ${each}`;
    }
    if (!priceRange || price === undefined || legs || parseOsi(symbol)) return undefined;
    const isInRange = priceOf(price) >= priceRange.min && priceOf(price) <= priceRange.max;
    return isInRange ? undefined : `the price ${price} is outside the profile's priceRange`;
  }
}
