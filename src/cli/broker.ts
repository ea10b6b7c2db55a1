import { once } from 'node:events';
import type { AddressInfo, Server } from 'node:net';
import { createInterface } from 'node:readline';
import * as z from 'zod';
import { causeOf, InputError } from '../common/input-error.js';
import { suggest } from '../common/suggest.js';
import type { VersionName } from '../fix/dictionary/built-in.js';
import type { Exchange } from '../gateway/exchange/exchange.js';
import { voiceOf } from '../testing/certify/exchange/voice.js';
import { requests } from '../testing/driver-protocol.js';
import { Broker } from '../testing/reference-oms/broker.js';
import { DEFECTS, type HasDefect, HUB_DEFECTS, ON_CUSTOMER_SIDE } from '../testing/reference-oms/defects.js';
import { DriverFront } from '../testing/reference-oms/driver-front.js';
import type { VoiceFinder } from '../testing/reference-oms/voice.js';
import { loadExchange } from '../venue/settings/exchange-files.js';
import { ExchangeFinder } from '../venue/settings/session-exchanges.js';
import type { Address } from './arguments.js';

export interface BrokerFlags {
  readonly defect?: string;
  readonly listDefects?: boolean;
  readonly accept?: number;
  readonly venue?: Address;
  readonly fixVersion?: VersionName;
  readonly rest?: number;
  readonly exchange?: string;
}

const ALL_DEFECTS = { ...DEFECTS, ...HUB_DEFECTS };
const LOOPBACK = '127.0.0.1';
const HUB_IDENTITY = { senderCompId: 'BROKER1', targetCompId: 'VENUE', heartBtInt: 30 };
const voiceFor: VoiceFinder = (exchange, compId, defaults) => voiceOf(loadExchange(exchange), compId, defaults);

/** Runs the reference OMS behind one of its three front ends: a driver, a FIX hub or a REST API. */
export async function broker(flags: BrokerFlags): Promise<void> {
  const { defect, listDefects, accept, venue, fixVersion, rest } = flags;
  if (listDefects)
    return console.log(
      Object.entries(ALL_DEFECTS)
        .map(([name, what]) => `${name.padEnd(33)} ${what}`)
        .join('\n'),
    );
  const bare = defect?.replace(ON_CUSTOMER_SIDE, '');
  if (bare !== undefined && !Object.hasOwn(ALL_DEFECTS, bare))
    throw new InputError(`"${bare}" is not a defect. ${suggest(bare, Object.keys(ALL_DEFECTS))}`);
  if (defect !== undefined && !Object.hasOwn(DEFECTS, defect) && accept === undefined)
    throw new InputError(`Only a hub can have the defect ${defect}. Add --accept and --venue.`);
  if ((accept === undefined) !== (venue === undefined))
    throw new InputError('A hub needs both --accept PORT, for its customers, and --venue HOST:PORT.');
  const exchange = new ExchangeFinder().of(flags);
  if (exchange && (fixVersion ?? exchange.version) !== exchange.version)
    throw new InputError(`${exchange.name} speaks ${exchange.version}. Leave out --fix-version.`);
  const has: HasDefect = (each) => each === defect;
  const sessionHas: HasDefect = (each) => ON_CUSTOMER_SIDE + each === defect;
  if (accept !== undefined && venue) return serveHub([has, sessionHas], accept, venue, fixVersion, exchange);

  const oms = new Broker(has, undefined, voiceFor);
  const front = new DriverFront(oms, `fixvenue broker${defect ? ` --defect ${defect}` : ''}`, exchange?.id);
  if (rest === undefined) {
    await serveDriver(front);
    return oms.stop();
  }
  const { restServer } = await import('../testing/reference-oms/rest-front.js');
  console.log(`http://${LOOPBACK}:${await listen(restServer(front), rest)}`);
}

async function serveHub(
  [has, sessionHas]: readonly [HasDefect, HasDefect],
  port: number,
  venue: Address,
  fixVersion?: VersionName,
  exchange?: Exchange,
): Promise<void> {
  const { Hub } = await import('../testing/reference-oms/hub.js');
  // A hub that is started again must not repeat the ClOrdIDs of its last run.
  const oms = new Broker(has, `H${Date.now().toString(36)}-`, voiceFor);
  const hub = new Hub(oms, has, sessionHas);
  const stop = (): void => {
    hub.stop();
    oms.stop();
  };
  const actual = await listen(hub.server, port).catch((error: unknown) => {
    stop();
    throw error;
  });
  const targetCompId = exchange?.compId ?? HUB_IDENTITY.targetCompId;
  oms.connect({ ...venue, ...HUB_IDENTITY, targetCompId, fixVersion, exchange: exchange?.id }, true);
  console.log(`Taking orders on ${LOOPBACK}:${actual}, and routing them to ${venue.host}:${venue.port}.`);
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, stop);
}

async function listen(server: Server, port: number): Promise<number> {
  await once(server.listen(port, LOOPBACK), 'listening').catch((error: unknown) => {
    throw new InputError(`Cannot listen on ${LOOPBACK}:${port}: ${causeOf(error)}.`);
  });
  return (server.address() as AddressInfo).port;
}

/** Serves the driver protocol on standard input and output, until the input ends. */
async function serveDriver(front: DriverFront): Promise<void> {
  if (process.stdin.isTTY)
    console.error('This is a driver, and waits for JSON lines. Try: fixvenue certify --driver "fixvenue broker"');
  for await (const line of createInterface({ input: process.stdin })) {
    let id: unknown;
    try {
      const request: unknown = JSON.parse(line);
      ({ id } = z.looseObject({ id: z.int() }).parse(request));
      console.log(JSON.stringify({ id, ...front.serve(requests.parse(request)) }));
    } catch (error) {
      const text = error instanceof z.ZodError ? z.prettifyError(error) : (error as Error).message;
      console.log(JSON.stringify({ id, error: text }));
    }
  }
}
