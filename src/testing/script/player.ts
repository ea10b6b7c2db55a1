import { setTimeout as sleep } from 'node:timers/promises';
import { fromWire } from '../../common/text.js';
import { valueOf } from '../../fix/codec/pairs.js';
import { MsgType, Tag } from '../../fix/tags.js';
import { expectMessages, expectNothing, strictHandler, takeNext, type ExpectationHandler } from './expectations.js';
import type { Outgoing } from './initiator.js';
import { jsonDifferences, readJson } from './json.js';
import { textOf } from './matching.js';
import { fillIn, type Field, type ScriptStep } from './script.js';
import type { ScriptContext } from './script-context.js';
import { canReset, logonFields } from './session-fields.js';

type StepOf<Kind> = ScriptStep & { readonly kind: Kind };

const FINAL_TEST_REQ_ID = 'END-OF-SCRIPT';
/** How long to wait for stray messages on a session that is not logged on, and so cannot send a TestRequest. */
const GRACE_MS = 50;
const CLEAN_UP_WAIT_MS = 500;

function fieldsOf(step: ScriptStep): readonly Field[] {
  return step.kind === 'expect'
    ? step.expectations.flatMap(({ fields }) => fields)
    : 'fields' in step
      ? step.fields
      : [];
}

/** Runs a script's steps. Throws a ScriptFailure at the first step that fails. */
export class Player {
  constructor(
    private readonly context: ScriptContext,
    private readonly handler: ExpectationHandler = strictHandler(context),
  ) {}

  async play(steps: readonly ScriptStep[]): Promise<void> {
    const { context } = this;
    for (const step of steps) {
      if (step.kind === 'closed' || step.kind === 'raw') context.scriptHandlesTestRequests.add(step.session);
      for (const { session, fields, exact } of step.kind === 'expect' ? step.expectations : []) {
        const msgType = fields.find(({ tag }) => tag === Tag.MsgType)?.value;
        if (exact || (msgType && textOf(msgType, context) === MsgType.TestRequest))
          context.scriptHandlesTestRequests.add(session);
      }
    }
    for (const step of steps) {
      if (step.kind !== 'expect' || !context.current) context.current = step;
      if (fieldsOf(step).some(({ value }) => value.kind === 'time' && value.clock === 'market'))
        await context.target.readClock?.();
      await this.step(step);
      await context.settle();
    }
  }

  /** Checks at the end of a script that no session has received an unexpected message. */
  async finish(): Promise<void> {
    const { context } = this;
    const sessions = [...context.sessions.values()];
    // One session's last message may cause a report to another session, so all but the last are checked twice.
    for (const [turn, { name, connection, loggedOn, details }] of [...sessions, ...sessions.slice(0, -1)].entries()) {
      if (connection && !connection.closed && !context.target.settle) {
        const maxLength = details.exchange?.fields.withTag(Tag.TestReqID)?.entry.maxLength ?? Infinity;
        const id = `${FINAL_TEST_REQ_ID}-${turn + 1}`.slice(-maxLength);
        if (loggedOn) context.sendOwn(name, MsgType.TestRequest, [[Tag.TestReqID, id]]);
        await connection.until(
          () => connection.inbox.some(({ pairs }) => valueOf(pairs, Tag.TestReqID) === id),
          loggedOn ? context.timeoutMs : GRACE_MS,
        );
      }
      expectNothing(context, this.handler, name);
    }
  }

  /** Logs every session out, so that the next script can log on to the same acceptor. */
  async logOutAll(): Promise<void> {
    for (const session of this.context.sessions.values()) {
      const { connection, loggedOn } = session;
      if (!connection || connection.closed) continue;
      if (loggedOn) connection.socket.write(session.compose(session.sessionMessage(MsgType.Logout)), 'latin1');
      await connection.until(() => !session.loggedOn, CLEAN_UP_WAIT_MS);
      await connection.close(CLEAN_UP_WAIT_MS);
    }
  }

  private async step(step: ScriptStep): Promise<void> {
    const { context, handler } = this;
    switch (step.kind) {
      case 'connect':
        return this.connect(step);
      case 'logon':
        return this.logon(step);
      case 'logout':
        context.sendOwn(step.session, MsgType.Logout);
        await this.answer(step, MsgType.Logout);
        return this.disconnect(step);
      case 'disconnect':
        return this.disconnect(step);
      case 'send':
        return context.send(step.session, this.outgoing(step.fields));
      case 'raw':
        if (step.mayBeClosed && context.find(step.session)[1].closed) return;
        return context.write(step.session, step.bytes(context.saved));
      case 'expect':
        return expectMessages(context, handler, step.expectations);
      case 'silence': {
        const [, connection] = context.find(step.session);
        await connection.until(() => (expectNothing(context, strictHandler(context), step.session), false), step.ms);
        return connection.closed ? context.fail(`${step.session} was disconnected.`) : undefined;
      }
      case 'closed':
        return this.closed(step);
      case 'timeout':
        context.timeoutMs = step.ms;
        return;
      case 'wait':
      case 'advance':
        context.note(step.text);
        // Without a control API the acceptor's clock cannot be moved, so "advance" waits in real time.
        if (step.kind === 'wait' || !context.target.call) return sleep(step.ms);
        return this.call('POST', '/api/clock/advance', { ms: step.ms });
      case 'api':
        return this.api(step);
    }
  }

  private outgoing(fields: readonly Field[]): Outgoing[] {
    return fields.map(({ tag, value }) => [tag, textOf(value, this.context)]);
  }

  private async connect({ session, compId }: StepOf<'connect' | 'logon'>): Promise<void> {
    if (this.context.sessions.has(session)) expectNothing(this.context, this.handler, session);
    await this.context.connect(session, compId);
  }

  private async logon(step: StepOf<'logon'>): Promise<void> {
    const { context } = this;
    const { session, fields } = step;
    const before = context.sessions.get(session);
    if (before?.connection?.closed !== false) await this.connect(step);
    const [initiator] = context.find(session);
    const given = (tag: number): boolean => fields.some((field) => field.tag === tag);
    const startsAgain = initiator.nextSeqNum === 1 && !given(Tag.MsgSeqNum);
    const usual = logonFields(initiator.details, startsAgain).filter(([tag]) => !given(tag));
    const send = (): void => context.sendOwn(session, MsgType.Logon, [...usual, ...this.outgoing(fields)]);
    send();
    if (startsAgain && !given(Tag.ResetSeqNumFlag) && !canReset(initiator.details)) {
      const expected = await this.expectedInstead(session);
      if (expected !== undefined) {
        await context.find(session)[1].close(context.timeoutMs);
        await context.connect(session, step.compId);
        initiator.nextSeqNum = expected;
        send();
      }
    }
    await this.answer(step, MsgType.Logon);
  }

  /** The MsgSeqNum that the acceptor asks for, if it refuses a Logon because the session has been used before. */
  private async expectedInstead(session: string): Promise<number | undefined> {
    const [, connection] = this.context.find(session);
    await connection.until(() => connection.inbox.length > 0, this.context.timeoutMs);
    const pairs = connection.inbox[0]?.pairs ?? [];
    if (valueOf(pairs, Tag.MsgType) === MsgType.Logon) return undefined;
    const inText = /expecting (\d+)/i.exec(valueOf(pairs, Tag.Text) ?? '')?.[1];
    const expected = Number(valueOf(pairs, Tag.NextExpectedMsgSeqNum) ?? inText);
    return Number.isSafeInteger(expected) && expected > 1 ? expected : undefined;
  }

  /** Waits for the acceptor's Logon or Logout, which the `logon` and `logout` statements expect implicitly. */
  private async answer(step: StepOf<'logon' | 'logout' | 'disconnect'>, msgType: string): Promise<void> {
    const { context } = this;
    const { session } = step;
    const [{ compId }, connection] = context.find(session);
    let answered = false;
    await connection
      .until(() => {
        for (let message; !answered && (message = takeNext(context, session, []));) {
          answered = valueOf(message.pairs, Tag.MsgType) === msgType;
          if (answered) break;
          if (msgType === MsgType.Logon)
            context.fail(`The Logon of ${compId} was refused.`, [context.describe(session, message)]);
          this.handler.unexpected(session, message);
        }
        return answered;
      }, context.timeoutMs)
      .then((done) => {
        if (done) return;
        const { sessions, open } = context.target.settings;
        const isUnknownCompId = context.target.settle && !open && !sessions.some((each) => each.compId === compId);
        const hint = isUnknownCompId
          ? [`The venue's sessions are: ${sessions.map((each) => each.compId).join(', ') || 'none'}.`]
          : [];
        context.fail(
          connection.closed
            ? `${session} was disconnected with no answer.`
            : `${session} got no answer in ${context.timeoutMs} ms.`,
          hint,
        );
      });
  }

  private async disconnect({ session, kind }: StepOf<'logout' | 'disconnect'>): Promise<void> {
    const { context } = this;
    if (kind === 'disconnect') context.note(`${session} disconnects`);
    await context.find(session)[1].close(context.timeoutMs);
  }

  private async closed({ session, afterLogout }: StepOf<'closed'>): Promise<void> {
    const { context } = this;
    const [, connection] = context.find(session);
    const isOver = await connection.until(() => connection.closed, context.timeoutMs);
    if (afterLogout && valueOf(connection.inbox[0]?.pairs ?? [], Tag.MsgType) === MsgType.Logout)
      connection.inbox.shift();
    expectNothing(context, this.handler, session);
    if (!isOver) context.fail(`${session} is still connected after ${context.timeoutMs} ms.`);
    context.note(`${session} is disconnected`);
  }

  private async api({ method, path, body, expected, text, place }: StepOf<'api'>): Promise<void> {
    const { context } = this;
    const saved = new Map([...context.saved].map(([name, value]) => [name, fromWire(value)]));
    const inUrl = new Map([...saved].map(([name, value]) => [name, encodeURIComponent(value)]));
    context.note(text);
    const input = readJson(fillIn(body, saved), place) ?? undefined;
    await this.call(method, fillIn(path, inUrl), input, expected && readJson(fillIn(expected, saved), place));
  }

  private async call(method: string, path: string, input: unknown, expected?: unknown): Promise<void> {
    const { context } = this;
    if (!context.target.call)
      return context.fail("This needs the venue's control API. Give its address with --control.");
    const { status, body } = await context.target.call(method, path, input, expected !== undefined);
    if (status === 200) context.directory.noteCall(method, path, input);
    const expectsError = typeof expected === 'object' && expected !== null && 'error' in expected;
    if (status !== 200 && !expectsError)
      context.fail(`${method} ${path} was refused.`, [String((body as { error?: unknown }).error)]);
    const differences = expected === undefined ? [] : jsonDifferences(expected, body);
    if (differences.length > 0) context.fail(`The answer to ${method} ${path} is not as expected.`, differences);
  }
}
