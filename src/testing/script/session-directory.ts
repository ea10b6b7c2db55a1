import type { VersionName } from '../../fix/dictionary/built-in.js';
import type { Exchange } from '../../gateway/exchange/exchange.js';
import { parseAsTyped } from '../../venue/settings/as-typed.js';
import { isBuiltInOrNone } from '../../venue/settings/exchange-files.js';
import { addedSessionSchema, type Settings } from '../../venue/settings/schema.js';
import { ExchangeFinder } from '../../venue/settings/session-exchanges.js';

/** What a client must know to talk to the acceptor as one session. */
export interface SessionDetails {
  readonly compId: string;
  readonly targetCompId: string;
  readonly version: VersionName;
  readonly password: string | undefined;
  readonly exchange: Exchange | undefined;
}

/** A running venue's sessions, by CompID. */
export type RunningSessions = ReadonlyMap<string, { readonly exchange: Exchange | undefined }>;

/** The acceptor's sessions, as far as a script knows them: those in the settings, and those that are added later. */
export class SessionDirectory {
  private readonly exchanges = new ExchangeFinder();
  private readonly added = new Map<string, { readonly exchange?: string }>();

  constructor(
    private readonly settings: Settings,
    private readonly running?: RunningSessions,
    /** The acceptor's CompID, if the user has given one in the place of those in the settings. */
    private readonly targetCompId?: string,
  ) {}

  /** `written` may differ from a CompID of the settings in letter case. */
  find(written: string): SessionDetails {
    const { settings } = this;
    const listed =
      settings.sessions.find(({ compId }) => compId === written) ??
      settings.sessions.find(({ compId }) => compId.toLowerCase() === written.toLowerCase());
    const compId = listed?.compId ?? written;
    const running = this.running?.get(compId);
    const exchange = running ? running.exchange : this.exchanges.of(settings, listed ?? this.added.get(compId));
    return {
      compId,
      targetCompId: this.targetCompId ?? exchange?.compId ?? settings.compId,
      version: exchange?.version ?? listed?.version ?? 'FIX.4.4',
      password: listed?.password,
      exchange,
    };
  }

  /** Takes note of a call of the control API, if it adds a session. */
  noteCall(method: string, path: string, body: unknown): void {
    if (method !== 'POST' || path !== '/api/sessions') return;
    const result = parseAsTyped(addedSessionSchema, body);
    if (!('value' in result)) return;
    const { compId, exchange } = result.value;
    if (exchange !== undefined && isBuiltInOrNone(exchange)) this.added.set(compId, { exchange });
  }
}
