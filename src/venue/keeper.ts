import type { Step } from '../back-office/blotter.js';
import type { DayFact } from '../back-office/fees.js';
import type { Observation } from '../back-office/surveillance.js';
import type { EngineFact, OrderFact } from '../engine/facts.js';
import { refusalOf } from '../engine/refusal.js';
import { Restoration } from '../engine/restoration.js';
import type { Participant, Terms } from '../engine/terms.js';
import type { Client } from '../gateway/client.js';
import type { WireIds } from '../gateway/ids.js';
import { Ticket, type TicketFact } from '../gateway/ticket.js';
import { InputError } from '../settings/input-error.js';
import type { Journal } from '../store/journal.js';
import type { Roster } from './roster.js';
import type { RunningMarket, TimeFact } from './running-market.js';
import { restoreSession, SessionFacts, type SessionFact } from './session-facts.js';

interface VenueFact extends TimeFact {
  readonly compId: string;
  readonly idPrefix: string;
  readonly reports: number;
}

/** Version 1 of the store is these, with all the types that they hold. A change to any needs a migration. */
type Fact =
  | EngineFact
  | SessionFact
  | readonly ['venue', VenueFact]
  | readonly ['step', Step]
  | readonly ['observation', Observation]
  | readonly ['feeDay', DayFact];

/** Keeps a venue's state in a journal. It stores outcomes, so no rule runs again at a restart. */
export class Keeper {
  /** Undefined for a new store. */
  restored: VenueFact | undefined;
  private readonly sessions = new SessionFacts();
  private readonly participants = new Map<string, Participant>();
  private readonly quoteTickets = new Map<string, Ticket>();
  private kept: RunningMarket['records'];
  private steps = 0;
  private observations = 0;
  private jumps = 0;

  /** Restores what the journal holds, and claims it. Throws an InputError. */
  constructor(
    private readonly journal: Journal,
    private readonly compId: string,
    private readonly market: RunningMarket,
    private readonly roster: Roster,
  ) {
    this.kept = market.records;
    this.restore();
    journal.claim();
    for (const client of roster.clients.values()) this.sessions.mark(client);
  }

  /** Writes what has changed. Throws an InputError if it cannot. */
  save(ids: WireIds): void {
    const { journal, market, sessions } = this;
    const clients = [...this.roster.clients.values()];
    if (journal.needsSnapshot || market.records !== this.kept) return journal.snapshot(this.facts(ids, clients, true));
    const changed = clients.filter((client) => sessions.hasChanged(client));
    if (changed.length > 0 || market.records.engine.recorder.hasChanged || market.clock.jumps !== this.jumps)
      journal.append(this.facts(ids, changed, false));
  }

  close(): void {
    this.journal.close();
  }

  private *facts(ids: WireIds, clients: readonly Client[], all: boolean): Generator<Fact> {
    const { market, compId } = this;
    const { engine, blotter, surveillance, fees } = (this.kept = market.records);
    yield ['venue', { compId, idPrefix: ids.prefix, reports: ids.reports, ...market.time }];
    for (const client of clients) yield* this.sessions.facts(client, all);
    yield* engine.recorder.facts(all);
    for (let row = all ? 0 : this.steps; row < blotter.length; row++) yield ['step', blotter.stepAt(row)];
    for (const each of surveillance.observations.slice(all ? 0 : this.observations)) yield ['observation', each];
    for (const day of fees?.facts(all) ?? []) yield ['feeDay', day];
    this.markHistory();
  }

  /** Counts the history and the clock's moves so far as stored. */
  private markHistory(): void {
    const { records, clock } = this.market;
    this.steps = records.blotter.length;
    this.observations = records.surveillance.observations.length;
    this.jumps = clock.jumps;
  }

  private restore(): void {
    const { journal, market } = this;
    const { engine, blotter, surveillance, fees } = market.records;
    const restoration = new Restoration();
    let compId = '';
    let client: Client | undefined;
    journal.read((stored) => {
      const fact = stored as Fact;
      switch (fact[0]) {
        case 'venue':
          if (!this.restored) fees?.forget();
          return void (this.restored = fact[1]);
        case 'step':
          return blotter.restore(fact[1]);
        case 'observation':
          return surveillance.note(fact[1]);
        case 'feeDay':
          return fees?.restore(fact[1]);
        case 'order':
          return restoration.add(['order', this.revive(fact[1])]);
        case 'market':
        case 'book':
        case 'alarm':
          return restoration.add(fact);
        case 'session':
          compId = fact[1].compId;
          client = this.clientOf(compId);
          return client && restoreSession(client, fact);
        default:
          if (client) return restoreSession(client, fact);
          // A session that never spoke may go from the settings.
          if (fact[0] !== 'sequence' || fact[1][1] > 1) throw this.misfit(`the session ${compId}`);
      }
    });
    const { restored } = this;
    if (restored && restored.compId !== this.compId) throw this.misfit(`the venue CompID ${restored.compId}`);
    const refusal = refusalOf(() => engine.restore(restoration));
    if (refusal) throw this.misfit(`an order that ${refusal.message.replace(/(, which|, but|\. The) .*|\.$/, '')}`);
    if (restored) market.time = restored;
    this.markHistory();
    this.quoteTickets.clear();
  }

  /** Ties an order to its session again. */
  private revive(order: OrderFact): OrderFact {
    const { terms, pending } = order;
    return {
      ...order,
      terms: terms && this.reviveTerms(terms),
      pending: pending?.kind === 'replace' ? { kind: 'replace', terms: this.reviveTerms(pending.terms) } : pending,
    };
  }

  private reviveTerms(terms: Terms): Terms {
    const key = JSON.stringify(terms.participant);
    const participant = this.participants.get(key) ?? terms.participant;
    this.participants.set(key, participant);
    const stored = terms.memo as TicketFact | undefined;
    if (!stored) return { ...terms, participant };
    const client = this.clientOf(participant.login);
    if (!client) throw this.misfit(`the session ${participant.login}`);
    let memo = new Ticket(client, stored.spelling, stored.side, stored.route, stored.echo, stored.parties);
    if (terms.instructions.quote) {
      // The two sides of a quote share one.
      const quoteKey = JSON.stringify([participant.login, terms.clOrdId, stored]);
      memo = this.quoteTickets.get(quoteKey) ?? memo;
      this.quoteTickets.set(quoteKey, memo);
    }
    return { ...terms, participant, memo };
  }

  private clientOf(compId: string): Client | undefined {
    return this.roster.find(compId) && this.roster.clients.get(compId);
  }

  private misfit(what: string): InputError {
    return new InputError(
      `${this.journal.file}: the store holds ${what}, which the settings do not have. Put it back, or name a new folder. Nothing was changed.`,
    );
  }
}
