import type { ReadonlyFields } from '../../fix/codec/field-list.js';
import type { Aiq, AiqLevel, AiqModifier } from '../../market/model/terms.js';
import { CustomTag } from '../custom-fields.js';
import { fixRejection } from '../rejections.js';

const LEVELS: readonly AiqLevel[] = ['MPID', 'MEMBER', 'GROUP'];
/** Maps the first letter of a Cboe PreventMatch value to the equivalent AIQ modifier. */
const MODIFIERS: Record<string, AiqModifier> = { N: 'CN', O: 'CO', D: 'DC', B: 'CB', S: 'CS' };
const PREVENT_MATCH = /^([NODBS])([FM])([!-~])?$/;

export const AIQ_MODIFIERS: readonly string[] = Object.values(MODIFIERS);

export function isAiqModifier(written: string): boolean {
  return AIQ_MODIFIERS.includes(written) || PREVENT_MATCH.test(written);
}

/** Reads the AIQ (self-trade prevention) fields. Returns undefined if there are none. Throws a Rejection. */
export function readAiq(echo: ReadonlyFields): Aiq | undefined {
  const written = echo.get(CustomTag.AIQModifier);
  const named = readLevel(echo.get(CustomTag.AIQLevel));
  const group = echo.get(CustomTag.AIQGroupID);
  if (written === undefined) {
    if (named ?? group) throw fixRejection('missingAiqModifier');
    return undefined;
  }
  const aiq = readModifier(written, named, group);
  if (group !== undefined && aiq.level !== 'GROUP') throw fixRejection('aiqGroupWithoutLevel');
  if (aiq.level === 'GROUP' && group?.length !== 2) throw fixRejection('malformedAiqGroup');
  return aiq;
}

function readLevel(written: string | undefined): AiqLevel | undefined {
  const level = LEVELS.find((each) => each === written);
  if (level || written === undefined) return level;
  throw fixRejection('unknownAiqLevel', { value: written });
}

function readModifier(written: string, named: AiqLevel | undefined, group: string | undefined): Aiq {
  const own = Object.values(MODIFIERS).find((modifier) => modifier === written);
  if (own) return { modifier: own, level: named ?? 'MPID', group };

  const [, letter = '', scope, character] = PREVENT_MATCH.exec(written) ?? [];
  const modifier = MODIFIERS[letter];
  if (!modifier) throw fixRejection('unknownAiqModifier', { value: written });
  const level = scope === 'F' ? 'MEMBER' : 'MPID';
  if (named && named !== level) throw fixRejection('contradictoryAiqLevel', { value: written, level });
  return { modifier, level, group: character };
}
