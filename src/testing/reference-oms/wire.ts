import type { Socket } from 'node:net';
import { TRAILER_LENGTH } from '../../fix/codec/frame-edit.js';
import { checksumOf, type Pair, splitPairs, valueOf } from '../../fix/codec/pairs.js';
import { builtInDictionary } from '../../fix/dictionary/built-in.js';
import { Tag } from '../../fix/tags.js';

/** The fields of a message to send. A field whose value is undefined is left out. */
export type Body = readonly (readonly [tag: number, value: string | number | undefined])[];

export interface Inbound {
  readonly msgType: string;
  readonly pairs: readonly Pair[];
  readonly get: (tag: number) => string | undefined;
}

// eslint-disable-next-line no-control-regex
const TRAILER = /\x0110=(\d{3})\x01/;
const MAX_BUFFERED = 1_048_576;

export function inbound(pairs: readonly Pair[]): Inbound {
  return { msgType: valueOf(pairs, Tag.MsgType) ?? '', pairs, get: (tag) => valueOf(pairs, tag) };
}

export function pairsIn(body: Body): Pair[] {
  return body.flatMap(([tag, value]): Pair[] => (value === undefined ? [] : [[tag, String(value)]]));
}

/** Calls `onMessage` for each message that arrives, however TCP has split or joined the bytes. */
export function readMessages(socket: Socket, onMessage: (message: Inbound, isGarbled: boolean) => void): void {
  let buffered = '';
  socket.on('data', (chunk: Buffer) => {
    buffered += chunk.toString('latin1');
    for (let trailer; !socket.destroyed && (trailer = TRAILER.exec(buffered));) {
      const [ending, checkSum] = trailer;
      const received = buffered.slice(0, trailer.index + ending.length);
      buffered = buffered.slice(received.length);
      if (!received.includes('8=FIX')) continue;
      const text = received.slice(received.indexOf('8=FIX'));
      const pairs = splitPairs(builtInDictionary(), text);
      const bodyLength = text.length - TRAILER_LENGTH - text.indexOf('\x0135=') - 1;
      const isSound =
        checksumOf(text.slice(0, -TRAILER_LENGTH)) === checkSum &&
        Number(valueOf(pairs, Tag.BodyLength)) === bodyLength;
      onMessage(inbound(pairs), !isSound);
    }
    if (buffered.length > MAX_BUFFERED) socket.destroy();
  });
}
