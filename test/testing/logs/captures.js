// Writes packet captures, as tcpdump and Wireshark do.

const [FIN, SYN] = [0x01, 0x02];
export const ACK = 0x10;

const number = (size, value, isLittleEndian = false) => {
  const bytes = Buffer.alloc(size);
  bytes.writeUIntBE(value, 0, size);
  return isLittleEndian ? bytes.reverse() : bytes;
};
const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const zeros = (count) => Buffer.alloc(count);

export const wire = (line) => line.replaceAll('|', '\x01');

/**
 * The TCP segments of a connection that carries `lines`. `cut` splits a message's bytes into payloads. The client's
 * numbers wrap around soon after the start.
 */
export function connection(lines, { port = 40000, firstSeq = 2 ** 32 - 100, cut = (bytes) => [bytes] } = {}) {
  const next = { client: firstSeq, venue: (firstSeq + 12345678) >>> 0 };
  const send = (from, flags, payload = '') => {
    const segment = { from, port, seq: next[from], ack: next[from === 'venue' ? 'client' : 'venue'], flags, payload };
    next[from] = (next[from] + payload.length + (flags & (SYN | FIN) ? 1 : 0)) >>> 0;
    return segment;
  };
  return [
    ...[send('client', SYN), send('venue', SYN | ACK), send('client', ACK)],
    ...lines.flatMap((line) =>
      cut(wire(line)).map((payload) => send(line.includes('|49=VENUE|') ? 'venue' : 'client', ACK, payload)),
    ),
    ...[send('client', FIN | ACK), send('venue', FIN | ACK), send('client', ACK)],
  ];
}

function tcp({ from, port, seq, ack, flags, payload }) {
  const ports = [number(2, port), number(2, 9878)];
  if (from === 'venue') ports.reverse();
  // The twelve bytes after the fixed header are options.
  return join(...ports, number(4, seq), number(4, ack), [0x80, flags], zeros(18), Buffer.from(payload, 'latin1'));
}

const addresses = ({ from }, prefix) => (from === 'venue' ? [2, 1] : [1, 2]).map((host) => join(prefix, [host]));

export function ipv4(segment, declaresLength = true) {
  const body = tcp(segment);
  const length = number(2, declaresLength ? 20 + body.length : 0);
  return join([0x45, 0], length, [0, 0, 0x40, 0, 64, 6, 0, 0], ...addresses(segment, [10, 0, 0]), body);
}

/** It has a hop-by-hop header before TCP. */
export function ipv6(segment) {
  const body = join([6, 0], zeros(6), tcp(segment));
  return join([0x60, 0, 0, 0], number(2, body.length), [0, 64], ...addresses(segment, zeros(15)), body);
}

const etherType = (ip) => number(2, ip[0] >> 4 === 4 ? 0x0800 : 0x86dd);

/** Each link's type, and its frame for an IP packet. */
export const LINKS = {
  Ethernet: [1, (ip) => join(zeros(12), etherType(ip), ip, 'FCS!')],
  'two VLAN tags': [1, (ip) => join(zeros(12), [0x88, 0xa8, 0, 1, 0x81, 0, 0, 2], etherType(ip), ip)],
  loopback: [0, (ip) => join([ip[0] >> 4 === 4 ? 2 : 30, 0, 0, 0], ip)],
  'Linux cooked v1': [113, (ip) => join(zeros(14), etherType(ip), ip)],
  'Linux cooked v2': [276, (ip) => join(etherType(ip), zeros(18), ip)],
  'raw IP': [101, (ip) => ip],
};

export function pcap(segments, options = {}) {
  const { link = LINKS.Ethernet, ip = ipv4, magic = 0xa1b2c3d4, isLittleEndian = true, snapLength = 262144 } = options;
  const int = (value, size = 4) => number(size, value, isLittleEndian);
  const records = segments.flatMap((segment) => {
    const frame = link[1](ip(segment));
    const kept = frame.subarray(0, snapLength);
    return [zeros(8), int(kept.length), int(frame.length), kept];
  });
  return Buffer.concat([int(magic), int(2, 2), int(4, 2), zeros(8), int(snapLength), int(link[0]), ...records]);
}

/** It has an unused interface, and a block that holds no packet. */
export function pcapng(segments, { link = LINKS.Ethernet, ip = ipv4, isLittleEndian = true, isSimple = false } = {}) {
  const int = (value, size = 4) => number(size, value, isLittleEndian);
  const block = (type, ...parts) => {
    const body = join(...parts);
    const padding = zeros(-body.length & 3);
    const length = int(12 + body.length + padding.length);
    return join(int(type), length, body, padding, length);
  };
  const interfaces = (isSimple ? [link[0]] : [105, link[0]]).map((type) => block(1, int(type, 2), zeros(6)));
  const packets = segments.map((segment) => {
    const frame = link[1](ip(segment));
    const length = int(frame.length);
    return isSimple ? block(3, length, frame) : block(6, int(1), zeros(8), length, length, frame);
  });
  const section = block(0x0a0d0d0a, int(0x1a2b3c4d), int(1, 2), zeros(2), Buffer.alloc(8, 0xff));
  return Buffer.concat([section, ...interfaces, block(4, zeros(4)), ...packets]);
}
