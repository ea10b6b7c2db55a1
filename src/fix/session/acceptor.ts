import { MessageParser } from '../codec/parser.js';
import { Connection } from './connection.js';
import type { SessionHost } from './host.js';
import type { Link, Transport } from './link.js';
import { Sleepers } from './sleepers.js';

/** Manages all connections on the FIX port. Output is buffered, and nothing is written to a socket until flush(). */
export class Acceptor {
  private readonly connections = new Set<Connection>();
  /** A tick visits only the connections that have been active, or have a timer that is nearly due. */
  private readonly sleepers = new Sleepers<Connection>();
  private readonly parser = new MessageParser();
  private readonly unflushed: Link[] = [];

  constructor(private readonly host: SessionHost) {}

  open(transport: Transport): Connection {
    const connection: Connection = new Connection(this.host, transport, this.parser, this.unflushed, () => {
      if (this.connections.has(connection)) this.sleepers.wake(connection);
    });
    this.connections.add(connection);
    this.sleepers.wake(connection);
    return connection;
  }

  closed(connection: Connection, how: string): void {
    connection.onSocketClosed(how);
    this.connections.delete(connection);
    this.sleepers.remove(connection);
  }

  /** Sends the heartbeats that are due, and checks for time-outs. */
  tick(): void {
    const { sleepers } = this;
    sleepers.wakeDue(this.host.wallClock());
    for (const connection of sleepers.awake) {
      connection.tick();
      sleepers.sleep(connection, connection.idleUntil);
    }
  }

  /** Without `keepsSessions`, each session leaves its connection at once, so that the caller can reset it. */
  logoutAll(text: string, keepsSessions: boolean): void {
    for (const connection of this.connections) connection.logout(text, keepsSessions);
  }

  flush(beforeWriting?: () => void): void {
    for (const link of this.unflushed) link.finishCut();
    beforeWriting?.();
    for (const link of this.unflushed) link.flush();
    this.unflushed.length = 0;
  }
}
