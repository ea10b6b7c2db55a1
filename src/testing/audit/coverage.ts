import { valueOf, type Pair } from '../../fix/codec/pairs.js';
import { execTypeOf } from '../../fix/exec-type.js';
import { Tag } from '../../fix/tags.js';
import type { Exchange } from '../../gateway/exchange/exchange.js';
import { situationsOn, type Situation } from './exchange-coverage.js';

/** The situations that a log may exercise. */
const SITUATIONS: Record<string, Situation> = {
  logon: { 35: 'A' },
  logout: { 35: '5' },
  heartbeat: { 35: '0' },
  'test request': { 35: '1' },
  'resend request': { 35: '2' },
  'resent message': { 35: '[^4].*', 43: 'Y' },
  'gap fill': { 35: '4', 123: 'Y' },
  'session reject': { 35: '3' },
  'business reject': { 35: 'j' },
  'limit order': { 35: 'D', 40: '2' },
  'market order': { 35: 'D', 40: '1' },
  'stop order': { 35: 'D', 40: '[34]' },
  'IOC or FOK': { 35: 'D|AB', 59: '[34]' },
  'order reject': { 150: '8' },
  'partial fill': { 150: 'F', 39: '1' },
  'full fill': { 150: 'F', 39: '2' },
  cancel: { 150: '4', 41: '.+' },
  'cancel by the venue': { 150: '4', 41: '' },
  replace: { 150: '5' },
  'cancel reject': { 35: '9' },
  'pending cancel or replace': { 150: '[6E]' },
  expiry: { 150: 'C' },
  restatement: { 150: 'D' },
  bust: { 150: 'H' },
  correction: { 150: 'G' },
  AIQ: { 35: '8|AI', 58: 'AIQ .*' },
  MMTP: { 35: '8|AI', 58: 'MMTP .*' },
  collar: { 35: '8', 58: 'COLLAR .*' },
  'multileg fill': { 150: 'F', 442: '3' },
  auction: { 35: 'R' },
};

/** Tracks which situations the messages of a log have exercised. */
export class Coverage {
  private readonly names: readonly string[];
  private readonly unseen: Map<string, (readonly [number, RegExp])[]>;

  constructor(exchange?: Exchange) {
    const situations = exchange ? situationsOn(exchange, SITUATIONS) : SITUATIONS;
    this.names = Object.keys(situations);
    this.unseen = new Map(
      Object.entries(situations).map(([name, fields]) => [
        name,
        Object.entries(fields).map(([tag, pattern]) => [Number(tag), new RegExp(`^(?:${pattern})$`, 's')] as const),
      ]),
    );
  }

  get neverExercised(): string[] {
    return [...this.unseen.keys()];
  }

  get exercised(): string[] {
    return this.names.filter((name) => !this.unseen.has(name));
  }

  /** For an exchange's reply, `pairs` is in standard FIX, and `asSent` has the exchange's own fields too. */
  see(pairs: readonly Pair[], version?: string, asSent = pairs): void {
    const execType = execTypeOf(pairs, version);
    const field = (tag: number): string =>
      tag === Tag.ExecType ? execType : (valueOf(pairs, tag) ?? valueOf(asSent, tag) ?? '');
    for (const [name, fields] of this.unseen)
      if (fields.every(([tag, pattern]) => pattern.test(field(tag)))) this.unseen.delete(name);
  }
}
