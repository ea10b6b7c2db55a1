import type { Pair } from '../../fix/codec/pairs.js';
import type { VersionName } from '../../fix/dictionary/built-in.js';
import type { Body } from './wire.js';

/** A request in an exchange's FIX. */
export interface Spoken {
  readonly msgType: string;
  readonly body: readonly Pair[];
  /** Whether a multileg order had to be written the other way round, as a buy of the opposite legs. */
  readonly isReversed: boolean;
}

export interface Circumstances {
  /** The order that a cancel or a replace names, as it was last written. */
  readonly order?: Spoken;
  /** Fields that are sent only if the exchange demands them. */
  readonly spare?: Body;
}

/** How the reference OMS speaks an exchange's FIX. The OMS itself thinks in the venue's own FIX. */
export interface Voice {
  readonly version: VersionName;
  readonly maxClOrdIdLength: number;
  /** Puts one of the venue's own messages into the exchange's FIX. Throws if the exchange cannot be told that. */
  write(msgType: string, body: Body, circumstances?: Circumstances): Spoken;
  /** Puts a reply into standard FIX. The result is empty for a reply that says nothing about an order. */
  read(pairs: readonly Pair[]): Pair[];
}

/** Returns the voice of a session. `exchange` is a built-in name or a path. Throws if it cannot be loaded. */
export type VoiceFinder = (exchange: string, compId: string, defaults?: Readonly<Record<string, string>>) => Voice;
