import { valueOf } from '../../fix/codec/pairs.js';
import { parseTimestamp } from '../../fix/codec/time.js';
import { CHANGES, MsgType, NEW_ORDERS, Tag } from '../../fix/tags.js';
import { type Flag, numberIn, type Seen } from './findings.js';

const QUARTER_HOUR_MS = 900_000;
const WIDEST_TIME_ZONE_MS = 14 * 3_600_000;
const OFFSET_TOLERANCE_MS = 2000;
const TRANSMISSION_MS = 5000;

/** Checks one side's heartbeats, its answer to a Logout, and the time zone of its requests. */
export class ConductCheck {
  private heartbeatMs = 0;
  private previous: { readonly seqNum: number; readonly sentAt: number } | undefined;
  private hasSentLogout = false;
  private unansweredLogout: Seen | undefined;
  /** Each of these faults repeats in many messages, so it is flagged once for each connection. */
  private readonly flagged = new Set<'heartbeat' | 'time'>();

  constructor(private readonly flag: Flag) {}

  /** The other side has sent a Logout. */
  askedToLeave(logout: Seen): void {
    if (!this.hasSentLogout) this.unansweredLogout = logout;
  }

  /** Sees a message that is sent for the first time. */
  see(message: Seen, seqNum: number): void {
    const { msgType, pairs } = message;
    const sentAt = parseTimestamp(valueOf(pairs, Tag.SendingTime));
    if (msgType === MsgType.Logon) {
      this.heartbeatMs = numberIn(message, Tag.HeartBtInt) * 1000;
      this.previous = undefined;
      this.flagged.clear();
    }
    if (msgType === MsgType.Logon || msgType === MsgType.Logout) {
      this.hasSentLogout = msgType === MsgType.Logout;
      this.unansweredLogout = undefined;
    }
    if (msgType === MsgType.Heartbeat) this.checkHeartbeat(message, seqNum, sentAt);
    if (NEW_ORDERS.includes(msgType) || CHANGES.includes(msgType)) this.checkTransactTime(message, sentAt);
    this.previous = { seqNum, sentAt };
  }

  private checkHeartbeat(message: Seen, seqNum: number, sentAt: number): void {
    const { previous, heartbeatMs, unansweredLogout: logout } = this;
    // A Heartbeat may cross a Logout on the wire, but not by several seconds.
    if (logout && sentAt - parseTimestamp(valueOf(logout.pairs, Tag.SendingTime)) > TRANSMISSION_MS) {
      this.flag(logout, 'logout', 'The Logout was never answered. Answer it with a Logout.', logout.target);
      this.unansweredLogout = undefined;
    }
    const silentMs = previous?.seqNum === seqNum - 1 ? sentAt - previous.sentAt : 0;
    if (heartbeatMs > 0 && silentMs > 2 * heartbeatMs + TRANSMISSION_MS) {
      const text = `Nothing was sent for ${Math.round(silentMs / 1000)} seconds, and HeartBtInt(108) is ${heartbeatMs / 1000}. Send a Heartbeat at that interval.`;
      this.flagOnce(message, 'heartbeat', text);
    }
  }

  private checkTransactTime(message: Seen, sentAt: number): void {
    const offsetMs = parseTimestamp(valueOf(message.pairs, Tag.TransactTime)) - sentAt;
    const zoneMs = Math.round(offsetMs / QUARTER_HOUR_MS) * QUARTER_HOUR_MS;
    // No time zone is less than an hour from UTC.
    const isZone = Math.abs(zoneMs) >= 4 * QUARTER_HOUR_MS && Math.abs(zoneMs) <= WIDEST_TIME_ZONE_MS;
    if (!isZone || Math.abs(offsetMs - zoneMs) > OFFSET_TOLERANCE_MS) return;
    const distance = `${Math.abs(zoneMs) / 3_600_000} h ${zoneMs > 0 ? 'after' : 'before'}`;
    this.flagOnce(
      message,
      'time',
      `TransactTime(60) is ${distance} SendingTime(52), so one of them is in local time. Both must be in UTC.`,
    );
  }

  private flagOnce(message: Seen, rule: 'heartbeat' | 'time', text: string): void {
    if (!this.flagged.has(rule)) this.flag(message, rule, text);
    this.flagged.add(rule);
  }
}
