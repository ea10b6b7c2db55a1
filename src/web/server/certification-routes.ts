import * as z from 'zod';
import { InputError } from '../../common/input-error.js';
import type { AttendedRun } from '../../testing/certify/attended-run.js';
import { STATUSES } from '../../testing/driver-protocol.js';
import { HttpError, NO_INPUT } from '../../venue/control/route.js';
import type { CertificationShape } from '../../venue/control/tool-shapes.js';
import type { Uses } from '../../venue/services.js';
import { name, parsedText } from '../../venue/settings/scalars.js';
import { document, endpoint, type Endpoint } from './endpoint.js';

const PATH = '/api/certification';
const request = z.object({
  compId: name.prefault('BROKER1'),
  fixPort: z.int().min(0).max(65_535).default(0),
  suites: z.array(name).min(1).optional(),
  filter: z.string().optional(),
  ask: z.boolean().default(false).describe('Ask the tester what the OMS shows before each case passes'),
});
const namedCase = z.object({ name: z.string().describe("The case's name") });
const figure = parsedText(
  'a number, such as 100 or 10.05',
  (text) => /^-?(\d+\.?\d*|\.\d+)$/.exec(text.replace(/,(?=\d{3}\b)/g, ''))?.[0],
);
const reading = z.object({
  loggedOn: z.boolean().optional(),
  orders: z
    .array(
      z.object({
        order: z.string(),
        status: z.enum(STATUSES),
        cumQty: figure,
        leavesQty: figure,
        avgPx: figure.prefault('0'),
      }),
    )
    .default([]),
});

/** The certifier is loaded on first use, so that it does not slow down the venue's start. */
const attendedRuns = (): Promise<typeof import('../../testing/certify/attended-run.js')> =>
  import('../../testing/certify/attended-run.js');

/** The routes for attended certification, where a person operates the OMS. Only one certification runs at a time. */
export class CertificationRoutes {
  private run: AttendedRun | undefined;
  private starting: Promise<AttendedRun> | undefined;

  constructor(private readonly venue: Uses<'settings' | 'clients'>) {}

  get endpoints(): Endpoint[] {
    const viewAfter =
      <Input>(work: (input: Input) => unknown) =>
      async (input: Input): Promise<CertificationShape> => {
        await work(input);
        return this.view();
      };
    return [
      endpoint(`GET ${PATH}`, 'The suites, and the checklist of the latest attended certification', NO_INPUT, () =>
        this.view(),
      ),
      endpoint(
        `POST ${PATH}`,
        'Starts an attended certification, on a venue and a FIX port of its own',
        request,
        viewAfter((input) => this.start(input)),
      ),
      endpoint(
        `POST ${PATH}/skip`,
        'Skips the running case',
        NO_INPUT,
        viewAfter(() => this.running().skip()),
      ),
      endpoint(
        `POST ${PATH}/retry`,
        'Plays a case again',
        namedCase,
        viewAfter((input) => this.retry(input.name)),
      ),
      endpoint(
        `POST ${PATH}/answer`,
        'Says what the OMS shows, when asked',
        reading,
        viewAfter((input) => this.running().answer(input)),
      ),
      endpoint(`GET ${PATH}/messages`, "A case's messages", namedCase, (input) => this.latest().messagesOf(input.name)),
      endpoint(
        `DELETE ${PATH}`,
        'Stops the certification, which then fails',
        NO_INPUT,
        viewAfter(() => this.running().stop()),
      ),
      document(`${PATH}/certificate`, 'The certificate', NO_INPUT, 'text/html', () => {
        const body = this.run?.certificate();
        if (body === undefined) throw new HttpError(409, 'No certification has ended.');
        return { body, file: 'certificate.html' };
      }),
    ];
  }

  async close(): Promise<void> {
    await (this.run ?? (await this.starting?.catch(() => undefined)))?.stop();
  }

  private async view(): Promise<CertificationShape> {
    return { suites: (await attendedRuns()).suites(), run: this.run?.checklist() ?? null };
  }

  private latest(): AttendedRun {
    if (this.run) return this.run;
    throw new HttpError(409, 'No certification has been started.');
  }

  private async retry(caseName: string): Promise<void> {
    if (this.starting) throw new HttpError(409, 'A certification is starting. Try again in a moment.');
    const run = this.latest();
    this.starting = run.retry(caseName).then(() => run);
    await this.starting.finally(() => (this.starting = undefined));
  }

  private running(): AttendedRun {
    if (this.run?.isRunning) return this.run;
    throw new HttpError(409, 'No certification is running.');
  }

  private async start(input: z.output<typeof request>): Promise<void> {
    if (this.starting ?? this.run?.isRunning) throw new HttpError(409, 'A certification is running. Stop it first.');
    try {
      const { settings, clients } = this.venue;
      this.starting = attendedRuns().then(({ AttendedRun }) =>
        AttendedRun.start(settings, input, clients.get(input.compId)),
      );
      this.run = await this.starting;
    } catch (error) {
      throw error instanceof InputError
        ? new HttpError(400, error.message.replace('Try --fix-port 0', 'Name no port'))
        : error;
    } finally {
      this.starting = undefined;
    }
  }
}
