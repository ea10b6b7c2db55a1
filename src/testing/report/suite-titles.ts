/** The suites run in this order. Basic ones come first, so that a bug in the session layer is the first failure reported. */
const SUITE_TITLES: Partial<Record<string, string>> = {
  session: 'The FIX session',
  recovery: 'Gaps, resends and reconnects',
  orders: 'Orders, cancels and replaces',
  aiq: 'Anti-internalization (AIQ)',
  mmtp: 'Market-Maker trade prevention (MMTP)',
  collar: 'The market order collar',
  multileg: 'Multileg orders',
  auction: 'Complex order auctions',
  busts: 'Trade busts and corrections',
  matrices: "FIX's order state scenarios",
  styles: 'Venue styles',
  actions: 'Things that a venue does unasked',
  values: 'Boundary values',
  day: 'The trading day',
  restart: 'An OMS restart',
  crosses: 'Opening and closing crosses',
  pegs: 'Pegged orders',
  protection: 'Order protection and sweeps',
  risk: 'Risk limits, price bands and short sales',
  races: 'Traffic during a Logon, a Logout, a resend or a restart',
  customer: "The customer's session",
  explore: 'Generated cases',
  age: 'Orders of a minute ago, and of an earlier day',
  endurance: 'Ten thousand of everything',
};

const SUITE_ORDER = Object.keys(SUITE_TITLES);

export function rankOfSuite(suite: string): number {
  return SUITE_ORDER.includes(suite) ? SUITE_ORDER.indexOf(suite) : SUITE_ORDER.length;
}

/** A user's own suite has no title, so it goes by its name. */
export function titleOfSuite(suite: string): string {
  return (Object.hasOwn(SUITE_TITLES, suite) && SUITE_TITLES[suite]) || suite;
}
