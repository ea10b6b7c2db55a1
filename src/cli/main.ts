#!/usr/bin/env node
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { InputError } from '../settings/input-error.js';
import { VERSION } from '../venue/version.js';
import type { ServeFlags } from './serve.js';

const BAD_USAGE = 2;

function wholeNumber(most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from 0 to ${most}.`);
  };
}

// Each command is imported when it runs, so that none waits for another's packages.
const program = new Command('fixvenue')
  .description('A FIX 4.4 venue emulator for testing an order management system')
  .version(VERSION)
  .exitOverride();

program
  .command('serve')
  .description('run a venue until it is interrupted')
  .option('--config <file>', 'settings, in YAML or JSON (default: a built-in venue)')
  .option(
    '--fix-port <port>',
    'the FIX port; 0 picks a free one (default: from the settings, else 9878)',
    wholeNumber(65_535),
  )
  .option(
    '--http-port <port>',
    'the control API port; 0 picks a free one (default: from the settings, else 9879)',
    wholeNumber(65_535),
  )
  .addOption(
    new Option('--clock <kind>', 'manual stops market time until the API moves it').choices(['real', 'manual']),
  )
  .option('--ready-file <file>', 'write both ports here, as JSON, once they listen')
  .option('--open', 'admit any CompID, and list any symbol or series at first use')
  .option('--seed <n>', 'make a run repeatable: the same seed gives the same IDs', wholeNumber(Number.MAX_SAFE_INTEGER))
  .option('--message-log <folder>', "log each session's messages there, in QuickFIX's format")
  .addOption(
    new Option('--log-level <level>', 'how much to log on standard error')
      .choices(['silent', 'error', 'warn', 'info', 'debug'])
      .default('info'),
  )
  .addOption(new Option('--log-format <format>', 'how to write the log').choices(['text', 'json']).default('text'))
  .action(async (flags: ServeFlags) => (await import('./serve.js')).serve(flags));

program
  .command('demo')
  .description('watch brokers trade, meet AIQ, MMTP and the collar, and win an auction')
  .action(async () => (await import('../demo/demo.js')).runDemo((line) => console.log(line)));

// A reader that has seen enough, such as `head`, is no fault, and must not stop a venue.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
}

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof InputError) console.error(error.message);
  else if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : BAD_USAGE;
}
