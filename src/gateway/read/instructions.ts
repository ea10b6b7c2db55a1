import type { ReadonlyFields } from '../../fix/codec/field-list.js';
import type { Fields } from '../../fix/codec/message.js';
import { Tag } from '../../fix/tags.js';
import { nameOf } from '../../market/model/instrument.js';
import { type Instructions, NO_INSTRUCTIONS, type OrderTerms, type Peg } from '../../market/model/terms.js';
import type { Client } from '../client.js';
import { CustomTag } from '../custom-fields.js';
import type { MarketPort } from '../market-port.js';
import { fixRejection } from '../rejections.js';
import type { ExtraTerms } from '../translation.js';
import type { Identity } from './identity.js';
import { PEG_CODES } from './other-forms.js';
import { hasValue, readCode, readDate, readExpireTime, readFlag, readPrice, readQty } from './values.js';

const ExecInst = { PostOnly: '6', StayOnHalt: 'J', CancelOnHalt: 'K', Sweep: 'f' };
const NO_CODES: readonly string[] = [];
const PEG_KINDS = Object.keys(PEG_CODES) as Peg['to'][];
const PEGS = new Map(PEG_KINDS.map((to) => [PEG_CODES[to].execInst, to]));
const PEG_PRICE_TYPES = new Map(PEG_KINDS.map((to) => [PEG_CODES[to].pegPriceType, to]));

/** The terms that have already been read. They determine whether an instruction has any effect. */
interface KnownTerms extends Pick<OrderTerms, 'type' | 'qty' | 'timeInForce' | 'instrument'> {
  readonly extra: ExtraTerms | undefined;
  readonly isShortSale: boolean;
  readonly identity: Identity;
  readonly echo: ReadonlyFields;
}

/**
 * Reads an order's optional instructions, dropping any that have no effect. Throws a Rejection for an invalid value.
 */
export function readInstructions(
  market: MarketPort,
  { profile }: Client,
  message: Fields,
  known: KnownTerms,
): Instructions {
  const { type, qty, instrument, identity, echo, extra } = known;
  const isMultileg = instrument.kind === 'strategy';
  const respondsFreely = extra?.AuctionResponse === 'Y' || undefined;
  const isStop = type === 'stop' || type === 'stopLimit';
  const maxFloor = readMaxFloor(message);
  const wantsAuction = isMultileg && (readFlag(message, CustomTag.COARequest) ?? profile.coaByDefault);
  const execInst = readExecInst(message);
  const instructions: Instructions = {
    stopPrice: isStop || hasValue(message, Tag.StopPx) ? readPrice(message, Tag.StopPx) : undefined,
    expireAt: readExpiry(market, message, known),
    minQty: readMinQty(message, known),
    // A multileg order is always fully displayed, so a MaxFloor that covers the whole quantity has no effect.
    maxFloor: isMultileg && maxFloor !== undefined && maxFloor >= qty ? undefined : maxFloor,
    postOnly: execInst.includes(ExecInst.PostOnly) || undefined,
    cancelOnHalt: execInst.includes(ExecInst.CancelOnHalt) || undefined,
    aiq: identity.aiq,
    mmtp: readFlag(message, CustomTag.MMTP) || undefined,
    acronym: identity.acronym,
    account: identity.account,
    wantsAuction: wantsAuction || undefined,
    auctionId: echo.get(CustomTag.AuctionID) ?? (respondsFreely && runningAuction(market, instrument)),
    peg: readPeg(message, type, execInst),
    isSweep: execInst.includes(ExecInst.Sweep) || undefined,
    isShortSale: known.isShortSale || undefined,
    waitsForOpen: extra?.WaitsForOpen === 'Y' || undefined,
    needsPegPrice: (type === 'pegged' && extra?.NeedsPegPrice === 'Y') || undefined,
    endsWithSeries: extra?.EndsWithSeries === 'Y' || undefined,
    bustIsFinal: extra?.BustIsFinal === 'Y' || undefined,
    respondsFreely,
    complexOnly: (isMultileg && extra?.ComplexOnly === 'Y') || undefined,
    remarkKeepsPriority: extra?.RemarkKeepsPriority === 'Y' || undefined,
  };
  for (const name in instructions) if (instructions[name as keyof Instructions] !== undefined) return instructions;
  return NO_INSTRUCTIONS;
}

/** The auction that a response is for, if it names none. */
function runningAuction({ queries }: MarketPort, instrument: OrderTerms['instrument']): string {
  const auctionId = queries.auctionIn(instrument);
  if (auctionId === undefined) throw fixRejection('noAuction', { name: nameOf(instrument) });
  return auctionId;
}

/** FIX 5.0 may give the size to display in DisplayQty instead. */
function readMaxFloor(fields: Fields): number | undefined {
  const maxFloor = readQty(fields, Tag.MaxFloor);
  const displayQty = readQty(fields, Tag.DisplayQty);
  if (maxFloor === undefined || displayQty === undefined || maxFloor === displayQty) return maxFloor ?? displayQty;
  throw fixRejection('twoDisplaySizes');
}

/**
 * Drops a MinQty that has no effect: 0 or 1, or on a FOK any value up to OrderQty. An ordinary IOC keeps its MinQty.
 */
function readMinQty(fields: Fields, { qty, timeInForce, echo }: KnownTerms): number | undefined {
  const minQty = readQty(fields, Tag.MinQty);
  if (minQty === undefined || (timeInForce === 'ioc' && !echo.has(CustomTag.AuctionID))) return minQty;
  return minQty >= 0 && minQty <= (timeInForce === 'fok' ? qty : 1) ? undefined : minQty;
}

function readExpiry(market: MarketPort, fields: Fields, { timeInForce }: KnownTerms): number | undefined {
  if (!fields.has(Tag.ExpireDate) && !fields.has(Tag.ExpireTime)) return undefined;
  // On a GTD order with no real expiry, a placeholder date is taken literally and rejected as being in the past.
  const readsPlaceholder =
    timeInForce === 'gtd' && !hasValue(fields, Tag.ExpireDate) && !hasValue(fields, Tag.ExpireTime);
  const counts = (tag: number): boolean => readsPlaceholder || hasValue(fields, tag);
  const date = counts(Tag.ExpireDate) ? readDate(fields, Tag.ExpireDate, 'malformedExpireDate') : undefined;
  const time = counts(Tag.ExpireTime) ? readExpireTime(fields) : undefined;
  if (date === undefined) return time;
  if (time !== undefined) throw fixRejection('twoExpiries');
  return market.endOfDate(date);
}

function readExecInst(fields: Fields): readonly string[] {
  const codes = fields.text(Tag.ExecInst)?.split(' ');
  if (!codes) return NO_CODES;
  const other = codes.find((each) => !Object.values(ExecInst).includes(each) && !PEGS.has(each));
  if (other !== undefined) throw fixRejection('unsupportedExecInst', { value: other });
  if (codes.includes(ExecInst.StayOnHalt) && codes.includes(ExecInst.CancelOnHalt))
    throw fixRejection('twoHaltInstructions');
  return codes;
}

function readPeg(fields: Fields, type: OrderTerms['type'], execInst: readonly string[]): Peg | undefined {
  const named = hasValue(fields, Tag.PegPriceType) ? readCode(fields, Tag.PegPriceType, PEG_PRICE_TYPES) : undefined;
  let to = named;
  for (const code of execInst) to ??= PEGS.get(code);
  const offset = hasValue(fields, Tag.PegOffsetValue) ? readPrice(fields, Tag.PegOffsetValue) : undefined;
  if (type !== 'pegged') {
    if (to === undefined && offset === undefined) return undefined;
    throw fixRejection('typeForPeg', { field: to ? Tag.ExecInst : Tag.PegOffsetValue });
  }
  if (to !== undefined && execInst.every((code) => (PEGS.get(code) ?? to) === to)) return { to, offset };
  throw fixRejection(to ? 'twoPegs' : 'missingPeg');
}
