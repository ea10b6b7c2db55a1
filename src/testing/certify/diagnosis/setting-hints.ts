import { shorten } from '../../../common/shorten.js';
import type { Cause, Refusal } from '../../../fix/dictionary/violation.js';
import type { Exchange } from '../../../gateway/exchange/exchange.js';
import type { Problem } from '../checks/problem.js';

/** A change to the profile, or to the settings of the OMS's FIX engine, that would fix a failure. */
export interface SettingHint {
  readonly text: string;
  /** Whether the other cases would fail in the same way, and so are not run. */
  readonly endsRun: boolean;
}

/** The setting that each cause of a refused Logon points to. */
const LOGON_HINTS: Record<Exclude<Cause['id'], 'unknownTag'>, (value: string) => string> = {
  unknownCompId: (value) => `Set "compId: ${value}" in the profile.`,
  wrongTargetCompId: (value) => `Set "venueCompId: ${shorten(value, 40)}" in the profile.`,
  otherVersion: (value) => `Set "version: ${value}" in the profile.`,
  wrongPassword: () => 'Give "password" in the profile the value that the OMS sends.',
  resetRefused: () => 'This exchange refuses ResetSeqNumFlag(141)=Y. In QuickFIX, set ResetOnLogon=N.',
  notFix: () => 'If the OMS connects with TLS, set "tls" in the profile.',
};

/** What the exchange decides, a profile cannot change. */
function hintsOn({ name, version, compId }: Exchange): Partial<typeof LOGON_HINTS> {
  return {
    otherVersion: () => `${name} speaks ${version}. Send that in BeginString(8).`,
    ...(compId !== undefined && {
      wrongTargetCompId: () => `The CompID of ${name} is ${compId}. Send that in TargetCompID(56).`,
    }),
  };
}

const KEEP_SEQUENCE =
  'Keep your sequence numbers when you log on again, so that you can recover what you missed. In QuickFIX, set ResetOnLogon=N, ResetOnLogout=N and ResetOnDisconnect=N. Reset only when "connect" asks for it.';

interface Circumstances {
  readonly venueWarnings: readonly Refusal[];
  readonly hasBegun: boolean;
  /** Whether any order of the OMS has been accepted in this run. */
  readonly hasTraded: boolean;
  readonly hasResetUnasked: boolean;
  readonly exchange: Exchange | undefined;
}

export function settingHint(problem: Problem, circumstances: Circumstances): SettingHint | undefined {
  const { venueWarnings, hasBegun, hasTraded, hasResetUnasked, exchange } = circumstances;
  const causeOf = (id: string): Cause | undefined => venueWarnings.find(({ cause }) => cause?.id === id)?.cause;
  const unknownTag = causeOf('unknownTag')?.value;
  if (exchange && unknownTag !== undefined) {
    const text = `Leave out ${exchange.dialect.label(Number(unknownTag))}, which ${exchange.name} does not take in this message.`;
    return { text, endsRun: !hasTraded };
  }
  if (unknownTag !== undefined) {
    const text = `The OMS sends its own tag ${unknownTag}. Set "unknownTags: ignore" in the profile, or give it a "dialect".`;
    return { text, endsRun: !hasTraded };
  }
  for (const [id, hint] of hasBegun ? [] : Object.entries({ ...LOGON_HINTS, ...(exchange && hintsOn(exchange)) })) {
    const cause = causeOf(id);
    if (cause) return { text: hint(cause.value ?? ''), endsRun: true };
  }
  // A reject code is an identifier, and starts the Text(58) that a problem quotes.
  const said = [problem.text, ...(problem.details ?? [])].join('\n');
  if (problem.rule === 'declined' || (/UNKNOWN_(SYMBOL|SERIES)/.test(said) && problem.rule !== 'books')) {
    const text =
      'If the OMS cannot trade this, give its own "symbols", "series", "priceRange" or "account" in the profile, or leave the feature out of "supports".';
    return { text, endsRun: !hasTraded };
  }
  return hasResetUnasked ? { text: KEEP_SEQUENCE, endsRun: false } : undefined;
}
