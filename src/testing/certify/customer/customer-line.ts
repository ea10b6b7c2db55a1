import type { Socket } from 'node:net';
import { causeOf } from '../../../common/input-error.js';
import { toWire } from '../../../common/text.js';
import type { SentMessage } from '../../../fix/codec/envelope.js';
import type { Message } from '../../../fix/codec/message.js';
import { bytesIn, spanOf, textIn } from '../../../fix/codec/span.js';
import { plainDialect } from '../../../fix/dialect/dialect.js';
import { Draft } from '../../../fix/dialect/draft.js';
import { VERSIONS } from '../../../fix/dialect/versions.js';
import { Acceptor } from '../../../fix/session/acceptor.js';
import { Counterparty } from '../../../fix/session/counterparty.js';
import { Refusals } from '../../../fix/session/refusals.js';
import { type SentMessages, Session } from '../../../fix/session/session.js';
import { MsgType, Tag } from '../../../fix/tags.js';
import type { ClientFault } from '../../../gateway/request-gate.js';
import { type Endpoint, openSocket } from '../../script/endpoint.js';
import type { CustomerProfile } from '../profile.js';

const TICK_MS = 50;
/** Older requests are gap-filled. The deepest resend of the built-in cases is a fifth of this. */
const MAX_KEPT_MESSAGES = 50_000;

export interface LineListener {
  /** Sees every message in both directions. */
  onWire(bytes: Buffer, isFromOms: boolean): void;
  /** An application message or a Reject. Each comes once, and in sequence. */
  onMessage(message: Message): void;
}

class KeptMessages implements SentMessages {
  nextSeqNum = 1;
  private readonly messages = new Map<number, SentMessage>();

  keep(message: SentMessage): void {
    this.messages.delete(this.nextSeqNum - MAX_KEPT_MESSAGES);
    // The encoder uses its buffer again.
    this.messages.set(this.nextSeqNum++, { ...message, body: spanOf(textIn(message.body)) });
  }

  get(seqNum: number): SentMessage | undefined {
    return this.messages.get(seqNum);
  }

  clear(): void {
    this.messages.clear();
    this.nextSeqNum = 1;
  }
}

/** A customer's FIX session with the OMS. It is the venue's own session layer, faults included, as the initiator. */
export class CustomerLine {
  readonly party: Counterparty<ClientFault>;
  listener: LineListener | undefined;
  /** Why the last connection failed, if the socket said so. */
  error: string | undefined;
  private readonly connections: Acceptor;
  private readonly ticker = setInterval(() => this.turn(() => this.connections.tick()), TICK_MS).unref();
  private socket: Socket | undefined;

  constructor(
    private readonly endpoint: Endpoint,
    private readonly profile: CustomerProfile,
  ) {
    const { compId, targetCompId, version } = profile;
    const ignore = (): void => undefined;
    const deliver = (_party: unknown, message: Message): void => this.listener?.onMessage(message);
    this.party = new Counterparty<ClientFault>(
      { compId: targetCompId, resetOnLogon: false, unknownTags: 'ignore' },
      new Session(targetCompId, compId, new KeptMessages(), ignore),
      { seed: 1, wallClock: Date.now, tradeDate: () => '' },
    );
    this.party.setDialect(plainDialect(VERSIONS[version]));
    this.connections = new Acceptor({
      compId,
      application: {
        onMessage: deliver,
        onReject: deliver,
        onInvalidMessage: deliver,
        onLogon: ignore,
        onDisconnect: ignore,
      },
      log: { info: ignore, warn: ignore, error: ignore },
      wallClock: Date.now,
      findCounterparty: () => undefined,
      whyClosed: () => undefined,
      tapFor: () => (message, isFromOms) => this.listener?.onWire(bytesIn(message), isFromOms),
      refusals: new Refusals(),
    });
  }

  get address(): string {
    return `${this.endpoint.host}:${this.endpoint.port}`;
  }

  get isConnected(): boolean {
    return this.socket?.writable ?? false;
  }

  /** Runs work that may send messages, and then writes them. */
  turn(work: () => void): void {
    try {
      work();
    } finally {
      this.connections.flush();
    }
  }

  /** Opens a connection, and sends a Logon once it is up. */
  call(resets: boolean, heartBtInt: number): void {
    const { party, connections } = this;
    this.hangUp();
    const socket = (this.socket = openSocket(this.endpoint));
    const connection = connections.open({
      peer: party.compId,
      backlog: () => socket.writableLength,
      write: (bytes) => {
        if (socket.writable) socket.write(bytes);
        return false;
      },
      close: () => socket.destroySoon(),
    });
    const logon = new Draft(MsgType.Logon)
      .add(Tag.EncryptMethod, 0)
      .add(Tag.HeartBtInt, heartBtInt)
      .add(Tag.ResetSeqNumFlag, resets ? 'Y' : undefined)
      .add(Tag.Password, this.profile.password && toWire(this.profile.password));
    const gone = (): void => this.turn(() => connections.closed(connection, 'disconnected'));
    this.error = undefined;
    socket.on('error', (error) => (this.error = causeOf(error)));
    socket.on('data', (chunk: Buffer) => this.turn(() => connection.receive(chunk)));
    socket.on('end', gone).on('close', gone);
    socket.once('connect', () => {
      if (resets) party.session.resetSequences();
      this.turn(() => connection.call(party, logon, heartBtInt));
    });
  }

  hangUp(): void {
    this.turn(() => this.party.session.link?.cut());
    this.socket?.destroy();
  }

  stop(): void {
    clearInterval(this.ticker);
    this.hangUp();
  }
}
