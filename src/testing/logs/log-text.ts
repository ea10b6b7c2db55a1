import { toWire, utf16Of } from '../../common/text.js';
import { CAPTURE_SIGNATURE_BYTES, isCapture } from './capture/capture-file.js';
import { gunzip } from './gunzip.js';

/** No other format has a longer signature than a capture. */
const SIGNATURE_BYTES = CAPTURE_SIGNATURE_BYTES;
const GZIP_SIGNATURE = '\x1f\x8b';

/** The formats that are not read, each with its first bytes and a command that unpacks it to a pipe. */
const ARCHIVES = [
  ['PK\x03\x04', 'zip', 'unzip -p'],
  ['BZh', 'bzip2', 'bzip2 -dc'],
  ['\xfd7zXZ\x00', 'xz', 'xz -dc'],
  ['\x28\xb5\x2f\xfd', 'zstd', 'zstd -dc'],
  ['\x04\x22\x4d\x18', 'lz4', 'lz4 -dc'],
  [GZIP_SIGNATURE, 'gzip', 'gzip -dc'],
] as const;

/** A log is either a packet capture, or a text with one character a byte. */
export type LogContent = { readonly capture: AsyncIterable<Buffer> } | { readonly text: AsyncIterable<string> };

/** The first bytes tell how the log was saved, whatever its name. */
export async function openLog(
  source: AsyncIterable<Buffer>,
  onTruncated: () => void,
  isUnzipped = false,
): Promise<LogContent> {
  const { head, chunks } = await peek(source);
  if (head.toString('latin1', 0, GZIP_SIGNATURE.length) === GZIP_SIGNATURE && !isUnzipped)
    return openLog(gunzip(chunks, onTruncated), onTruncated, true);
  return isCapture(head) ? { capture: chunks } : { text: textOf(head, chunks, isUnzipped) };
}

async function* textOf(head: Buffer, chunks: AsyncIterable<Buffer>, isUnzipped: boolean): AsyncGenerator<string> {
  const signature = head.toString('latin1', 0, SIGNATURE_BYTES);
  const archive = ARCHIVES.find(([start]) => signature.startsWith(start));
  const utf16 = utf16Of(head);
  const decoder = utf16 && new TextDecoder(utf16);
  for await (const chunk of chunks) {
    // Throwing inside the loop closes the source.
    if (archive)
      throw new Error(
        `it ${isUnzipped ? 'holds more data that ' : ''}is compressed with ${archive[1]}. Unpack it first, for example with "${archive[2]}"`,
      );
    yield decoder ? toWire(decoder.decode(chunk, { stream: true })) : chunk.toString('latin1');
  }
}

/** Gathers the first bytes, which a pipe may deliver one at a time. `chunks` still starts with them. */
async function peek(source: AsyncIterable<Buffer>): Promise<{ head: Buffer; chunks: AsyncIterable<Buffer> }> {
  const iterator = source[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  while (head.length < SIGNATURE_BYTES) {
    const next = await iterator.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* chunks(): AsyncGenerator<Buffer> {
    try {
      yield head;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return { head, chunks: chunks() };
}
