import * as z from 'zod';
import { InputError } from '../../common/input-error.js';
import { type Job, runJob } from '../../testing/workbench/jobs.js';
import type { WorkbenchSession } from '../../testing/workbench/workbench-session.js';
import { clientOf } from '../../venue/control/lookups.js';
import { HttpError, NO_INPUT } from '../../venue/control/route.js';
import type { WorkbenchShape } from '../../venue/control/tool-shapes.js';
import type { VenueServices } from '../../venue/services.js';
import { isBuiltInOrNone } from '../../venue/settings/exchange-files.js';
import { MAX_FIELDS_LENGTH } from '../../venue/settings/field-lists.js';
import { name, parsedText } from '../../venue/settings/scalars.js';
import { MAX_BODY_BYTES } from './body.js';
import { endpoint, type Endpoint } from './endpoint.js';

const MAX_JOBS = 2;
const session = z.object({ compId: name });
const standard = z
  .boolean()
  .optional()
  .describe("Put an order in the venue's own FIX into that of the session's exchange");
const exchange = parsedText('the name of a built-in exchange', (id) => (isBuiltInOrNone(id) ? id : undefined));
const text = z.object({ text: z.string().min(1).max(MAX_BODY_BYTES), exchange: exchange.optional() });

/** The routes of the console's workbench, which stands in for a FIX client and for the command line. */
export class WorkbenchRoutes {
  private readonly sessions = new Map<string, WorkbenchSession>();
  private readonly closing = new AbortController();
  private jobs = 0;

  constructor(private readonly venue: VenueServices) {}

  get endpoints(): Endpoint[] {
    return [
      endpoint('GET /api/workbench', 'The sessions that the workbench is logged on as', NO_INPUT, () => this.view()),
      endpoint('POST /api/workbench/logon', 'Logs the workbench on as a session', session, ({ compId }) =>
        this.logOn(compId),
      ),
      endpoint(
        'POST /api/workbench/send',
        'Sends a FIX message, written as in a script',
        session.extend({ message: z.string().min(1).max(MAX_FIELDS_LENGTH), standard }),
        ({ compId, message, standard: isStandard }) => {
          const connected = this.connected(compId);
          try {
            connected.type(message, isStandard);
          } catch (error) {
            throw asBadRequest(error);
          }
          return this.view();
        },
      ),
      endpoint('POST /api/workbench/logout', 'Logs the workbench out of a session', session, ({ compId }) => {
        this.connected(compId).logOut();
        return this.view();
      }),
      endpoint('POST /api/workbench/log', 'Decodes and audits a FIX log', text, (input) =>
        this.run({ kind: 'log', ...input }),
      ),
      endpoint('POST /api/workbench/script', 'Runs a session script against a fresh venue', text, (input) =>
        this.run({ kind: 'script', ...input }),
      ),
      endpoint('POST /api/workbench/demo', 'Plays the demo against a fresh venue', NO_INPUT, () =>
        this.run({ kind: 'demo' }),
      ),
    ];
  }

  close(): void {
    this.closing.abort();
    for (const each of this.sessions.values()) each.logOut();
  }

  private view(): WorkbenchShape {
    for (const [compId, { isConnected }] of this.sessions) if (!isConnected) this.sessions.delete(compId);
    return { sessions: [...this.sessions.keys()] };
  }

  private async logOn(compId: string): Promise<WorkbenchShape> {
    const { WorkbenchSession } = await import('../../testing/workbench/workbench-session.js');
    this.sessions.set(compId, new WorkbenchSession(this.venue, clientOf(this.venue, { compId })));
    return this.view();
  }

  private connected(compId: string): WorkbenchSession {
    const found = this.sessions.get(compId);
    if (found?.isConnected) return found;
    throw new HttpError(409, `The workbench is not logged on as ${compId}.`);
  }

  private async run(job: Job): Promise<unknown> {
    if (this.jobs >= MAX_JOBS) throw new HttpError(409, 'The workbench is busy. Try again in a moment.');
    this.jobs++;
    try {
      return await runJob(job, this.closing.signal);
    } catch (error) {
      throw asBadRequest(error);
    } finally {
      this.jobs--;
    }
  }
}

function asBadRequest(error: unknown): unknown {
  return error instanceof InputError ? new HttpError(400, error.message) : error;
}
