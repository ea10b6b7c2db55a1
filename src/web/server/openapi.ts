import { readFileSync } from 'node:fs';
import * as z from 'zod';
import { ANSWER_SCHEMAS_FILE } from '../../common/package-files.js';
import type { Endpoint } from './endpoint.js';

const json = (schema: unknown): unknown => ({ 'application/json': { schema } });

const REFUSED = {
  description: 'Refused',
  content: json({ type: 'object', properties: { error: { type: 'string' } }, required: ['error'] }),
};

/** The JSON Schema that the build makes from the type `Answers`. */
function readAnswers(): { properties: Record<string, unknown>; definitions: object } {
  const text = readFileSync(ANSWER_SCHEMAS_FILE, 'utf8');
  return JSON.parse(text.replaceAll('#/definitions/', '#/components/schemas/')) as ReturnType<typeof readAnswers>;
}

export function openApiDocument(routes: readonly Endpoint[], version: string): unknown {
  const paths: Record<string, Record<string, unknown>> = {};
  const { properties: answers, definitions: schemas } = readAnswers();
  for (const { method, path, summary, input, produces } of routes) {
    const schema = z.toJSONSchema(input, { io: 'input' });
    const fields = Object.entries(schema.properties ?? {});
    const answer = answers[`${method} ${path}`] ?? answers[path] ?? answers[path.replace(/[^/]+$/, '*')];
    const inPath = [...path.matchAll(/:(\w+)/g)].map(([, name]) => ({
      name,
      in: 'path',
      required: true,
      schema: { type: 'string' },
    }));
    const inQuery = fields.map(([name, field]) => ({
      name,
      in: 'query',
      required: schema.required?.includes(name) ?? false,
      schema: field,
    }));
    (paths[path.replace(/:(\w+)/g, '{$1}')] ??= {})[method.toLowerCase()] = {
      summary,
      parameters: method === 'GET' ? [...inPath, ...inQuery] : inPath,
      requestBody: method !== 'GET' && fields.length > 0 ? { content: json(schema) } : undefined,
      responses: {
        200: { description: 'Done', content: produces === undefined ? json(answer) : { [produces]: {} } },
        default: REFUSED,
      },
    };
  }
  return { openapi: '3.1.0', info: { title: 'fixvenue control API', version }, paths, components: { schemas } };
}
