import { SocketAddress } from 'node:net';
import type { Packet } from './capture-file.js';

export interface TcpSegment {
  readonly packet: number;
  /** Each end is its address and port, in hexadecimal. */
  readonly from: string;
  readonly to: string;
  readonly seq: number;
  readonly ack: number | undefined;
  readonly isSyn: boolean;
  /** It has FIN or RST. */
  readonly isLast: boolean;
  /** One character a byte. */
  readonly payload: string;
  /** The payload's length on the wire. `payload` is shorter if the capture cut it. */
  readonly length: number;
}

/** Why a packet that may hold TCP cannot be read. It completes "packets that …". */
type Obstacle = string;

/** By link type: where the link header ends, and where it names the next protocol, if it does. */
const LINK_HEADERS = new Map<number, { readonly end: number; readonly etherTypeAt?: number }>([
  [0, { end: 4 }], // Loopback on macOS, Windows and the BSDs
  [1, { end: 14, etherTypeAt: 12 }], // Ethernet
  [108, { end: 4 }], // Loopback on OpenBSD
  [113, { end: 16, etherTypeAt: 14 }], // Linux cooked v1
  [276, { end: 20, etherTypeAt: 0 }], // Linux cooked v2
  ...[12, 14, 101, 228, 229].map((rawIp) => [rawIp, { end: 0 }] as const),
]);
const VLAN_ETHER_TYPES = [0x8100, 0x88a8, 0x9100];
const IP_ETHER_TYPES = [0x0800, 0x86dd];
const Protocol = { Tcp: 6, Fragment: 44, Gre: 47, Authentication: 51 } as const;
/** Hop-by-hop options, routing and destination options. */
const IPV6_EXTENSIONS = [0, 43, 60, Protocol.Authentication];
const Flag = { Fin: 0x01, Syn: 0x02, Rst: 0x04, Ack: 0x10 } as const;
const TCP_HEADER_BYTES = 20;
const CUT_HEADERS = 'are cut short within their headers';
const FRAGMENTS = 'are IP fragments';

/** The TCP segment in a packet. Undefined if the packet holds some other protocol. */
export function segmentOf(packet: Packet): TcpSegment | Obstacle | undefined {
  const { bytes, linkType } = packet;
  const link = LINK_HEADERS.get(linkType);
  if (!link) return `have the unsupported link type ${linkType}`;
  let at = link.end;
  if (link.etherTypeAt !== undefined && bytes.length >= at) {
    let etherType = bytes.readUInt16BE(link.etherTypeAt);
    for (; VLAN_ETHER_TYPES.includes(etherType) && at + 4 <= bytes.length; at += 4)
      etherType = bytes.readUInt16BE(at + 2);
    if (!IP_ETHER_TYPES.includes(etherType)) return undefined;
  }
  const ip = readIp(bytes.subarray(at), packet.length - at);
  if (typeof ip !== 'object') return ip;
  const { source, destination, body, length } = ip;
  if (body.length < TCP_HEADER_BYTES) return CUT_HEADERS;
  const [headerBytes, flags] = [(body.readUInt8(12) >> 4) * 4, body.readUInt8(13)];
  if (headerBytes < TCP_HEADER_BYTES || headerBytes > length) return 'have a damaged TCP header';
  // The payload of a reset is no part of the stream.
  const end = flags & Flag.Rst ? headerBytes : length;
  return {
    packet: packet.number,
    from: source + body.toString('hex', 0, 2),
    to: destination + body.toString('hex', 2, 4),
    seq: body.readUInt32BE(4),
    ack: flags & Flag.Ack ? body.readUInt32BE(8) : undefined,
    isSyn: (flags & Flag.Syn) !== 0,
    isLast: (flags & (Flag.Fin | Flag.Rst)) !== 0,
    payload: body.toString('latin1', headerBytes, end),
    length: end - headerBytes,
  };
}

interface IpPacket {
  readonly source: string;
  readonly destination: string;
  readonly body: Buffer;
  /** The body's length on the wire. */
  readonly length: number;
}

function readIp(bytes: Buffer, wireLength: number): IpPacket | Obstacle | undefined {
  const version = (bytes[0] ?? 0) >> 4;
  if (bytes.length > 0 && version !== 4 && version !== 6) return undefined;
  const isV4 = version === 4;
  if (bytes.length < (isV4 ? 20 : 40)) return CUT_HEADERS;
  let [at, protocol] = isV4 ? [(bytes.readUInt8(0) & 0xf) * 4, bytes.readUInt8(9)] : [40, bytes.readUInt8(6)];
  while (!isV4 && IPV6_EXTENSIONS.includes(protocol) && at + 2 <= bytes.length) {
    const size = bytes.readUInt8(at + 1);
    [at, protocol] = [at + 8 + size * (protocol === Protocol.Authentication ? 4 : 8), bytes.readUInt8(at)];
  }
  if (protocol === Protocol.Gre) return 'are in a GRE or ERSPAN tunnel';
  if (protocol === Protocol.Fragment && bytes[at] === Protocol.Tcp) return FRAGMENTS;
  if (protocol !== Protocol.Tcp) return undefined;
  if (isV4 && (bytes.readUInt16BE(6) & 0x3fff) !== 0) return FRAGMENTS;
  // The declared length leaves out the frame's padding. It is 0 where the network card is left to split the segment.
  const declared = bytes.readUInt16BE(isV4 ? 2 : 4);
  const end = declared === 0 ? wireLength : declared + (isV4 ? 0 : 40);
  const [first, size] = isV4 ? [12, 4] : [8, 16];
  return {
    source: bytes.toString('hex', first, first + size),
    destination: bytes.toString('hex', first + size, first + 2 * size),
    body: bytes.subarray(at, end),
    length: end - at,
  };
}

/** `10.0.0.1:9878` or `[::1]:9878` */
export function describeEnd(end: string): string {
  const [address, port] = [end.slice(0, -4), parseInt(end.slice(-4), 16)];
  if (address.length === 8) return `${Buffer.from(address, 'hex').join('.')}:${port}`;
  return `[${new SocketAddress({ address: address.replace(/.{4}(?!$)/g, '$&:'), family: 'ipv6' }).address}]:${port}`;
}
