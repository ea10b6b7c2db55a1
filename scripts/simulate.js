// usage: node scripts/simulate.js [COMMANDS] [SEED]
import { simulate } from '../test/support/simulation.js';

const [commands = 1_000_000, seed = 1] = process.argv.slice(2).map(Number);
const { digest, seen } = simulate(seed, commands);
console.log(
  `${commands} commands from seed ${seed} kept every invariant.\nKinds of event: ${seen.join(', ')}\nDigest: ${digest}`,
);
