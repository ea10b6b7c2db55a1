import type { VNode } from 'preact';
import type { AlertShape, HouseShape, ListingShape, ReplayShape, VenueShape } from '../../../venue/control/shapes.js';
import { url } from '../api.js';
import { act, useLive } from '../live.js';
import { Button, Form, Input } from '../parts/form.js';
import { Badge, Empty, Facts, Panel, type ViewProps } from '../parts/layout.js';
import { Table } from '../parts/table.js';
import { inWords, sizeOf, timeOf } from '../words.js';
import { Faults } from './faults.js';

export function Controls({ venue }: ViewProps): VNode {
  return (
    <div class="split halves">
      <div class="stack">
        <Faults />
        <Alerts />
      </div>
      <div class="stack">
        <Clock venue={venue} />
        <Underlyings venue={venue} />
        <Replay />
      </div>
    </div>
  );
}

function Clock({ venue: { clock, date, now, open } }: { venue: VenueShape }): VNode {
  const reset = (): void => {
    if (confirm('Log every client out, and forget all orders, trades and messages?'))
      act('Reset the venue.', 'POST', 'reset');
  };
  const actions = (
    <>
      <Button
        onClick={() => act(open ? 'Closed the market.' : 'Opened the market.', 'POST', open ? 'day/close' : 'day/open')}
      >
        {open ? 'Close the market' : 'Open the market'}
      </Button>
      <Button onClick={() => act('Began the next day.', 'POST', 'day/next')}>Next day</Button>
      <Button onClick={reset}>Reset</Button>
    </>
  );
  return (
    <Panel title="Clock" actions={actions} fits>
      <Facts
        facts={{
          'Trading date': date,
          'Market time, UTC': timeOf(now),
          Clock: clock,
          Market: <Badge state={open ? 'open' : 'closed'} />,
        }}
      />
      {clock === 'real' ? (
        <p class="hint">
          To step through auctions and expiries, start with <code>--clock manual</code>.
        </p>
      ) : (
        <Form
          label="Advance"
          onSubmit={({ ms }) => act(`Moved the clock by ${ms ?? ''} ms.`, 'POST', 'clock/advance', { ms })}
        >
          <Input label="Milliseconds" name="ms" start={1000} />
          <button>Advance</button>
        </Form>
      )}
    </Panel>
  );
}

function Underlyings({ venue: { halted } }: { venue: VenueShape }): VNode {
  const house = useLive<HouseShape>('house').value;
  const listings = useLive<ListingShape[]>('instruments', 2000).value;
  const actions = (
    <>
      <span class="dim">House</span>
      {(['off', 'still', 'moving'] as const).map((mode) => (
        <Button
          key={mode}
          pressed={house?.mode === mode}
          onClick={() => act(`The house is ${mode}.`, 'PUT', 'house', { mode })}
        >
          {mode}
        </Button>
      ))}
    </>
  );
  const toggle = (symbol: string): VNode =>
    halted.includes(symbol) ? (
      <Button onClick={() => act(`Resumed ${symbol}.`, 'POST', url`symbols/${symbol}/resume`)}>Resume</Button>
    ) : (
      <Button onClick={() => act(`Halted ${symbol}.`, 'POST', url`symbols/${symbol}/halt`)}>Halt</Button>
    );
  return (
    <Panel title="Underlyings" actions={actions}>
      <Table
        rows={listings && [...new Set(listings.map(({ underlying }) => underlying))]}
        keyOf={String}
        empty="Nothing is listed yet."
        columns={[
          ['Symbol', String],
          ['State', (symbol) => <Badge state={halted.includes(symbol) ? 'halted' : 'trading'} />, 'wide'],
          [
            'House price',
            (symbol) => house?.mode !== 'off' && house?.underlyings.find((each) => each.symbol === symbol)?.price,
            'number',
          ],
          ['With its options', toggle, 'number'],
        ]}
      />
    </Panel>
  );
}

function Replay(): VNode {
  const replay = useLive<ReplayShape | null>('replay').value;
  if (!replay)
    return (
      <Panel title="Replay" fits>
        <Empty>
          To trade inside real order flow, start with <code>--replay FILE</code> and a LOBSTER message file.
        </Empty>
      </Panel>
    );
  const { symbol, state, speed, percent, timeOfDay, played, skipped, error } = replay;
  const paused = state === 'paused';
  return (
    <Panel
      title="Replay"
      tools={
        <>
          <b>{symbol}</b>
          <Badge state={state} />
        </>
      }
      fits
    >
      <div class="meter">
        <b>{percent}%</b>
        <progress max={100} value={percent} aria-label="Played" />
      </div>
      <Facts facts={{ 'Time in the file': timeOfDay, Played: sizeOf(played), Skipped: sizeOf(skipped) }} />
      {error && <p class="hint sell">{error}</p>}
      {(paused || state === 'playing') && (
        <Form label="Speed" onSubmit={(values) => act('Set the speed.', 'PUT', 'replay', values)}>
          <Input label="Speed" name="speed" start={speed} />
          <button>Set speed</button>
          <Button
            onClick={() =>
              act(paused ? 'The replay goes on.' : 'Paused the replay.', 'PUT', 'replay', { paused: !paused })
            }
          >
            {paused ? 'Play' : 'Pause'}
          </Button>
        </Form>
      )}
    </Panel>
  );
}

function Alerts(): VNode {
  return (
    <Panel title="Alerts">
      <Table
        rows={useLive<AlertShape[]>('alerts?limit=100').value?.toReversed()}
        empty="None. DontKnowTrades, wash trades, unexposed agency orders and auctions that a member keeps ending early appear here."
        columns={[
          ['Time', ({ at }) => timeOf(at), 'dim'],
          ['Kind', ({ kind }) => inWords(kind)],
          ['Member', ({ member }) => member],
          ['What', ({ text }) => text, 'prose'],
        ]}
      />
    </Panel>
  );
}
