import type { VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import type {
  AuctionDetailShape,
  AuctionShape,
  InterestShape,
  OrderRef,
  StrategyShape,
  VenueShape,
} from '../../../venue/control/shapes.js';
import { url } from '../api.js';
import { act, useLive } from '../live.js';
import { Button } from '../parts/form.js';
import { Badge, Empty, Panel, type ViewProps } from '../parts/layout.js';
import { Table, type Column } from '../parts/table.js';
import { choose, linkTo } from '../place.js';
import { durationOf, inWords, nameOf, sizeOf, timeOf, whose } from '../words.js';

/** Auctions are polled quickly, because one lasts a second at most. */
const QUICKLY_MS = 120;
const FRAME_MS = 40;
const ENDINGS = {
  timer: 'time ran out',
  betterOrder: 'a better order',
  derivedMarket: 'the derived market',
  abandoned: 'abandoned',
};

const linkToOrder = (order: OrderRef): VNode => (
  <a key={order.orderId} href={linkTo('orders', { orderId: order.orderId })}>
    {whose(order)}
  </a>
);

const INTEREST: readonly Column<InterestShape>[] = [
  ['From', linkToOrder, 'wide'],
  ['Origin', ({ origin }) => inWords(origin), 'dim'],
  ['Side', ({ side }) => <span class={side}>{side}</span>],
  ['Price', ({ price }) => price ?? 'market', 'number'],
  ['Qty', ({ qty }) => sizeOf(qty), 'number'],
  ['Filled', ({ filledQty }) => sizeOf(filledQty), 'number'],
];

export function Auctions({ venue, params }: ViewProps): VNode {
  const auctions = useLive<AuctionShape[]>('auctions?limit=50', QUICKLY_MS).value;
  const strategies = useLive<StrategyShape[]>('strategies').value;
  const id = params.id ?? auctions?.[0]?.id;
  return (
    <div class="split halves">
      <div class="stack">
        <Panel
          title="Auctions"
          actions={
            <Button
              pressed={params.id === undefined}
              onClick={() => choose({ id: params.id === undefined ? id : undefined })}
            >
              Follow
            </Button>
          }
        >
          <Table
            rows={auctions}
            keyOf={(auction) => auction.id}
            chosen={id}
            onChoose={(key) => choose({ id: key })}
            empty={
              <>
                No auction yet. Send a NewOrderMultileg with <code>7933=Y</code>, in a class that has <code>coa</code>.
              </>
            }
            columns={[
              ['Auction', (auction) => auction.id],
              ['Started', ({ startedAt }) => timeOf(startedAt), 'dim'],
              ['Strategy', ({ strategy }) => nameOf(strategy), 'wide'],
              ['Qty', ({ qty }) => sizeOf(qty), 'number'],
              ['Ended by', ({ ending }) => (ending ? ENDINGS[ending] : <Badge state="running" />)],
            ]}
          />
        </Panel>
        <Panel title="re-COA timers" fits="short">
          <Table
            rows={strategies?.flatMap(({ reCoa, ...strategy }) => (reCoa ? { ...reCoa, strategy } : [])).slice(0, 100)}
            empty={
              <>
                None. A resting multileg order has one where its class has <code>reCoa</code> in the settings.
              </>
            }
            columns={[
              ['Strategy', ({ strategy }) => nameOf(strategy), 'wide'],
              ['Timer', ({ state }) => <Badge state={state} />],
              ['In this cycle', ({ count }) => count, 'number'],
              ['Ready in', ({ until }) => until && durationOf(Date.parse(until) - Date.parse(venue.now)), 'number'],
            ]}
          />
        </Panel>
      </div>
      <Detail id={id} venue={venue} />
    </div>
  );
}

function Detail({ id, venue }: { id: string | undefined; venue: VenueShape }): VNode {
  const { value: auction, error } = useLive<AuctionDetailShape>(id && url`auctions/${id}`, QUICKLY_MS);
  if (!auction)
    return (
      <Panel title="Auction">
        <Empty>{error?.message ?? 'The countdown, the responses and the allocation appear here.'}</Empty>
      </Panel>
    );
  const { strategy, ending, orders, responses, allocations, startedAt } = auction;
  return (
    <div class="stack">
      <Panel
        title="Auction"
        tools={
          <b>
            {auction.id} · {nameOf(strategy)}
          </b>
        }
        fits
      >
        {!ending && <Countdown auction={auction} venue={venue} />}
        <Table
          rows={orders}
          empty=""
          columns={[['Role', ({ role }) => (role === 'reCoa' ? 're-COA' : role)], ...INTEREST]}
        />
      </Panel>
      <Panel title="Responses">
        <Table
          rows={responses}
          classOf={({ replaced }) => (replaced ? 'struck' : undefined)}
          empty={ending ? 'Nobody responded.' : 'None yet. A Market-Maker answers the QuoteRequest with a Quote.'}
          columns={[['After', ({ at }) => durationOf(Date.parse(at) - Date.parse(startedAt)), 'dim'], ...INTEREST]}
        />
      </Panel>
      <Panel title="Allocation">
        <Table
          rows={allocations}
          empty={
            ending
              ? 'Nothing traded. The history of each order says what became of it.'
              : 'It is made when the auction ends.'
          }
          columns={[
            ['Order', linkToOrder],
            [
              'Tier',
              ({ tier, text }) => (
                <>
                  {tier && <b>{tier}</b>} <span class="dim">{text}</span>
                </>
              ),
              'prose',
            ],
            ['Against', ({ contra }) => <span class="notes">{contra.map(linkToOrder)}</span>],
            ['Qty', ({ qty }) => sizeOf(qty), 'number'],
            ['Price', ({ price }) => price, 'number'],
          ]}
        />
      </Panel>
    </div>
  );
}

/** Counts down to an auction's end. Between polls, a real clock is advanced with the browser's own clock. */
function Countdown({ auction: { startedAt, endsAt }, venue }: { auction: AuctionShape; venue: VenueShape }): VNode {
  const heardAt = useMemo(() => performance.now(), [venue.now]);
  const [, redraw] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => redraw(performance.now()), FRAME_MS);
    return () => clearInterval(timer);
  }, []);
  const totalMs = Date.parse(endsAt) - Date.parse(startedAt);
  const now = Date.parse(venue.now) + (venue.clock === 'real' ? performance.now() - heardAt : 0);
  const leftMs = Math.max(0, Math.min(totalMs, Date.parse(endsAt) - now));
  const advance = (text: string, ms: number): VNode => (
    <Button onClick={() => act(`Moved the clock by ${ms} ms.`, 'POST', 'clock/advance', { ms })}>{text}</Button>
  );
  return (
    <div class="meter">
      <b role="timer">{durationOf(leftMs)} left</b>
      <progress max={totalMs} value={leftMs} aria-label="Time left" />
      {venue.clock === 'manual' && (
        <>
          {advance('+100 ms', 100)}
          {advance('Run to the end', leftMs)}
        </>
      )}
    </div>
  );
}
