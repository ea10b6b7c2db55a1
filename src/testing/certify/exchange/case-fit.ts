import { InputError } from '../../../common/input-error.js';
import { type Pair, valueOf } from '../../../fix/codec/pairs.js';
import { formatTimestamp } from '../../../fix/codec/time.js';
import { Tag } from '../../../fix/tags.js';
import { CustomTag } from '../../../gateway/custom-fields.js';
import type { Exchange } from '../../../gateway/exchange/exchange.js';
import { DEFAULT_STYLE, withChanges } from '../../../gateway/styles/style.js';
import { parseOsi } from '../../../market/model/instrument.js';
import { orderTerms, type RequestedOrder } from '../../driver-protocol.js';
import { readJson } from '../../script/json.js';
import type { Field, ScriptStep, Template } from '../../script/script.js';
import { type Case, type CaseStep, directiveOf } from '../cases.js';
import { Instruments } from '../instruments.js';
import type { Profile } from '../profile.js';
import { ActionFit } from './action-fit.js';
import { type Arrangement, OrderFit, whyUnlisted } from './order-fit.js';
import { takesQuotes } from './voice.js';

/** A case may run at any time of day, so only an order that expires within this long counts as one for today. */
const REST_OF_DAY_MS = 3_600_000;
const MAX_REMEMBERED = 10_000;
/** Stands for the value of a variable, which is not known before the case runs. */
const UNKNOWN = '1';

/** What the steps so far have done. */
interface Scene {
  readonly orders: Map<
    string,
    { readonly terms: RequestedOrder; readonly arrangement: Arrangement; readonly waits: boolean }
  >;
  isOpen: boolean;
  isHalted: boolean;
  isOnVenue: boolean;
}

const textOf = (template: Template): string =>
  template.map((part) => (typeof part === 'string' ? part : UNKNOWN)).join('');

/** Finds out from an exchange's file whether each step of a case can happen there. */
export class CaseFit {
  private readonly actions: ActionFit;
  private readonly instruments: Instruments;
  private readonly plain: RequestedOrder;
  /** Most cases make the same few requests. */
  private readonly remembered = new Map<string, unknown>();

  /** Throws an InputError if the file does not say enough to write a Logon or a plain order. */
  constructor(
    private readonly exchange: Exchange,
    private readonly profile: Profile,
  ) {
    const style = withChanges(withChanges(DEFAULT_STYLE, exchange.style), profile.style);
    this.actions = new ActionFit(exchange, profile.compId, style, exchange.defaults.with(profile.defaults));
    this.instruments = new Instruments(profile);
    this.plain = { symbol: this.instruments.usual, side: 'buy', qty: 100, price: '10', timeInForce: 'day' };
    const why = this.orders(true).place(this.plain);
    if (typeof why === 'string')
      throw new InputError(
        `No case can run, because a plain limit order cannot be written from the exchange's file: ${why}. Give each field that the exchange demands an "example".`,
      );
  }

  /** Leaves out the optional steps that cannot happen, and says why if another cannot. */
  fitted(testCase: Case): Pick<Case, 'steps' | 'impossible'> {
    const scene: Scene = { orders: new Map(), isOpen: true, isHalted: false, isOnVenue: true };
    const steps: CaseStep[] = [];
    for (const [index, step] of testCase.steps.entries()) {
      const why = this.whyNot(step, scene, () => testCase.steps.slice(index + 1));
      if (why === undefined) steps.push(step);
      else if (directiveOf(testCase.steps[index - 1])?.verb === 'optional') steps.pop();
      else return { steps, impossible: why };
    }
    return { steps };
  }

  private whyNot(step: CaseStep, scene: Scene, later: () => CaseStep[]): string | undefined {
    if (step.kind === 'api') return this.call(step, scene, later);
    if (step.kind === 'send') return this.prevention(step.fields);
    const { exchange } = this;
    const directive = directiveOf(step);
    if (directive && 'isRefused' in directive && directive.isRefused) return undefined;
    switch (directive?.verb) {
      case 'on':
        scene.isOnVenue = directive.session === 'venue';
        return undefined;
      case 'stocks':
        return whyUnlisted(exchange, this.instruments.underlying);
      case 'connect': {
        const { heartBtInt } = directive;
        return heartBtInt === undefined || !scene.isOnVenue ? undefined : reasonIn(this.orders(true).logon(heartBtInt));
      }
      case 'gets': {
        const pairs = [directive.msgType, ...directive.fields].map(({ tag, value }): Pair => [
          tag,
          value.kind === 'text' ? textOf(value.template) : UNKNOWN,
        ]);
        // A repeat is a copy of what the exchange has sent before.
        return valueOf(pairs, Tag.PossResend) === 'Y' ? undefined : this.actions.message(pairs);
      }
      case 'place': {
        const { expireSeconds, ...rest } = directive.terms;
        const expireTime = expireSeconds === undefined ? undefined : formatTimestamp(expireSeconds * 1000).slice(0, -4);
        return this.place(directive.key, { ...rest, expireTime }, scene);
      }
      case 'respond': {
        if (takesQuotes(exchange)) return undefined;
        const terms = { ...directive.terms, ...this.instruments.vertical, timeInForce: 'day' } as const;
        return this.place(directive.key, terms, scene, UNKNOWN);
      }
      case 'cancel':
      case 'replace': {
        const { terms, arrangement } = scene.orders.get(directive.key) ?? {};
        if (!terms || !arrangement) return undefined;
        const changed = directive.verb === 'replace' ? { ...terms, ...directive.terms } : terms;
        const { verb } = directive;
        return (
          this.whyOffTick(changed) ??
          this.once([verb, terms, changed], () => reasonIn(this.orders(true)[verb](changed, arrangement)))
        );
      }
      case 'check': {
        const waits = scene.orders.get(directive.key ?? '')?.waits;
        if (!waits || directive.outcome.status !== 'rejected') return undefined;
        return `${exchange.name} keeps an order until trading starts`;
      }
      default:
        return undefined;
    }
  }

  /** Another session stays plain, but it must not stop the OMS's order from trading in a way that the exchange lacks. */
  private prevention(fields: readonly Field[]): string | undefined {
    const written = (tag: number): string | undefined => fields.find((field) => field.tag === tag)?.written[1];
    const modifier = written(CustomTag.AIQModifier);
    const mmtp = written(CustomTag.MMTP) === 'Y';
    const terms = orderTerms.safeParse({ ...this.plain, mmtp, aiq: modifier && { modifier } }).data;
    if (!terms || !(modifier ?? mmtp)) return undefined;
    const arranged = this.orders(true).place(terms);
    if (typeof arranged === 'string') return arranged;
    if (arranged.written.extra.AIQIdentifier === undefined) return undefined;
    return "the session's self-trade prevention goes by an identifier that the case's other session does not have";
  }

  private place(key: string, terms: RequestedOrder, scene: Scene, auctionId?: string): string | undefined {
    const { isOpen, isHalted } = scene;
    const arrangement = this.once([terms, isOpen, auctionId], () => this.orders(isOpen).place(terms, auctionId));
    if (typeof arrangement === 'string') return arrangement;
    scene.orders.set(key, {
      terms,
      arrangement,
      waits: (!isOpen || isHalted) && arrangement.written.extra.WaitsForOpen === 'Y',
    });
    return this.whyOffTick(terms);
  }

  /** A case that was written for a stock may have a price that no option has. */
  private whyOffTick({ symbol, price, stopPrice }: RequestedOrder): string | undefined {
    const isTooFine = [price, stopPrice].some((each) => /\.\d\d0*[1-9]/.test(each ?? ''));
    if (!isTooFine || !parseOsi(symbol)) return undefined;
    return `${this.exchange.name} lists no stocks, and options trade in whole cents`;
  }

  private call(step: ScriptStep & { kind: 'api' }, scene: Scene, later: () => CaseStep[]): string | undefined {
    const [path, body] = [textOf(step.path), textOf(step.body)];
    if (path.startsWith('/api/day/')) scene.isOpen = path !== '/api/day/close';
    if (path.startsWith('/api/symbols/')) scene.isHalted = path.endsWith('/halt');
    const verbs = body.includes('reason') ? later().map((each) => directiveOf(each)?.verb ?? '') : [];
    const isAboutChange = verbs.find((verb) => /^(place|cancel|replace)$/.test(verb)) !== 'place';
    return this.once([path, body, isAboutChange], () =>
      this.actions.call(path, readJson(body, step.place), isAboutChange),
    );
  }

  private orders(isOpen: boolean): OrderFit {
    const { exchange, profile } = this;
    const market = { phase: isOpen ? 'open' : 'preOpen', endOfToday: REST_OF_DAY_MS } as const;
    return new OrderFit(exchange, profile.compId, exchange.defaults.with(profile.defaults), market);
  }

  private once<Result>(question: unknown[], answer: () => Result): Result {
    const { remembered } = this;
    const key = JSON.stringify(question);
    if (remembered.size === MAX_REMEMBERED) remembered.clear();
    if (!remembered.has(key)) remembered.set(key, answer());
    return remembered.get(key) as Result;
  }
}

function reasonIn(result: object | string): string | undefined {
  return typeof result === 'string' ? result : undefined;
}

const fits = new WeakMap<Profile, CaseFit>();

/** Fits a case to the profile's exchange, if it has one. Throws an InputError if no case can run there. */
export function fitted<Each extends Case | { readonly plan: unknown }>(testCase: Each, profile: Profile): Each {
  // A generated case is fitted when it is written out.
  if (!profile.exchange || 'plan' in testCase) return testCase;
  const fit = fits.get(profile) ?? new CaseFit(profile.exchange, profile);
  fits.set(profile, fit);
  return { ...testCase, ...fit.fitted(testCase) };
}
