import { type Pair, valueOf } from '../../../fix/codec/pairs.js';
import { Tag } from '../../../fix/tags.js';
import { Money } from '../../../market/model/price.js';
import { ORD_STATUSES, type ReportedState, type RequestedOrder } from '../../driver-protocol.js';
import type { Difference } from '../checks/expected-state.js';
import type { Problem } from '../checks/problem.js';
import { formatCount } from './circumstances.js';
import type { Episode } from './order-story.js';
import { RULES } from './report-rules.js';
import type { TrackRecord } from './track-record.js';

/** An order that may be behind a difference in the books. */
export interface Suspect {
  readonly key: string;
  readonly asked: RequestedOrder;
  readonly believed: ReportedState | undefined;
  readonly story: readonly Episode[];
  /** The part of the story since the books last agreed. */
  readonly recent: readonly Episode[];
  /** Whether the OMS has sent a cancel or a replace that the venue has not answered. */
  readonly hasOpenRequest: boolean;
}

type Finding = Pick<Problem, 'details' | 'pairs' | 'advice' | 'cause' | 'isUnexplained'>;

const MAX_INT32_IN_CENTS = 2 ** 31 / 100;
const numberIn = ({ pairs }: Pick<Episode, 'pairs'>, tag: number): number => Number(valueOf(pairs, tag));
const sumOf = (episodes: readonly Episode[]): number => episodes.reduce((sum, { effect }) => sum + effect, 0);
const ruleOf = ({ kind, type }: Episode): string | undefined => RULES[kind] ?? RULES[type];
const isNew = ({ delivery }: Episode): boolean => !delivery.repeats;

/**
 * Explains why the books differ. It tries each mistake that would give exactly the figures that the OMS shows, and says
 * nothing more than the difference if none does.
 */
export class BooksEvidence {
  constructor(
    private readonly wrong: readonly Difference[],
    private readonly record: TrackRecord,
  ) {}

  /** `suspects` are the orders that differ, or else those that the venue has lately reported on. */
  explain(suspects: readonly Suspect[]): Finding {
    for (const suspect of suspects) {
      const finding = this.ofQuantity(suspect) ?? this.ofAverage(suspect) ?? this.ofState(suspect);
      if (finding) return finding;
    }
    return this.ofPosition(suspects) ?? this.unexplained(suspects[0]);
  }

  /** Set if the OMS has booked the quantity that a garbled report had. */
  ofGarbled(suspects: readonly Suspect[], garbled: Iterable<readonly Pair[]>): Finding | undefined {
    const pairs = [...garbled].find((each) => {
      const qty = numberIn({ pairs: each }, Tag.LastQty);
      return suspects.some((suspect) => {
        const real = suspect.recent.find(({ delivery }) => delivery.garbled === each)?.effect;
        const { excess = 0, believed } = this.own(suspect, 'CumQty') ?? {};
        return real === undefined ? Number(believed) === qty : excess !== 0 && [qty - real, qty].includes(excess);
      });
    });
    const advice = 'Ignore a message whose BodyLength(9) or CheckSum(10) is wrong, and do not count its MsgSeqNum.';
    return pairs && { details: ['The OMS booked a garbled report.'], pairs, advice, cause: 'garbled' };
  }

  private own({ key }: Suspect, field: Difference['field']): Difference | undefined {
    return this.wrong.find((each) => each.key === key && each.field === field);
  }

  private ofQuantity(suspect: Suspect): Finding | undefined {
    const { asked, recent } = suspect;
    // An OMS may copy CumQty from the reports, so that only its position shows a wrong booking.
    const position = asked.legs ? undefined : this.wrong.find(({ symbol }) => symbol === asked.symbol)?.excess;
    const excess = this.own(suspect, 'CumQty')?.excess ?? (position && (asked.side === 'buy' ? position : -position));
    if (!excess) return undefined;
    const [repeats, events] = [recent.filter((each) => !isNew(each)), recent.filter(isNew)];
    const repeat = repeats.findLast(({ effect }) => effect === excess) ?? (sumOf(repeats) === excess && repeats[0]);
    if (repeat) return this.charge(repeat, 'The OMS acted on the report below, which repeats one that it had had.');
    return (
      this.ofLostTrades(
        events.filter(({ effect }) => effect !== 0),
        excess,
      ) ?? this.ofFalseTrades(suspect, excess)
    );
  }

  private ofLostTrades(trades: readonly Episode[], excess: number): Finding | undefined {
    const singles = trades.filter(({ effect }) => effect === -excess);
    const untried = ({ kind, circumstances }: Episode): string[] =>
      this.record.untried(kind, circumstances).map(({ id }) => id);
    const single = singles.findLast((each) => untried(each).length > 0) ?? singles.at(-1);
    const which = singles.length > 1 ? 'the report below, or one of the same size' : 'the report below';
    if (single) return this.charge(single, `The OMS's figures are what they would be without ${which}.`);
    const groups = [...new Set(trades.flatMap(untried))].map((id) =>
      trades.filter((each) => untried(each).includes(id)),
    );
    let [from, sum] = [trades.length, 0];
    while (from > 0 && sum !== -excess) sum += trades[--from]?.effect ?? 0;
    const lost = [...groups, trades.slice(from)].find((group) => group.length > 0 && sumOf(group) === -excess);
    const [first] = lost ?? [];
    if (!lost || !first) return undefined;
    const share = `${formatCount(lost.length)} of the latest ${formatCount(trades.length)} reports`;
    return this.charge(first, `The OMS's figures are what they would be without ${share}, from the one below.`);
  }

  /** The OMS may have taken something for a fill, or gone back to the totals of an earlier report. */
  private ofFalseTrades({ recent, believed }: Suspect, excess: number): Finding | undefined {
    const cumQty = Number(believed?.cumQty);
    const stale = recent.findLast((each) => !isNew(each) && numberIn(each, Tag.CumQty) === cumQty);
    if (stale) return this.charge(stale, 'The OMS went back to the totals of the report below, which was a repeat.');
    const legs = recent.filter(({ isLeg, type }) => isLeg && type === 'F');
    const legQty = legs.reduce((sum, leg) => sum + numberIn(leg, Tag.LastQty), 0);
    if (legQty === excess && legs[0]) return this.byRule(legs[0], "The OMS's CumQty includes the fills of the legs.");
    const counted = recent.findLast((each) => isNew(each) && numberIn(each, Tag.LastQty) - each.effect === excess);
    if (counted) return this.byRule(counted, 'The OMS booked the LastQty of the report below as one more fill.');
    const lastToCome = recent.reduce<Episode | undefined>((a, b) => (a && a.index > b.index ? a : b), undefined);
    const isOvertaken = lastToCome && lastToCome !== recent.at(-1) && numberIn(lastToCome, Tag.CumQty) === cumQty;
    return isOvertaken ? outOfOrder(lastToCome) : undefined;
  }

  private ofAverage(suspect: Suspect): Finding | undefined {
    const difference = this.own(suspect, 'AvgPx');
    if (!difference || this.own(suspect, 'CumQty')) return undefined;
    const [right, believed] = [new Money(difference.expected), new Money(difference.believed)];
    const fills = suspect.story.filter((each) => isNew(each) && each.type === 'F' && !each.isLeg);
    const prices = fills.map(({ pairs }) => new Money(valueOf(pairs, Tag.LastPx) ?? 0));
    const mean = prices.reduce((sum, price) => sum.plus(price), new Money(0)).div(prices.length || 1);
    const found = (text: string, advice?: string): Finding => ({
      details: [text],
      advice,
      cause: text,
      pairs: fills.at(-1)?.wire,
    });
    const weighted = 'Weight the average by quantity, over all the fills that stand.';
    const adjustment = suspect.recent.findLast((each) => isNew(each) && /^[GH]$/.test(each.type) && !each.isLeg);
    if (adjustment) return this.charge(adjustment, "The OMS's AvgPx does not reflect the report below.", true);
    if (believed.eq(right.negated()))
      return found("The OMS's AvgPx has the opposite sign.", 'A credit is a negative price.');
    if (believed.isZero()) return undefined;
    const places = believed.decimalPlaces();
    const isRounded =
      right.decimalPlaces() > places &&
      right
        .minus(believed)
        .abs()
        .lt(`1e-${Math.max(2, places)}`);
    if (prices.length > 1 && prices.at(-1)?.eq(believed) && !isRounded)
      return found("The OMS's AvgPx is the last fill's price.", weighted);
    if (prices.length > 1 && mean.minus(believed).abs().lte('0.0001'))
      return found("The OMS's AvgPx is the plain mean of the fills' prices.", weighted);
    if (isRounded) return found("The OMS's AvgPx has too few decimals.", 'Keep at least four decimals.');
    if (
      right
        .abs()
        .times(suspect.believed?.cumQty ?? 0)
        .gt(MAX_INT32_IN_CENTS)
    )
      return found("The order's value in cents does not fit in 32 bits.");
    return undefined;
  }

  private ofState(suspect: Suspect): Finding | undefined {
    const { believed, recent, story } = suspect;
    const isWrong = this.own(suspect, 'status') ?? this.own(suspect, 'LeavesQty');
    if (!isWrong || !believed || this.own(suspect, 'CumQty')) return undefined;
    const events = recent.filter(isNew);
    const shows = (episode: Episode | undefined): boolean =>
      episode !== undefined &&
      (believed.status.startsWith('pending') ||
        valueOf(episode.pairs, Tag.OrdStatus) === ORD_STATUSES[believed.status]) &&
      numberIn(episode, Tag.LeavesQty) === Number(believed.leavesQty);
    if (events.length === 0 && suspect.hasOpenRequest) {
      const advice =
        'A request takes effect when the venue says so. Until then the order stays as it was, and can fill.';
      return { details: ['The OMS changed the order before the venue had answered.'], advice, cause: 'assumed' };
    }
    if (events.length === 0 && /^pending[CR]/.test(believed.status))
      return { details: ['The OMS shows a request as pending that the venue never got.'], cause: 'never sent' };
    const last = events.findLast(({ isLeg }) => !isLeg) ?? events.at(-1);
    const overtaken = events.findLast((each) => last && each.index > last.index && shows(each));
    if (overtaken) return outOfOrder(overtaken);
    const repeat = recent.findLast((each) => !isNew(each) && shows(each));
    if (repeat && !last)
      return this.charge(repeat, 'The OMS went back to the state in the report below, which was a repeat.');
    if (!last) return undefined;
    // The OMS stopped following the venue after the newest report whose state it shows.
    const reports = story.filter((each) => isNew(each) && !each.isLeg);
    const shownAt = reports.findLastIndex((each) => each !== last && shows(each));
    const isUntouched = shownAt < 0 && believed.status === 'pendingNew';
    const later = reports.slice(shownAt + 1).filter((each) => events.includes(each) && !/^[6AEI]$/.test(each.type));
    // A state from before the books last agreed is one that the OMS has worked out, not one that it has kept.
    const isKept =
      shownAt >=
      Math.max(
        0,
        reports.findLastIndex((each) => !events.includes(each)),
      );
    const [missed] = isKept || isUntouched ? later : [];
    if (missed) return this.charge(missed, 'The OMS shows the order as it was before the message below.');
    const refusal = events.findLast(({ type }) => type === '35=9');
    if (refusal && believed.status === 'cancelled')
      return this.byRule(refusal, 'The OMS shows the order as cancelled, although the venue refused the cancel.');
    const resized = events.findLast(({ type }) => /^([5D]|35=9)$/.test(type));
    const isSizeWrong = resized && !this.own(suspect, 'status');
    return this.charge(isSizeWrong ? resized : last, 'The OMS drew a wrong conclusion from the message below.', true);
  }

  private ofPosition(suspects: readonly Suspect[]): Finding | undefined {
    const positions = this.wrong.filter(({ field }) => field === 'position');
    if (positions.length === 0 || positions.length < this.wrong.length) return undefined;
    if (positions.every(({ expected, believed }) => Number(believed) === -Number(expected)))
      return {
        details: ['The OMS moved the position the wrong way.'],
        isUnexplained: true,
        pairs: lastTradeOf(suspects)?.wire,
      };
    const legs = suspects.flatMap(({ recent }) => recent).filter(({ isLeg }) => isLeg);
    const size = Math.abs(positions[0]?.excess ?? 0);
    const repeat = legs.find((each) => !isNew(each) && numberIn(each, Tag.LastQty) === size);
    if (repeat) return this.charge(repeat, 'The OMS acted on the report below, which repeats one that it had had.');
    const isMissing = positions.every(({ believed }) => Number(believed) === 0);
    const leg = isMissing && legs.find(isNew);
    return leg ? this.charge(leg, "The OMS's positions are what they would be without the leg reports.") : undefined;
  }

  private unexplained(suspect: Suspect | undefined): Finding {
    const events = suspect?.recent.filter(isNew) ?? [];
    const adjustment = events.findLast(({ type }) => /^[GH]$/.test(type));
    if (adjustment) return this.charge(adjustment, 'No single mistake gives these figures.', true);
    const last = suspect && (lastTradeOf([suspect]) ?? events.at(-1));
    const facts = last ? this.record.untried(last.kind, last.circumstances) : [];
    return { details: facts.map(({ fact }) => `The message below ${fact}.`), pairs: last?.wire, isUnexplained: true };
  }

  /** If the OMS has acted wrongly on a message, its rule is shown even though the OMS has sometimes followed it. */
  private charge(episode: Episode, text: string, wasActedOn = false): Finding {
    const { kind, wire, delivery } = episode;
    // If the OMS acted on a message, it matters little how the message came.
    const circumstances = episode.circumstances.filter(
      ({ id }) => !(wasActedOn && delivery.manners.some((each) => each === id)),
    );
    const rule = ruleOf(episode);
    // A plain repeat that was acted on leaves no doubt.
    if (!isNew(episode) && circumstances.length === 0) return this.byRule(episode, text);
    const verdict = this.record.judge({ kind, subject: 'It', rule, circumstances });
    const extra = wasActedOn && rule && !verdict.details.includes(`Rule: ${rule}`) ? [`Rule: ${rule}`] : [];
    return {
      ...verdict,
      // The advice for a circumstance is about a message that was missed.
      advice: wasActedOn ? undefined : verdict.advice,
      details: [text, ...verdict.details, ...extra],
      pairs: wire,
      cause: `${text.slice(0, 20)} ${verdict.cause}`,
    };
  }

  private byRule(episode: Episode, text: string): Finding {
    return { details: [text], advice: ruleOf(episode), pairs: episode.wire, cause: `${text} #${episode.kind}` };
  }
}

function outOfOrder({ wire }: Episode): Finding {
  return {
    details: ['The OMS shows the state in the report below. That came last, but a later report had overtaken it.'],
    advice: 'Hold back what comes past a gap until the gap is filled, and then apply the reports in MsgSeqNum order.',
    pairs: wire,
    cause: 'out of order',
  };
}

function lastTradeOf(suspects: readonly Suspect[]): Episode | undefined {
  return suspects.flatMap(({ recent }) => recent).findLast((each) => isNew(each) && /^[FGH]$/.test(each.type));
}
