import http from 'node:http';
import { text } from 'node:stream/consumers';
import { requests } from '../driver-protocol.js';
import type { DriverFront } from './driver-front.js';

/** The driver request that each route stands for. */
const ROUTES: Partial<Record<string, string>> = {
  'POST /session': 'connect',
  'DELETE /session': 'disconnect',
  'PUT /orders': 'place',
  'PATCH /orders': 'replace',
  'DELETE /orders': 'cancel',
  'GET /orders': 'status',
  'GET /positions': 'positions',
};

/** A REST front end for the reference OMS. The driver skeletons talk to it until they are adapted to a real OMS. */
export function restServer(front: DriverFront): http.Server {
  const answer = async (request: http.IncomingMessage): Promise<object> => {
    const [, resource = '', name = ''] = (request.url ?? '').split('/');
    const op = ROUTES[`${request.method ?? ''} /${resource}`];
    // A web page must not be able to make the OMS connect somewhere.
    if (op === undefined || request.headers.origin !== undefined) throw new Error('There is no such route.');
    const body: unknown = JSON.parse((await text(request)) || '{}');
    return front.serve(requests.parse({ ...(body as object), op, order: decodeURIComponent(name) }));
  };
  return http.createServer((request, response) => {
    const send = (status: number, body: object): void =>
      void response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
    answer(request).then(
      (body) => send(200, body),
      (error: unknown) => send(400, { error: (error as Error).message }),
    );
  });
}
