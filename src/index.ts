export { startVenue } from './library/start-venue.js';
export type { FixMessage, TestVenue } from './library/types.js';
