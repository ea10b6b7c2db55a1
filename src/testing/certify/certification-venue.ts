import { once } from 'node:events';
import net from 'node:net';
import { causeOf, InputError } from '../../common/input-error.js';
import type { Cause, Refusal } from '../../fix/dictionary/violation.js';
import { createFixServer } from '../../venue/listener/fix-server.js';
import { checkSettings } from '../../venue/settings/load.js';
import { Venue } from '../../venue/venue.js';
import { Instruments } from './instruments.js';
import type { Profile } from './profile.js';

const LOOPBACK = '127.0.0.1';
const MAX_WARNINGS = 100;

/** The venue that a certification runs on. */
export class CertificationVenue {
  readonly venue: Venue;
  readonly settings: object;
  /** The venue's latest warnings. */
  readonly warnings: Refusal[] = [];
  /** The port that the OMS connects to. */
  port = 0;
  /** With TLS, the OMS connects through this. The venue's own port stays plain, for the cases' other sessions. */
  private readonly tlsServer: net.Server | undefined;
  private readonly tlsSockets = new Set<net.Socket>();

  /** Throws an InputError for invalid settings. */
  constructor(
    private readonly profile: Profile,
    private readonly fixPort: number,
    seed: number,
    { responds, hasUniqueIds }: { readonly responds: boolean; readonly hasUniqueIds: boolean },
  ) {
    const { compId, password, unknownTags, version, dialect, style, host, tls, exchange, defaults } = profile;
    const instruments = new Instruments(profile);
    const maker = { role: 'marketMaker', appointments: [instruments.underlying] };
    // SIBLING shares the OMS's member, MPID and acronym. OTHER shares none of them.
    const firm = { ...maker, member: 'FIRM', mpid: 'FIRM', acronyms: ['OMS'] };
    this.settings = {
      compId: profile.venueCompId,
      listen: tls ? { host: LOOPBACK, fixPort: 0 } : { host, fixPort },
      clock: 'manual',
      seed,
      sessions: [
        {
          ...firm,
          compId,
          password,
          unknownTags,
          version,
          dialect,
          style,
          rfr: responds,
          exchange: exchange?.id,
          defaults,
        },
        { ...firm, compId: 'SIBLING', rfr: false },
        { ...maker, compId: 'OTHER', rfr: true },
      ],
      ...instruments.listings(),
    };
    const warn = (text: string, cause?: Cause): void => {
      if (this.warnings.push({ text, cause }) > MAX_WARNINGS) this.warnings.shift();
    };
    this.venue = new Venue(
      checkSettings(this.settings),
      { info: () => undefined, warn, error: warn },
      { hasUniqueIds },
    );
    this.tlsServer =
      tls &&
      createFixServer(
        tls,
        (_, text) => warn(text),
        (socket) => this.relay(socket),
      );
  }

  async listen(): Promise<void> {
    const { tlsServer, profile, fixPort } = this;
    this.port = await this.venue.listen();
    if (!tlsServer) return;
    await once(tlsServer.listen(fixPort, profile.host), 'listening').catch((error: unknown) => {
      throw new InputError(`Cannot listen for FIX on ${profile.host}:${fixPort}: ${causeOf(error)}.`);
    });
    this.port = (tlsServer.address() as net.AddressInfo).port;
  }

  async stop(): Promise<void> {
    this.tlsServer?.close();
    await this.venue.stop();
    for (const socket of this.tlsSockets) socket.destroy();
  }

  private relay(outer: net.Socket): void {
    const inner = net.connect({ host: LOOPBACK, port: this.venue.fixPort, noDelay: true });
    this.tlsSockets.add(outer);
    outer.pipe(inner).pipe(outer);
    for (const socket of [outer, inner]) socket.on('error', () => outer.destroy());
    outer.on('close', () => {
      this.tlsSockets.delete(outer);
      inner.destroy();
    });
  }
}
