// usage: node scripts/crash.js [KILLS] [SEED]
import { crash } from '../test/support/crashes.js';

const [kills = 100, seed = 1] = process.argv.slice(2).map(Number);
const { reports, packageFills } = await crash(kills, seed);
console.log(`${kills} kills lost and repeated none of ${reports} messages, ${packageFills} of them package fills.`);
