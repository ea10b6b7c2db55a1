import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../../common/input-error.js';
import { toWire } from '../../../common/text.js';
import type { Pair } from '../../../fix/codec/pairs.js';
import { type Endpoint, loadTls } from '../../script/endpoint.js';
import { SessionMonitor } from '../checks/session-monitor.js';
import type { SessionName } from '../checks/side.js';
import type { VenueMonitor } from '../checks/venue-monitor.js';
import { type Fields, tagOf } from '../directives.js';
import {
  type Instruction,
  InstructionError,
  type Oms,
  type OrderInstruction,
  type SessionControl,
  Unsupported,
} from '../oms/oms.js';
import { FollowedSession } from '../oms/session-control.js';
import { accountsOf, type CustomerProfile, type Profile } from '../profile.js';
import { Customer } from './customer.js';
import { CustomerBook } from './customer-book.js';
import { CustomerLine } from './customer-line.js';
import type { CustomerRequest, CustomerView } from './customer-view.js';

const LOGOUT_WAIT_MS = 1000;
/** The form of a ClOrdID from any run. An OMS may still report on the orders of an earlier one. */
const OWN_ID = /^C[0-9A-Z]{8,9}-/;
const PREFIXES: Partial<Record<SessionName, string>> = {
  customer: "On the customer's session: ",
  secondCustomer: "On the second customer's session: ",
};

/**
 * Operates an OMS as its customers would: over the OMS's own FIX port. What the OMS reports on those sessions is taken
 * as its books.
 */
export class FixCustomer implements Oms {
  readonly method = "through the OMS's FIX port for customers";
  readonly whyLost = "the customer's session failed";
  readonly keepsOwnSession = true;
  readonly needsDriverFor = ['driver', 'heartbeats', 'restart', 'respond', 'positions'] as const;
  readonly name: string;
  readonly supports = undefined;
  private readonly address: string;
  /** Filled once the venue is listening. */
  readonly customers = new Map<SessionName, Customer>();
  private readonly lines = new Map<SessionName, { profile: CustomerProfile; line: CustomerLine; fields: Pair[] }>();
  private readonly byName = new Map<string, { readonly view: CustomerView; readonly customer: Customer }>();
  /** An OMS may remember the ClOrdIDs of an earlier run. */
  private readonly idPrefix = `C${Date.now().toString(36).toUpperCase()}`;
  private lastId = 0;

  /** Throws an InputError if one of the profile's customers cannot be used. */
  constructor(
    { host, port }: Endpoint,
    private readonly profile: Profile,
    private readonly tell: (text: string) => void,
  ) {
    this.name = profile.customer.targetCompId;
    this.address = `${host}:${port}`;
    for (const name of ['customer', 'secondCustomer'] as const) {
      const own: CustomerProfile | undefined = profile[name];
      if (!own) continue;
      const fields = fieldsOf(profile, own, name);
      const line = new CustomerLine({ host, port: own.port ?? port, tls: own.tls && loadTls(own.tls) }, own);
      this.lines.set(name, { profile: own, line, fields });
    }
  }

  controlSession(venueMonitor: VenueMonitor): SessionControl {
    for (const [name, { profile, line, fields }] of this.lines) {
      const monitor = new SessionMonitor(venueMonitor.watch, {
        us: 'customer',
        prefix: PREFIXES[name] ?? '',
        party: line.party,
        lanes: { session: profile.compId, peer: this.profile.compId },
        turn: (work) => line.turn(work),
      });
      const whoseIs = (clOrdId: string): string | undefined => this.whoseIs(clOrdId, venueMonitor);
      const book = new CustomerBook({ accounts: accountsOf(this.profile), whoseIs, report: monitor.report });
      const nextClOrdId = (): string => `${this.idPrefix}-${++this.lastId}`;
      line.party.logoutWaitMs = venueMonitor.client.logoutWaitMs;
      this.customers.set(name, new Customer(line, monitor, book, { fields, version: profile.version, nextClOrdId }));
    }
    return new FollowedSession(venueMonitor);
  }

  awaitStart(port: number): void {
    const { host, compId, venueCompId } = this.profile;
    this.tell(
      `Waiting for the OMS at ${this.address}. It must route to ${host}:${port}, as ${compId} to ${venueCompId}.`,
    );
  }

  instruct(instruction: Instruction, by: SessionName = 'customer', fields: Fields = new Map()): Promise<void> {
    if (!('order' in instruction) || instruction.op === 'respond') throw new Unsupported('it needs a driver');
    const known = instruction.op === 'place' ? undefined : this.find(instruction.order);
    const customer = known?.customer ?? this.customer(by);
    const { view } = customer.send(instruction, known?.view, fields, false);
    if (view) this.byName.set(instruction.order, { view, customer });
    return Promise.resolve();
  }

  /** Sends a request that the OMS ought to refuse. It may name another customer's order. */
  sendBad(instruction: OrderInstruction, by: SessionName, fields: Fields): CustomerRequest {
    const view = instruction.op === 'place' ? undefined : this.find(instruction.order).view;
    return this.customer(by).send(instruction, view, fields, true);
  }

  /** The first customer stands in where a case names none. */
  private customer(name: SessionName): Customer {
    const customer = this.customers.get(name === 'venue' ? 'customer' : name);
    if (!customer) throw new Unsupported('the profile names no second customer');
    return customer;
  }

  readonly books: Oms['books'] = {
    status: (order) => Promise.resolve(this.find(order).view.state),
    positions: () => Promise.resolve({}),
  };

  whyRejected(order: string): string | undefined {
    return this.find(order).view.rejectText;
  }

  find(name: string): { readonly view: CustomerView; readonly customer: Customer } {
    const found = this.byName.get(name);
    if (!found) throw new InstructionError(`The customer has no order ${name}.`);
    return found;
  }

  checkAlive(): void {
    // A customer that cannot log on fails the step that needs it.
  }

  async stop(): Promise<void> {
    const lines = [...this.lines.values()].map(({ line }) => line);
    for (const line of lines) line.turn(() => line.party.protocol?.logout(undefined));
    const deadline = performance.now() + LOGOUT_WAIT_MS;
    while (lines.some((line) => line.isConnected) && performance.now() < deadline) await sleep(5);
    for (const line of lines) line.stop();
  }

  private whoseIs(clOrdId: string, venueMonitor: VenueMonitor): string | undefined {
    if ([...this.customers.values()].some(({ book }) => book.has(clOrdId))) return "is another customer's";
    if (venueMonitor.hasSeen(clOrdId)) return "is the OMS's own ID at the venue";
    return OWN_ID.test(clOrdId) && !clOrdId.startsWith(this.idPrefix) ? undefined : 'the customer never sent';
  }
}

function fieldsOf({ account, capacity }: Profile, { version, fields }: CustomerProfile, key: string): Pair[] {
  const given = {
    ...(account !== undefined && { Account: account }),
    ...(capacity !== undefined && { [version === 'FIX.4.2' ? 'Rule80A' : 'OrderCapacity']: capacity }),
    ...fields,
  };
  const pairs = Object.entries(given).map(([name, value]): Pair => {
    const tag = tagOf(name);
    if (tag === undefined)
      throw new InputError(`The profile's ${key}.fields has "${name}", which is neither a tag number nor a FIX field.`);
    return [tag, toWire(value)];
  });
  return [...new Map(pairs)];
}
