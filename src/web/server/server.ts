import type { AddressInfo } from 'node:net';
import fastify from 'fastify';
import { causeOf, InputError } from '../../common/input-error.js';
import { VERSION } from '../../common/package-files.js';
import { shorten } from '../../common/shorten.js';
import { HttpError, type Params } from '../../venue/control/route.js';
import { answerToError, notFound, OPENAPI_PATH, ROUTES } from '../../venue/control/routes.js';
import type { VenueServices } from '../../venue/services.js';
import { denial } from './access.js';
import { MAX_BODY_BYTES, parseBody } from './body.js';
import { CertificationRoutes } from './certification-routes.js';
import { CONSOLE_FILES, serveConsole } from './console-files.js';
import { downloads } from './downloads.js';
import type { Document, Endpoint } from './endpoint.js';
import { metrics } from './metrics.js';
import { openApiDocument } from './openapi.js';
import { ordersCsv } from './orders-csv.js';
import { WorkbenchRoutes } from './workbench-routes.js';

export interface ControlServer {
  readonly port: number;
  stop(): Promise<void>;
}

/** An error may quote a pasted script, which can be as long as the body. */
const MAX_ERROR_LENGTH = 8000;
/** The paths that need no token. A container's health check cannot send one. */
const OPEN_PATHS: readonly string[] = ['/api/health', ...CONSOLE_FILES.keys()];

export async function startControlServer(venue: VenueServices, token?: string): Promise<ControlServer> {
  const { host, httpPort } = venue.settings.listen;
  const app = fastify({
    bodyLimit: MAX_BODY_BYTES,
    forceCloseConnections: true,
    routerOptions: { maxParamLength: 2048 },
  });
  // The media type is ignored, because `curl -d` sends JSON as a form.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) => done(null, body));
  app.addHook('onRequest', ({ headers, routeOptions }, reply, done) => {
    void reply.header('x-content-type-options', 'nosniff').header('cache-control', 'no-store');
    done(denial(headers, host, OPEN_PATHS.includes(routeOptions.url ?? '') ? undefined : token));
  });

  const { debug } = venue.log;
  if (debug)
    app.addHook('onResponse', ({ method, url }, { statusCode }, done) => {
      debug(`API: ${method} ${url} got ${statusCode}`);
      done();
    });

  const certification = new CertificationRoutes(venue);
  const workbench = new WorkbenchRoutes(venue);
  const endpoints = [
    ...ROUTES.map((route): Endpoint => ({ ...route, answer: (input, params) => route.answer(venue, params, input) })),
    ...downloads(venue),
    ordersCsv(venue),
    ...certification.endpoints,
    ...workbench.endpoints,
    metrics(venue),
  ];
  for (const { method, path, answer, produces } of endpoints) {
    app.route({
      method,
      url: path,
      handler: async ({ params, query, body, headers }, reply) => {
        const result = await answer(
          method === 'GET' ? query : parseBody(body, headers['content-type']),
          params as Params,
        );
        if (produces === undefined) return result;
        const { body: content, file } = result as Document;
        if (file !== undefined) void reply.header('content-disposition', `attachment; filename="${file}"`);
        return reply.type(produces).send(content);
      },
    });
  }
  app.get(OPENAPI_PATH, () => openApiDocument(endpoints, VERSION));
  serveConsole(app);
  app.setNotFoundHandler(({ method, url }) => {
    throw notFound(method, url);
  });
  app.setErrorHandler((error: Error, _request, reply) => {
    const isTooLarge = 'code' in error && error.code === 'FST_ERR_CTP_BODY_TOO_LARGE';
    error.message = shorten(error.message, MAX_ERROR_LENGTH);
    const { status, body } = answerToError(
      isTooLarge ? new HttpError(413, 'The body is over the limit of 1 MiB.') : error,
    );
    return reply.code(status).send(body);
  });

  await app.listen({ host, port: httpPort }).catch((error: unknown) => {
    throw new InputError(
      `Cannot listen for HTTP on ${host}:${httpPort}: ${causeOf(error)}. Try --http-port 0 for a free one.`,
    );
  });
  return {
    port: (app.server.address() as AddressInfo).port,
    stop: async () => {
      workbench.close();
      await app.close();
      await certification.close();
    },
  };
}
