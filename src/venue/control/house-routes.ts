import * as z from 'zod';
import { HOUSE_MODES } from '../../market/liquidity/house.js';
import { formatPrice } from '../../market/model/price.js';
import type { Uses } from '../services.js';
import { replaySpeed } from '../settings/scalars.js';
import { HttpError, NO_INPUT, route } from './route.js';
import type { HouseShape, ReplayShape } from './shapes.js';
import { timeView } from './views.js';

function houseView({ house }: Uses<'house'>): HouseShape {
  const { mode, underlyings } = house;
  return { mode, underlyings: underlyings.map(({ symbol, price }) => ({ symbol, price: formatPrice(price) })) };
}

function replayView({ replay }: Uses<'replay'>): ReplayShape | null {
  if (!replay) return null;
  const { file, symbol, state, speed, fileMs, played, skipped, fault } = replay;
  const percent = state === 'finished' ? 100 : Math.min(99, Math.floor(file.progress * 100));
  return {
    file: file.name,
    symbol,
    state,
    speed,
    percent,
    timeOfDay: timeView(fileMs).slice(11, -1),
    played,
    skipped,
    error: fault,
  };
}

export const houseRoutes = [
  route('GET /api/house', 'Whether the house quotes, and its price for each underlying', NO_INPUT, houseView),
  route(
    'PUT /api/house',
    'Withdraws the house, holds its prices still, or lets them move',
    z.object({ mode: z.enum(HOUSE_MODES) }),
    (venue, { mode }) => {
      venue.house.mode = mode;
      return houseView(venue);
    },
  ),
  route('GET /api/replay', 'How far the replay has come, or null when there is none', NO_INPUT, replayView),
  route(
    'PUT /api/replay',
    'Pauses or resumes the replay, or sets its speed',
    z.object({ speed: replaySpeed.optional(), paused: z.boolean().optional() }),
    (venue, { speed, paused }) => {
      const { replay } = venue;
      if (!replay) throw new HttpError(409, 'There is no replay. Start the venue with --replay FILE.');
      replay.pace(speed ?? replay.speed, paused ?? replay.isPaused);
      return replayView(venue);
    },
  ),
];
