/** The stored list of a session's accepted ClOrdIDs. Each entry is a ClOrdID's hash and the ID of its order. */
export interface ClOrdIdList {
  /** Visits the entries, oldest first. An order ID of zero means that the ClOrdID with that hash may be reused. */
  forEach(visit: (hash: number, orderId: number) => void): void;
  add(hash: number, orderId: number): void;
  clear(): void;
}

/** What the index needs to know about a session's orders. */
export interface ClOrdIdOwners {
  /** Whether the venue has accepted this ClOrdID for the order. It may have to read the order's whole history. */
  isClOrdIdOf(orderId: number, clOrdId: string): boolean;
  openOrders(): Iterable<{ readonly id: number; readonly clOrdId: string }>;
}

/** A superseded ClOrdID is hashed a second time, behind a character that no FIX value can hold. */
const SUPERSEDED = '\x01';
const LOW_PRIME = 0x01000193;
/** Multiplying by this undoes a multiplication by LOW_PRIME, in 32 bits. */
const LOW_PRIME_INVERSE = 0x359c449b;
const FIRST_SLOTS = 64;
const MAX_LOAD = 0.625;
const EMPTY = 0;
const FREED = 0;

/**
 * Maps a session's ClOrdIDs to order IDs. To save memory, it keeps only a hash of each ClOrdID. When a hash matches,
 * a collision is ruled out by checking the order itself, or by the second hash of a superseded ClOrdID.
 */
export class ClOrdIdIndex {
  /** An open-addressing hash table, loaded on first use. Each slot is two cells: a hash and an order ID. */
  private table: Float64Array | undefined;
  private count = 0;

  constructor(
    private readonly list: ClOrdIdList,
    private readonly owners: ClOrdIdOwners,
  ) {}

  has(clOrdId: string): boolean {
    return this.get(clOrdId) !== undefined;
  }

  /** Several orders have one ClOrdID only if an exchange lets each MPID use it. `isWanted` then chooses among them. */
  get(clOrdId: string, isWanted?: (orderId: number) => boolean): number | undefined {
    const table = this.table ?? this.load();
    const hash = hashOf(clOrdId);
    for (let cell = firstCell(table, hash); table[cell] !== EMPTY; cell = nextCell(table, cell)) {
      const orderId = table[cell] === hash ? table[cell + 1] : FREED;
      if (!orderId || isWanted?.(orderId) === false) continue;
      if (holds(table, hashOf(SUPERSEDED + clOrdId), orderId) || this.owners.isClOrdIdOf(orderId, clOrdId))
        return orderId;
    }
    return undefined;
  }

  add(clOrdId: string, orderId: number): void {
    const hash = hashOf(clOrdId);
    if (this.insert(hash, orderId)) this.list.add(hash, orderId);
  }

  /** Lets one ClOrdID be used again. The orders that pass `keepsIt` can still be found by it. */
  free(clOrdId: string, keepsIt: (orderId: number) => boolean): void {
    const kept: number[] = [];
    this.get(clOrdId, (orderId) => {
      if (keepsIt(orderId)) kept.push(orderId);
      return false;
    });
    this.add(clOrdId, FREED);
    for (const orderId of kept) this.add(clOrdId, orderId);
  }

  /** Call this when a replace takes over from a ClOrdID, so that finding it does not cost more as the order ages. */
  supersede(clOrdId: string, orderId: number): void {
    this.add(SUPERSEDED + clOrdId, orderId);
  }

  /** Keeps the ClOrdIDs of the orders that pass `isKept`. All other ClOrdIDs may then be reused. */
  keepOnly(isKept: (orderId: number) => boolean): void {
    const old = this.table ?? this.load();
    this.list.clear();
    this.reset(FIRST_SLOTS);
    forEachEntry(old, (hash, orderId) => {
      if (isKept(orderId) && this.insert(hash, orderId)) this.list.add(hash, orderId);
    });
  }

  private load(): Float64Array {
    const empty = this.reset(FIRST_SLOTS);
    this.list.forEach((hash, orderId) => this.insert(hash, orderId));
    // An open order can outlive the part of the list that `retention` has deleted.
    for (const { id, clOrdId } of this.owners.openOrders()) this.insert(hashOf(clOrdId), id);
    return this.table ?? empty;
  }

  private reset(slots: number): Float64Array {
    this.count = 0;
    return (this.table = new Float64Array(2 * slots));
  }

  /** Returns false if the table already has this entry. */
  private insert(hash: number, orderId: number): boolean {
    const table = this.table ?? this.load();
    let cell = firstCell(table, hash);
    for (; table[cell] !== EMPTY; cell = nextCell(table, cell)) {
      if (table[cell] !== hash) continue;
      if (orderId === FREED) table[cell + 1] = FREED;
      else if (table[cell + 1] === orderId) return false;
    }
    if (orderId === FREED) return true;
    table[cell] = hash;
    table[cell + 1] = orderId;
    if (++this.count > (table.length / 2) * MAX_LOAD) {
      this.reset(table.length);
      forEachEntry(table, (eachHash, eachId) => this.insert(eachHash, eachId));
    }
    return true;
  }
}

function holds(table: Float64Array, hash: number, orderId: number): boolean {
  for (let cell = firstCell(table, hash); table[cell] !== EMPTY; cell = nextCell(table, cell))
    if (table[cell] === hash && table[cell + 1] === orderId) return true;
  return false;
}

function forEachEntry(table: Float64Array, visit: (hash: number, orderId: number) => void): void {
  for (let cell = 0; cell < table.length; cell += 2) {
    const orderId = table[cell + 1];
    if (orderId) visit(table[cell] ?? EMPTY, orderId);
  }
}

/**
 * Most ClOrdIDs end in a counter. This undoes the last steps of the hash's low half, so that IDs that differ only in their
 * last character get neighbouring cells. Otherwise nearly every new order would wait for a read from main memory.
 */
function firstCell(table: Float64Array, hash: number): number {
  const mixed = (hash - 1) | 0;
  const low = mixed ^ (mixed >>> 15) ^ (mixed >>> 30);
  const before = Math.imul(low, LOW_PRIME_INVERSE);
  const neighbourhood = Math.imul(before >>> 4, 0x9e3779b1);
  return (2 * ((neighbourhood ^ (neighbourhood >>> 15)) + (before & 15))) & (table.length - 2);
}

function nextCell(table: Float64Array, cell: number): number {
  return (cell + 2) & (table.length - 2);
}

/** Returns a non-zero 50-bit hash. These hashes are saved in the store, so this function must never change. */
export function hashOf(clOrdId: string): number {
  let low = 0x811c9dc5 | 0;
  let high = 0x9e3779b9 | 0;
  for (let index = 0; index < clOrdId.length; index++) {
    const code = clOrdId.charCodeAt(index);
    low = Math.imul(low ^ code, LOW_PRIME);
    high = Math.imul(high ^ code ^ (high >>> 13), 0x5bd1e995);
  }
  return (high >>> 14) * 2 ** 32 + ((low ^ (low >>> 15)) >>> 0) + 1;
}
