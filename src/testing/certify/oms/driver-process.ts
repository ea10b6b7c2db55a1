import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import type { z } from 'zod';
import { formatPath, parseAsTyped } from '../../../venue/settings/as-typed.js';
import { replyEnvelope, type Request } from '../../driver-protocol.js';
import { Stopwatch } from '../checks/stopwatch.js';
import { ErrorOutput } from './error-output.js';
import { DriverFailure, InstructionError, Unsupported } from './oms.js';
import { killTree, spawnTree } from './process-tree.js';

const MAX_LINE_LENGTH = 1_048_576;
const POLL_MS = 50;
const EXIT_WAIT_MS = 1000;

type Reply = z.output<typeof replyEnvelope>;

/**
 * Runs the user's OMS adapter as a child process, and exchanges lines of JSON with it over standard input and output.
 */
export class DriverProcess {
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly exited: Promise<unknown>;
  private failure: DriverFailure | undefined;
  private readonly stderr = new ErrorOutput();
  private lastId = 0;
  private awaiting: ((outcome: Reply | DriverFailure) => void) | undefined;

  constructor(command: string) {
    const child = (this.child = spawnTree(command));
    process.on('exit', this.kill);
    let rest = '';
    child.stdout.setEncoding('utf8').on('data', (text: string) => {
      const lines = (rest + text).split('\n');
      rest = lines.pop() ?? '';
      for (const line of lines) if (!this.failure && line.trim() !== '') this.receive(line.trim());
      if (rest.length > MAX_LINE_LENGTH) this.fail('printed a line of over 1 MiB');
      // Nothing that a failed driver prints can matter, and it may print without end.
      if (this.failure) child.stdout.pause();
    });
    child.stderr.setEncoding('utf8').on('data', (text: string) => this.stderr.add(text));
    // A write error can be ignored, because the driver's exit or a timeout reports the failure.
    child.stdin.on('error', () => undefined);
    this.exited = new Promise((resolve) => {
      child.on('error', (error) => resolve(this.fail(`could not be started: ${error.message}`)));
      // Wait briefly, so that the driver's last output has been read.
      child.on('exit', (code, signal) =>
        setTimeout(() => resolve(this.fail(`exited with ${signal ?? `code ${code ?? 0}`}`)), 20),
      );
    });
  }

  /** Returns an excerpt of standard error since the previous call. */
  takeErrorOutput(): string[] {
    return this.stderr.take();
  }

  checkAlive(): void {
    if (this.failure) throw this.failure;
  }

  async stop(): Promise<void> {
    this.child.stdin.end();
    if (!this.failure) await Promise.race([this.exited, sleep(EXIT_WAIT_MS, undefined, { ref: false })]);
    this.kill();
    process.off('exit', this.kill);
    for (const stream of [this.child.stdout, this.child.stderr]) stream.destroy();
    await this.exited;
  }

  private readonly kill = (): void => killTree(this.child);

  async ask<Schema extends z.ZodObject>(
    request: Request,
    schema: Schema,
    timeoutMs: number,
    advice?: string,
  ): Promise<z.output<Schema>> {
    const reply = await this.exchange(request, timeoutMs, advice);
    const known = Object.entries(reply).filter(([key]) => key in schema.shape);
    const result = parseAsTyped(schema, Object.fromEntries(known));
    if ('value' in result) return result.value;
    throw this.fail(
      `gave a bad answer to "${request.op}": ${result.problems.map(({ path, text }) => `${formatPath(path)} ${text.replace(/\.$/, '')}`).join('; ')}`,
    );
  }

  /** `advice` is added to the failure if the answer comes too late. */
  async exchange(request: Request, timeoutMs: number, advice?: string): Promise<Reply> {
    this.checkAlive();
    const late = `did not answer "${request.op}" in ${timeoutMs} ms. Answer each request with one line, and flush`;
    const stopwatch = new Stopwatch(1.5 * POLL_MS);
    const timer = setInterval(
      () => stopwatch.read() >= timeoutMs && this.fail(advice ? `${late}. ${advice}` : late),
      POLL_MS,
    );
    const outcome = await new Promise<Reply | DriverFailure>((resolve) => {
      this.awaiting = resolve;
      this.child.stdin.write(`${JSON.stringify({ id: ++this.lastId, ...request })}\n`);
    });
    clearInterval(timer);
    if (outcome instanceof DriverFailure) throw outcome;
    if (outcome.unsupported !== undefined)
      throw new Unsupported(`the driver does not support it: ${outcome.unsupported}`);
    if (outcome.error !== undefined)
      throw new InstructionError(`The driver could not carry out "${request.op}": ${outcome.error}`);
    return outcome;
  }

  private receive(line: string): void {
    let value: unknown;
    try {
      value = JSON.parse(line);
    } catch {
      value = undefined;
    }
    const { data: reply } = replyEnvelope.safeParse(value);
    const { awaiting } = this;
    if (!reply)
      this.fail(
        `printed a line that is not a reply: ${JSON.stringify(line.slice(0, 200))}. A reply is JSON with the request's "id". Log to standard error`,
      );
    else if (reply.id !== this.lastId || !awaiting)
      this.fail(`answered request ${reply.id}, which is not waiting for an answer`);
    else {
      this.awaiting = undefined;
      awaiting(reply);
    }
  }

  fail(what: string): DriverFailure {
    const said = this.failure ? [] : this.stderr.excerpt();
    this.failure ??= new DriverFailure(
      `The driver ${what}.`,
      said.length > 0 ? ['Its standard error:', ...said.map((line) => `  ${line}`)] : [],
    );
    this.awaiting?.(this.failure);
    return this.failure;
  }
}
