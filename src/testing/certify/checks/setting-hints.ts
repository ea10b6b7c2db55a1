import type { Problem } from './problem.js';

/** A change to the profile, or to the settings of the OMS's FIX engine, that would fix a failure. */
export interface SettingHint {
  readonly text: string;
  /** Whether the other cases would fail in the same way, and so are not run. */
  readonly endsRun: boolean;
}

/** A pattern in the venue's reason for refusing a Logon, and the setting that it points to. */
const LOGON_HINTS: readonly (readonly [RegExp, string])[] = [
  [/SenderCompID\(49\) "([^"]*)" is not a session/, 'Set "compId: $1" in the profile.'],
  [/TargetCompID\(56\) is "([^"]*)"/, 'Set "venueCompId: $1" in the profile.'],
  [/set "(version: [^"]*)"/, 'Set "$1" in the profile.'],
  [/Password\(554\) is/, 'Give "password" in the profile the value that the OMS sends.'],
  [/start with 8=FIX/, 'If the OMS connects with TLS, set "tls" in the profile.'],
];

const KEEP_SEQUENCE =
  'Keep your sequence numbers when you log on again, so that you can recover what you missed. In QuickFIX, set ResetOnLogon=N, ResetOnLogout=N and ResetOnDisconnect=N. Reset only when "connect" asks for it.';

interface Circumstances {
  readonly venueWarnings: readonly string[];
  readonly hasBegun: boolean;
  /** Whether any order of the OMS has been accepted in this run. */
  readonly hasTraded: boolean;
  readonly hasResetUnasked: boolean;
}

export function settingHint(problem: Problem, circumstances: Circumstances): SettingHint | undefined {
  const { venueWarnings, hasBegun, hasTraded, hasResetUnasked } = circumstances;
  const said = [problem.text, ...(problem.details ?? []), ...venueWarnings].join('\n');
  const unknownTag = /Tag (\d+) is not in the dictionary/.exec(said)?.[1];
  if (unknownTag !== undefined) {
    const text = `The OMS sends its own tag ${unknownTag}. Set "unknownTags: ignore" in the profile, or give it a "dialect".`;
    return { text, endsRun: !hasTraded };
  }
  for (const [pattern, hint] of hasBegun ? [] : LOGON_HINTS) {
    const found = pattern.exec(said)?.[0];
    if (found !== undefined) return { text: found.replace(pattern, hint), endsRun: true };
  }
  if (problem.rule === 'declined' || (/UNKNOWN_(SYMBOL|SERIES)/.test(said) && problem.rule !== 'books')) {
    const text =
      'If the OMS cannot trade this, give its own "symbols", "series", "priceRange" or "account" in the profile, or leave the feature out of "supports".';
    return { text, endsRun: !hasTraded };
  }
  return hasResetUnasked ? { text: KEEP_SEQUENCE, endsRun: false } : undefined;
}
