import { createPrivateKey, X509Certificate } from 'node:crypto';
import net from 'node:net';
import tls from 'node:tls';
import { InputError } from '../../common/input-error.js';
import { readTextFile } from '../../common/text-file.js';
import { LOGON_WAIT_MS } from '../../fix/session/connection.js';
import type { Settings } from '../settings/schema.js';

/** The limit on connections that have not logged on. The number of sessions limits the others. */
const MAX_CONNECTIONS = 1000;

/** Called for a connection that ends before it is ready for FIX. */
export type OnRefused = (peer: string, why: string) => void;

export function peerOf({ remoteAddress, remotePort }: { remoteAddress?: string; remotePort?: number }): string {
  return `${remoteAddress ?? '?'}:${remotePort ?? '?'}`;
}

/**
 * Creates a plain or TLS server. `serve` is called for each connection once it is ready for FIX. Throws an InputError.
 */
export function createFixServer(
  files: Settings['listen']['tls'],
  refused: OnRefused,
  serve: (socket: net.Socket) => void,
): net.Server {
  const server = files ? createTlsServer(files, refused, serve) : net.createServer({ noDelay: true }, serve);
  server.maxConnections = MAX_CONNECTIONS;
  return server.on('drop', (peer) =>
    refused(peerOf(peer ?? {}), `${server.maxConnections} connections are open, which is the limit.`),
  );
}

function createTlsServer(
  files: NonNullable<Settings['listen']['tls']>,
  refused: OnRefused,
  serve: (socket: net.Socket) => void,
): net.Server {
  const [cert, certificate] = readPem(files.cert, 'certificate', (text) => new X509Certificate(text));
  const [key, privateKey] = readPem(files.key, 'private key without a passphrase', (key) =>
    createPrivateKey({ key, passphrase: '' }),
  );
  const [ca] =
    files.clientCa === undefined ? [] : readPem(files.clientCa, 'certificate', (text) => new X509Certificate(text));
  if (!certificate.checkPrivateKey(privateKey)) throw new InputError(`${files.key}: is not the key of ${files.cert}.`);
  const options = { cert, key, ca, requestCert: ca !== undefined, noDelay: true, handshakeTimeout: LOGON_WAIT_MS };
  try {
    return reportingHandshakes(tls.createServer(options, serve), refused);
  } catch (error) {
    const { reason, message } = error as Error & { reason?: string };
    throw new InputError(`${files.cert} and ${files.key} cannot be used for TLS: ${reason ?? message}.`);
  }
}

function reportingHandshakes(server: tls.Server, refused: OnRefused): tls.Server {
  // A closed socket no longer knows its address, so the address is saved when the connection arrives.
  const peers = new WeakMap<net.Socket, string>();
  server.on('connection', (raw: net.Socket) => peers.set(raw, peerOf(raw)));
  return server.on('tlsClientError', (error: Error & { reason?: string }, socket) => {
    // Node has no public API to get the TCP socket under a TLS socket.
    const raw = (socket as { _parent?: net.Socket })._parent;
    const why = (socket.authorizationError as Error | null)?.toString() ?? error.reason ?? error.message;
    refused((raw && peers.get(raw)) ?? peerOf(socket), `The TLS handshake failed: ${why}.`);
    socket.destroy();
  });
}

/** Reads and parses a PEM file. Node would accept most unusable files, and then fail every handshake. */
function readPem<Parsed>(file: string, what: string, parse: (text: string) => Parsed): [string, Parsed] {
  const text = readTextFile(file).replace(/^[ \t]+/gm, '');
  try {
    return [text, parse(text)];
  } catch {
    throw new InputError(`${file}: holds no PEM ${what}.`);
  }
}

/** The common name in a client's certificate. */
export function certificateNameOf(socket: net.Socket): string | undefined {
  const name =
    socket instanceof tls.TLSSocket && socket.authorized ? socket.getPeerCertificate().subject.CN : undefined;
  return typeof name === 'string' ? name : undefined;
}
