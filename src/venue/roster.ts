import type { Dialect } from '../fix/dialect.js';
import { Client, type ClientProfile } from '../gateway/client.js';
import { Session } from '../session/session.js';
import { NAME } from '../settings/scalars.js';
import { sessionSchema, type Settings } from '../settings/schema.js';
import { loadDialect } from './dialects.js';

/** Who may log on: the sessions in the settings and, on an open venue, anyone else as a broker. */
export class Roster {
  /** By CompID. */
  readonly clients = new Map<string, Client>();

  private readonly dialects = new Map<string, Dialect>();

  constructor(
    private readonly settings: Settings,
    private readonly wallClock: () => number,
  ) {
    this.reset();
  }

  /** Throws an InputError. */
  async loadDialects(): Promise<void> {
    for (const { compId, dialect } of this.settings.sessions)
      if (dialect) this.dialects.set(compId, await loadDialect(dialect));
    for (const { session } of this.clients.values()) session.dialect = this.dialects.get(session.compId);
  }

  find(compId: string): Session | undefined {
    const known = this.clients.get(compId);
    if (known) return known.session;
    const admitted = this.settings.open && NAME.test(compId) && compId !== this.settings.compId;
    return admitted ? this.enrol(sessionSchema.parse({ compId })).session : undefined;
  }

  reset(): void {
    this.clients.clear();
    for (const profile of this.settings.sessions) this.enrol(profile);
    for (const { profile, session } of this.clients.values()) {
      for (const compId of new Set(profile.copies)) this.clients.get(compId)?.followers.push(session);
    }
  }

  private enrol(listed: ClientProfile): Client {
    // A script's or a test's venue has no TLS, whatever the settings say.
    const profile = this.settings.listen.tls ? listed : { ...listed, certificateName: undefined };
    const client = new Client(profile, new Session(profile, this.settings.compId, this.wallClock, this.settings.seed));
    client.session.dialect = this.dialects.get(profile.compId);
    this.clients.set(profile.compId, client);
    return client;
  }
}
