/** Cuts a user's text for use in an error message or the log, and marks the cut. */
export function shorten(text: string, length = 100): string {
  return text.length > length ? `${text.slice(0, length)}...` : text;
}
