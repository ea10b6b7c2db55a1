import type { VNode } from 'preact';
import { useLive } from '../live.js';
import { Select } from './form.js';

interface Props {
  /** The text of the choice that names no exchange. */
  readonly blank: string;
  readonly others?: readonly string[];
  readonly value?: string;
  readonly onChange?: (value: string) => void;
}

/** A menu of the built-in exchanges. */
export function ExchangeSelect({ blank, others = [], ...choice }: Props): VNode {
  const exchanges = useLive<string[]>('exchanges', 60_000).value ?? [];
  return <Select label="Exchange" name="exchange" options={[['', blank], ...exchanges, ...others]} {...choice} />;
}
