// usage: node scripts/acceptance.js RUNNER
// Starts the venue that QuickFIX's acceptance cases expect, and runs `node RUNNER PORT` against it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { serve } from './processes.js';

const venue = await serve({ compId: 'ISLD', sessions: [{ compId: 'TW44', resetOnLogon: true }] });
const [code] = await once(spawn(process.execPath, [process.argv[2], venue.fixPort], { stdio: 'inherit' }), 'exit');
process.exitCode = (await venue.stop()) === 0 && code === 0 ? 0 : 1;
