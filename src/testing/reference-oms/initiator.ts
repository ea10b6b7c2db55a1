import type { Socket } from 'node:net';
import type { HasDefect } from './defects.js';
import { FixSession, type Identity } from './session.js';
import type { Inbound } from './wire.js';

const TICK_MS = 50;

/** Keeps a FIX session logged on. It connects again whenever the line goes down, until it is told to log out. */
export class ReconnectingInitiator {
  readonly session: FixSession;
  private isWanted = true;
  /** The sequence numbers are reset at every attempt until the first one succeeds. */
  private hasLoggedOn = false;
  private readonly ticker = setInterval(() => this.tick(), TICK_MS);

  constructor(
    private readonly open: () => Socket,
    identity: Identity,
    private readonly has: HasDefect,
    onMessage: (message: Inbound) => void,
  ) {
    this.session = new FixSession(identity, has, (message) => {
      this.hasLoggedOn ||= this.session.isLoggedOn;
      onMessage(message);
    });
    this.tick();
  }

  logOn(): void {
    this.isWanted = true;
    this.tick();
  }

  logOut(): void {
    this.isWanted = false;
    this.session.logOut();
  }

  /** Drops the connection with no Logout, and stays away until `logOn`. */
  crash(): void {
    this.isWanted = false;
    this.session.disconnect();
    if (this.has('forgets-sequence-on-restart')) this.hasLoggedOn = false;
  }

  stop(): void {
    clearInterval(this.ticker);
    this.logOut();
    this.session.disconnect();
  }

  private tick(): void {
    const { session } = this;
    if (session.isConnected) return session.tick();
    if (!this.isWanted) return;
    session.attach(this.open());
    session.logOn(!this.hasLoggedOn || this.has('resets-on-reconnect'));
  }
}
