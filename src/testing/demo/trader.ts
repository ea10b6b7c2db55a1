import 'reflect-metadata';
import {
  AsciiSession,
  EmptyLogFactory,
  SessionLauncher,
  type EngineFactory,
  type IJsFixConfig,
  type ISessionDescription,
} from 'jspurefix';
import { DICTIONARY_FILE } from '../../common/package-files.js';
import { type Pair, splitPairs } from '../../fix/codec/pairs.js';
import { builtInDictionary } from '../../fix/dictionary/built-in.js';

const TIMEOUT_MS = 10_000;

/** One message as it crossed the wire, with `|` between its fields. */
export interface TranscriptLine {
  readonly compId: string;
  readonly direction: 'sent' | 'received';
  readonly text: string;
}

/** A jspurefix initiator that a demo scenario drives one message at a time. */
export class Trader extends AsciiSession {
  private readonly inbox: string[] = [];
  private wake: (() => void) | undefined;
  private ended: Promise<unknown> = Promise.resolve();

  private constructor(
    config: IJsFixConfig,
    private readonly onLine: (line: TranscriptLine) => void,
  ) {
    super(config);
    this.checkMsgIntegrity = true;
  }

  /** Resolves once the venue has answered the Logon. */
  static async logOn(
    compId: string,
    venueCompId: string,
    port: number,
    onLine: (line: TranscriptLine) => void,
  ): Promise<Trader> {
    const tcp = { host: '127.0.0.1', port };
    const description = {
      application: { type: 'initiator', name: compId, protocol: 'ascii', dictionary: DICTIONARY_FILE, tcp },
      BeginString: 'FIX.4.4',
      SenderCompId: compId,
      TargetCompID: venueCompId,
      HeartBtInt: 30,
      ResetSeqNumFlag: true,
    } as ISessionDescription;
    let ended: Promise<unknown> | undefined;
    const trader = await new Promise<Trader>((resolve, reject) => {
      const makeSession = (config: IJsFixConfig): Trader => {
        const session = new Trader(config, onLine);
        resolve(session);
        return session;
      };
      ended = new Launcher(description, makeSession).run().catch(reject);
    });
    trader.ended = ended ?? trader.ended;
    await trader.expect('35=A');
    return trader;
  }

  /** `body` uses the dictionary's field and component names. */
  submit(msgType: string, body: Record<string, unknown>): void {
    this.send(msgType, body);
  }

  /**
   * Waits for the next message, and throws unless it contains each of the `|`-separated `fields`. A field that ends in
   * a space matches as a prefix.
   */
  async expect(fields: string): Promise<Map<number, string>> {
    const compId = this.config.description.SenderCompId;
    if (this.inbox.length === 0) {
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, TIMEOUT_MS);
        this.wake = () => {
          clearTimeout(timer);
          resolve();
        };
      });
    }
    const text = this.inbox.shift();
    const read = (line = ''): Pair[] => splitPairs(builtInDictionary(), line, '|');
    const pairs = read(text);
    const isPresent = ([tag, wanted]: Pair): boolean =>
      pairs.some(
        ([each, value]) => each === tag && (wanted.endsWith(' ') ? value.startsWith(wanted) : value === wanted),
      );
    if (text === undefined || !read(fields).every(isPresent)) {
      throw new Error(`${compId} expected ${fields}, and got ${text ?? 'nothing'}`);
    }
    this.onLine({ compId, direction: 'received', text });
    return new Map(pairs);
  }

  async logOut(): Promise<void> {
    this.done();
    await this.expect('35=5');
    await this.ended;
  }

  protected onDecoded(msgType: string, text: string): void {
    if (msgType === '0') return;
    this.inbox.push(text);
    // jspurefix acts on the message only after this returns.
    if (this.wake) setImmediate(this.wake);
    this.wake = undefined;
  }

  protected onEncoded(msgType: string, text: string): void {
    if (msgType !== '0') this.onLine({ compId: this.config.description.SenderCompId, direction: 'sent', text });
  }

  protected onLogon(): boolean {
    return true;
  }

  // These hooks are unused. Scenarios read messages as text, and the launcher reports the end of the session.
  protected onApplicationMsg(): void {}
  protected onReady(): void {}
  protected onStopped(): void {}
}

class Launcher extends SessionLauncher {
  constructor(
    description: ISessionDescription,
    private readonly makeSession: (config: IJsFixConfig) => Trader,
  ) {
    super(description, null, new EmptyLogFactory());
  }

  protected override makeFactory(): EngineFactory {
    return { makeSession: this.makeSession };
  }
}
