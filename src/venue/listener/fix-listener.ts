import { once } from 'node:events';
import type net from 'node:net';
import type { Acceptor } from '../../fix/session/acceptor.js';
import type { Transport } from '../../fix/session/link.js';
import type { Settings } from '../settings/schema.js';
import { certificateNameOf, createFixServer, peerOf, type OnRefused } from './fix-server.js';

/** How long a closing connection may take to read its last bytes. */
const LINGER_MS = 2000;
/** A client is disconnected if this much data is waiting for it to read. */
const MAX_BACKLOG_BYTES = 256 * 1_048_576;
/**
 * A large read is handled in parts, so that the client can read the first replies while the venue prepares the rest.
 */
const TURN_BYTES = 16_384;

/** The client's end of a connection that has no socket. Each call runs a turn, so neither may be made during one. */
export interface LocalConnection {
  send(bytes: Buffer): void;
  close(): void;
}

/** Listens on the FIX port, and passes bytes between the sockets and the acceptor. */
export class FixListener {
  private readonly server: net.Server;
  /** Every connection, including those still in the TLS handshake. */
  private readonly raw = new Set<net.Socket>();

  /** The connections that are ready for FIX, keyed by the client's address and port. */
  private readonly sockets = new Map<string, net.Socket>();

  constructor(
    private readonly acceptor: Acceptor,
    /** Runs one piece of work on the venue, and sends the resulting messages. */
    private readonly turn: (work: () => void) => void,
    tls: Settings['listen']['tls'],
    refused: OnRefused,
  ) {
    this.server = createFixServer(tls, refused, (socket) => this.serve(socket));
    this.server.on('connection', (socket) => this.raw.add(socket.on('close', () => this.raw.delete(socket))));
  }

  /** Resolves to the port number. */
  async listen(host: string, port: number): Promise<number> {
    await once(this.server.listen(port, host), 'listening');
    return (this.server.address() as net.AddressInfo).port;
  }

  connectLocally(transport: Transport): LocalConnection {
    const connection = this.acceptor.open(transport);
    return {
      send: (bytes) => this.turn(() => connection.receive(bytes)),
      close: () => this.turn(() => this.acceptor.closed(connection, 'disconnected')),
    };
  }

  socketFrom(clientPort: number | undefined): net.Socket | undefined {
    return [...this.sockets].findLast(([peer]) => peer.endsWith(`:${clientPort ?? ''}`))?.[1];
  }

  /** Stops accepting connections, and resolves once every connection has ended. */
  async close(): Promise<void> {
    for (const socket of this.raw) if (!this.sockets.has(peerOf(socket))) socket.destroy();
    await new Promise((resolve) => this.server.close(resolve));
  }

  /** Drops every connection immediately, without a Logout. */
  cutAll(): void {
    for (const socket of this.raw) socket.destroy();
  }

  private serve(socket: net.Socket): void {
    const peer = peerOf(socket);
    this.sockets.set(peer, socket);
    socket.on('close', () => this.sockets.get(peer) === socket && this.sockets.delete(peer));
    let how = 'disconnected';
    const connection = this.acceptor.open({
      peer,
      certificateName: certificateNameOf(socket),
      backlog: () => socket.writableLength,
      write: (bytes) => {
        if (socket.writableLength > MAX_BACKLOG_BYTES) socket.destroy(new Error('it stopped reading'));
        else if (socket.writable) socket.write(bytes);
        return socket.writableLength === 0;
      },
      close: () => {
        socket.end();
        setTimeout(() => socket.destroy(), LINGER_MS).unref();
      },
    });
    const gone = (): void => this.turn(() => this.acceptor.closed(connection, how));
    let isCounted = true;
    socket.on('data', (chunk: Buffer) => {
      for (let at = 0; at < chunk.length; at += TURN_BYTES)
        this.turn(() => connection.receive(chunk.length > TURN_BYTES ? chunk.subarray(at, at + TURN_BYTES) : chunk));
      if (!isCounted || !connection.hasLoggedOn) return;
      // A connection that has logged on does not count towards the limit.
      isCounted = false;
      this.server.maxConnections++;
      socket.on('close', () => this.server.maxConnections--);
    });
    socket.on('error', (error) => (how = `was disconnected: ${error.message}`));
    // The session is freed at 'end', without waiting for 'close', so that the client can reconnect immediately.
    socket.on('end', gone).on('close', gone);
  }
}
