import type { Auction, RequestedOrder } from '../../driver-protocol.js';
import type { Problem } from '../checks/problem.js';
import type { VenueMonitor } from '../checks/venue-monitor.js';
import type { SessionName } from '../checks/side.js';
import type { Fields } from '../directives.js';
import type { Instruction, Oms, Reading, SessionControl } from './oms.js';
import { InstructedSession } from './session-control.js';

export const MANUAL_TIMEOUT_MS = 600_000;

/** A line shown to the tester: an action to take (`do`), or something to check in the OMS (`note`). */
export interface Prompt {
  readonly kind: 'do' | 'note';
  readonly text: string;
}

/**
 * Takes the place of a driver when a person operates the OMS. It shows each instruction in words. The OMS's books
 * are checked only if the person is asked to read them out.
 */
export class ManualDriver implements Oms {
  readonly method = 'attended by a person';
  readonly whyLost = 'the run was stopped';
  readonly isAttended = true;
  readonly supports = undefined;
  readonly books = undefined;

  /** When set, `checkAlive` throws this error, which ends the case or the run. */
  interruption: Error | undefined;

  /** The orders that the person is being asked about. Undefined while there is no question. */
  question: readonly string[] | undefined;
  private reading: Reading | undefined;

  constructor(
    private readonly tell: (prompt: Prompt) => void,
    private readonly asks = false,
  ) {}

  get name(): string {
    return this.asks
      ? "attended, so the OMS's books are as the tester read them out"
      : 'attended, so only the wire was checked, and not what the OMS believes';
  }

  ask(orders: readonly string[]): (() => Reading | undefined) | undefined {
    if (!this.asks) return undefined;
    [this.question, this.reading] = [orders, undefined];
    this.tell({ kind: 'do', text: 'Say what your OMS shows now.' });
    return () => this.reading;
  }

  answer(reading: Reading): void {
    [this.question, this.reading] = [undefined, reading];
  }

  showState(text: string): void {
    // Telling the person the right answer first would make the question pointless.
    if (!this.asks) this.show(text);
  }

  instruct(instruction: Instruction, _by?: SessionName, fields: Fields = new Map()): Promise<void> {
    const own = [...fields].map(([tag, value]) => (value === null ? `no tag ${tag}` : `${tag}=${value}`));
    this.tell({ kind: 'do', text: inWords(instruction) + (own.length > 0 ? ` Give it ${own.join(' and ')}.` : '') });
    return Promise.resolve();
  }

  controlSession(monitor: VenueMonitor): SessionControl {
    return new InstructedSession(this, monitor);
  }

  /** A new session costs a person time, and neither of these problems is about the session. */
  keepsSessionAfter({ rule }: Problem): boolean {
    return rule === 'terms' || rule === 'books';
  }

  show(text: string): void {
    this.tell({ kind: 'note', text });
  }

  checkAlive(): void {
    if (this.interruption) throw this.interruption;
  }

  stop(): Promise<void> {
    return Promise.resolve();
  }
}

/** Orders are named `case/key`, and a person needs only the key. */
const short = (order: string): string => `"${order.slice(order.lastIndexOf('/') + 1)}"`;

function inWords(instruction: Instruction): string {
  switch (instruction.op) {
    case 'connect': {
      const { host, port, senderCompId, targetCompId, heartBtInt, reset, exchange } = instruction;
      const how = exchange === undefined ? '' : ', as you would on a new day at the exchange';
      const numbers = reset ? `Start both sequences from 1${how}` : 'Keep your sequence numbers';
      return `Log on to ${host}:${port} as ${senderCompId}, with TargetCompID ${targetCompId} and HeartBtInt ${heartBtInt}. ${numbers}.`;
    }
    case 'disconnect':
      return 'Log out.';
    case 'restart':
      return 'Kill your OMS without letting it log out, and start it again.';
    case 'place':
      return `Send an order, called ${short(instruction.order)} here: ${orderInWords(instruction)}${instruction.account === undefined ? '' : `, for the account ${instruction.account}`}.`;
    case 'cancel':
      return `Cancel order ${short(instruction.order)}.`;
    case 'replace':
      return `Replace order ${short(instruction.order)}: ${instruction.qty} in all, at ${instruction.price}.`;
    case 'respond': {
      const { auction, side, qty, price, order } = instruction;
      const what = auction ? `auction ${auction.id}, which is for ${legsInWords(auction.legs)}` : 'the latest RFR';
      return `Answer ${what}: ${side} ${qty} at ${price}. It is called ${short(order)} here.`;
    }
  }
}

function legsInWords(legs: Auction['legs']): string {
  return `(${legs.map((leg) => `${leg.side} ${leg.ratio} ${leg.symbol}`).join(', ')})`;
}

function orderInWords({
  side,
  qty,
  symbol,
  legs,
  price,
  stopPrice,
  timeInForce,
  expireTime,
  aiq,
  mmtp,
  auction,
  peg,
  sweep,
}: RequestedOrder): string {
  const what = legs ? `of ${legsInWords(legs)}` : symbol;
  const parts = [
    `${side === 'sellShort' ? 'sell short' : side} ${qty} ${what} at ${price ?? 'market'}`,
    stopPrice && `stop ${stopPrice}`,
    timeInForce.toUpperCase() + (expireTime ? ` until ${expireTime} UTC` : ''),
    aiq && `AIQ ${aiq.modifier} at level ${aiq.level}${aiq.group ? ` ${aiq.group}` : ''}`,
    peg && `pegged to the ${peg.to} price${peg.offset ? ` plus ${peg.offset}` : ''}`,
    sweep && 'as an intermarket sweep',
    mmtp && 'MMTP',
    auction && 'asking for an auction',
  ];
  return parts.filter(Boolean).join(', ');
}
