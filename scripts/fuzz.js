// usage: node scripts/fuzz.js [INPUTS] [SEED] [PARSER]
import { fuzz, PARSERS } from '../test/support/fuzzing.js';

const [inputs = 1_000_000, seed = 1, only] = process.argv.slice(2);
for (const parser of only ? [only] : Object.keys(PARSERS)) {
  const { taken, slowestMs } = fuzz(parser, Number(inputs), Number(seed));
  const peakMiB = Math.round(process.resourceUsage().maxRSS / 1024);
  console.log(
    `${parser}: ${inputs} inputs, ${taken} taken, the slowest in ${Math.ceil(slowestMs)} ms. Peak ${peakMiB} MiB.`,
  );
}
