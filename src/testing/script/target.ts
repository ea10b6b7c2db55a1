import type { Socket } from 'node:net';
import { setImmediate } from 'node:timers/promises';
import { causeOf } from '../../common/input-error.js';
import { callRoute, type Answer } from '../../venue/control/routes.js';
import type { VenueServices } from '../../venue/services.js';
import type { Settings } from '../../venue/settings/schema.js';
import type { Endpoint } from './endpoint.js';
import type { RunningSessions } from './session-directory.js';

/** The acceptor that a script talks to. */
export interface Target extends Endpoint {
  /** The acceptor's CompID, and the CompIDs and passwords of its sessions, as far as they are known. */
  readonly settings: Settings;
  /** The acceptor's CompID, if the user has given it. It comes before those of the settings and the exchanges. */
  readonly compId?: string;
  readonly clients?: RunningSessions;
  readonly marketTime: () => number;
  /** Refreshes `marketTime` from a remote venue's control API. */
  readonly readClock?: () => Promise<void>;
  /** Calls the control API. `isRead` says whether the caller needs the answer. Undefined when the acceptor has no API. */
  readonly call: ((method: string, path: string, body: unknown, isRead: boolean) => Promise<Answer>) | undefined;
  /**
   * Resolves once no bytes are in flight in either direction. Undefined for a remote acceptor, where that cannot be
   * known.
   */
  readonly settle: ((sockets: readonly Socket[], timeoutMs: number) => Promise<void>) | undefined;
}

export type OwnTarget = Target & { readonly call: NonNullable<Target['call']> };

/**
 * Targets a venue in this process. Comparing the byte counts at both ends of each socket shows when a step has
 * finished, so a script's events always happen in the same order.
 */
export function ownTarget(
  venue: VenueServices & { socketFrom(clientPort: number | undefined): Socket | undefined },
  port: number,
): OwnTarget {
  const isQuiet = (socket: Socket): boolean => {
    const venueSocket = venue.socketFrom(socket.localPort);
    return (
      socket.destroyed ||
      (venueSocket?.writableEnded === false &&
        venueSocket.bytesRead === socket.bytesWritten &&
        venueSocket.bytesWritten === socket.bytesRead)
    );
  };
  return {
    host: venue.settings.listen.host,
    port,
    settings: venue.settings,
    clients: venue.clients,
    marketTime: () => venue.market.now,
    call: (method, path, body, isRead) => Promise.resolve(callRoute(venue, method, path, body, isRead)),
    settle: async (sockets, timeoutMs) => {
      const deadline = performance.now() + timeoutMs;
      while (!sockets.every(isQuiet) && performance.now() < deadline) await setImmediate();
    },
  };
}

const CONTROL_TIMEOUT_MS = 10_000;

/** Targets any FIX acceptor. If the acceptor is a fixvenue, `control` may give the address of its control API. */
export function remoteTarget({ host, port, tls }: Endpoint, settings: Settings, control: URL | undefined): Target {
  const token = process.env.FIXVENUE_TOKEN;
  const call = async (method: string, path: string, body: unknown): Promise<Answer> => {
    try {
      const response = await fetch(new URL(path, control), {
        method,
        headers: token ? { authorization: `Bearer ${token}` } : {},
        body: body === undefined ? undefined : JSON.stringify(body),
        signal: AbortSignal.timeout(CONTROL_TIMEOUT_MS),
      });
      return { status: response.status, body: await response.json() };
    } catch (error) {
      return {
        status: 0,
        body: { error: `${control?.origin ?? ''} gave no answer: ${causeOf((error as Error).cause ?? error)}.` },
      };
    }
  };
  let remoteTime = NaN;
  const readClock = async (): Promise<void> => {
    const { body } = await call('GET', '/api/clock', undefined);
    remoteTime = Date.parse(String((body as { now?: unknown } | null)?.now));
  };
  const marketTime = (): number => (Number.isNaN(remoteTime) ? Date.now() : remoteTime);
  return {
    host,
    port,
    tls,
    settings,
    marketTime,
    readClock: control && readClock,
    call: control && call,
    settle: undefined,
  };
}
