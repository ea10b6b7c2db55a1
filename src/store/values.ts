// JSON, with room for a sum that is too large for a number. A replacer is slow, and such a sum is rare.

export function stringifyValues(values: readonly unknown[]): string {
  try {
    return JSON.stringify(values);
  } catch {
    return JSON.stringify(values, (_key, value: unknown) =>
      typeof value === 'bigint' ? { bigint: String(value) } : value,
    );
  }
}

export function parseValues(text: string): unknown[] {
  const revive = (_key: string, value: unknown): unknown =>
    typeof value === 'object' && value && 'bigint' in value ? BigInt(String(value.bigint)) : value;
  return JSON.parse(text, text.includes('{"bigint":') ? revive : undefined) as unknown[];
}
