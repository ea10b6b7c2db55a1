#!/usr/bin/env node
import { Command, CommanderError, Option } from 'commander';
import { InputError } from '../common/input-error.js';
import { VERSION } from '../common/package-files.js';
import { VERSION_NAMES } from '../fix/dictionary/built-in.js';
import { address, duration, httpAddress, several, shard, wholeNumber } from './arguments.js';
import type { AuditFlags } from './audit.js';
import type { BrokerFlags } from './broker.js';
import type { CertifyFlags } from './certify.js';
import type { DecodeFlags } from './decode.js';
import type { ExchangesFlags } from './exchanges.js';
import type { RunFlags } from './run.js';
import type { ServeFlags } from './serve.js';
import type { StarterChoice } from './starter-files.js';

const BAD_USAGE = 2;

// Each command is imported only when it runs, so that it does not wait for the other commands' modules to load.
const program = new Command('fixvenue')
  .description('A FIX venue emulator for testing an order management system')
  .version(VERSION)
  .exitOverride();

function exchangeOption(description: string): Option {
  return new Option('--exchange <name|file>', description);
}

/** Adds a command with the shared flags for selecting tests and writing reports. */
function testCommand(name: string, tests: string, html: string): Command {
  return program
    .command(name)
    .optionsGroup('Choice and reports:')
    .option('--filter <text>', `run only the ${tests} with this text in their name`)
    .option('--shard <i/n>', 'run only the i-th of n shares', shard)
    .option('--junit <file>', 'write a JUnit XML report')
    .option('--html <file>', html)
    .option('--json <file>', 'write a JSON report')
    .optionsGroup('Options:');
}

program
  .command('serve')
  .description('run a venue until it is interrupted')
  .option('--config <file>', 'settings, in YAML or JSON (default: a built-in venue)')
  .addOption(exchangeOption('speak the FIX of this exchange; without --config, admit any CompID and symbol'))
  .option(
    '--host <address>',
    'the address to listen on; 0.0.0.0 needs FIXVENUE_TOKEN (default: from the settings, else 127.0.0.1)',
  )
  .option(
    '--fix-port <port>',
    'the FIX port; 0 picks a free one (default: from the settings, else 9878)',
    wholeNumber(65_535),
  )
  .option(
    '--http-port <port>',
    'the port of the console and the control API; 0 picks a free one (default: from the settings, else 9879)',
    wholeNumber(65_535),
  )
  .addOption(
    new Option('--clock <kind>', 'manual stops market time until the API moves it').choices(['real', 'manual']),
  )
  .option('--store <folder>', 'keep everything there, and go on from it at the next start')
  .option('--accept-data-loss', 'start even if the end of the store or some of its history is gone')
  .option('--ready-file <file>', 'write both ports here, as JSON, once they listen')
  .option('--open', 'admit any CompID, and list any symbol or series at first use')
  .option(
    '--seed <n>',
    'make a run repeatable: the same seed gives the same IDs, faults and house prices',
    wholeNumber(Number.MAX_SAFE_INTEGER),
  )
  .addOption(
    new Option('--house <mode>', "the venue's own liquidity (default: from the settings)").choices([
      'off',
      'still',
      'moving',
    ]),
  )
  .addOption(
    new Option('--quote-open', 'as --open, and the house quotes each new symbol from its first order').implies({
      open: true,
    }),
  )
  .option('--replay <file>', 'play a LOBSTER message file in the book of its symbol')
  .option('--replay-speed <n>', 'how many times faster than it happened (default: 1)')
  .option('--message-log <folder>', "log each session's messages there, in QuickFIX's format")
  .addOption(
    new Option('--log-level <level>', 'how much to log on standard error')
      .choices(['silent', 'error', 'warn', 'info', 'debug'])
      .default('info'),
  )
  .addOption(new Option('--log-format <format>', 'how to write the log').choices(['text', 'json']).default('text'))
  .action(async (flags: ServeFlags) => (await import('./serve.js')).serve(flags));

program
  .command('backup')
  .description('copy a store and check the copy, also while its venue is running')
  .argument('<store>', 'the folder that was given to serve --store')
  .argument('<copy>', 'a new or empty folder')
  .action(async (store: string, copy: string) => (await import('./backup.js')).backup(store, copy));

program
  .command('demo')
  .description('watch brokers trade, meet AIQ, MMTP and the collar, and win an auction')
  .action(async () => (await import('../testing/demo/demo.js')).runDemo((line) => console.log(line)));

testCommand('run', 'scripts', 'write an HTML report, with a sequence diagram for each script')
  .description('run session scripts (.fix) or QuickFIX acceptance cases (.def), each against a fresh venue')
  .argument('<scripts...>', 'files, or folders to search')
  .option('--config <file>', "the venue's settings (default: a built-in venue)")
  .addOption(exchangeOption('speak the FIX of this exchange, on each session that names no other'))
  .option('--connect <host:port>', 'use this FIX acceptor instead of a fresh venue', address)
  .option('--tls', 'connect to that acceptor over TLS')
  .addOption(
    new Option('--tls-ca <file>', "trust this certificate authority (default: the system's)").implies({ tls: true }),
  )
  .addOption(new Option('--tls-cert <file>', 'present this client certificate').implies({ tls: true }))
  .addOption(new Option('--tls-key <file>', "the client certificate's private key").implies({ tls: true }))
  .option('--target <compId>', "that acceptor's CompID (default: from the settings)")
  .option('--control <host:port>', "that acceptor's control API, if it is a fixvenue", httpAddress)
  .option('--timeout <ms>', 'how long to wait for a message (default: 3000)', wholeNumber(3_600_000))
  .option('--check', 'check the syntax and the settings, and run nothing')
  .option('--update', "rewrite each script's expectations to be the actual replies")
  .action(async (paths: string[], flags: RunFlags) => (await import('./run.js')).run(paths, flags));

testCommand('certify', 'cases', "write a certificate, with each case's messages")
  .description("test an OMS: the venue plays the market, and checks the OMS's messages and its books")
  .option('--driver <command>', 'operate the OMS through this program (default: tell a person what to do)')
  .addOption(
    new Option('--via-fix <host:port>', 'operate the OMS as a customer of its own FIX port, with no driver')
      .argParser(address)
      .conflicts('driver'),
  )
  .addOption(exchangeOption("certify in this exchange's FIX (default: from the profile, else the venue's own)"))
  .option('--strict', 'fail on the advised cases too, which otherwise only warn')
  .option('--bail', 'stop at the first failure')
  .option('--explore <duration>', 'then run generated cases for this long, such as 10m', duration)
  .option('--failures <folder>', 'where to save a generated case that fails (default: fixvenue-failures)')
  .option('--suite <names>', 'run only these suites, with commas between them', several)
  .option('--profile <file>', "the OMS's CompIDs, version, symbols and features, and the cases to skip")
  .option('--cases <paths>', 'run these case files or folders instead of the built-in ones', several)
  .option('--fix-port <port>', 'the FIX port (default: a free one with a driver, else 9878)', wholeNumber(65_535))
  .option(
    '--timeout <ms>',
    'how long each step may take (default: 5000, or ten minutes for a person)',
    wholeNumber(3_600_000),
  )
  .option(
    '--seed <n>',
    'the seed of the faults, the IDs and the generated cases (default: 1)',
    wholeNumber(Number.MAX_SAFE_INTEGER),
  )
  .option('--list', 'list the cases, and run nothing')
  .action(async (flags: CertifyFlags) => (await import('./certify.js')).certify(flags));

program
  .command('broker')
  .description('run the reference OMS: as a driver for certify, or as a FIX hub for certify --via-fix')
  .option('--accept <port>', "as a hub, take customers' orders on this FIX port", wholeNumber(65_535))
  .option('--venue <host:port>', 'as a hub, route them to this venue', address)
  .addOption(new Option('--fix-version <version>', 'as a hub, speak this version to the venue').choices(VERSION_NAMES))
  .addOption(
    new Option('--rest <port>', 'serve a REST API for the driver skeletons, and print its address')
      .argParser(wholeNumber(65_535))
      .conflicts('accept'),
  )
  .addOption(exchangeOption('speak the FIX of this exchange; a driver is told by certify'))
  .option('--defect <name>', 'plant one bug in it')
  .option('--list-defects', 'list the bugs that can be planted')
  .action(async (flags: BrokerFlags) => (await import('./broker.js')).broker(flags));

program
  .command('audit')
  .description('check FIX logs against the protocol and the order state model, and list what they never exercised')
  .argument('<logs...>', 'logs or packet captures (pcap, pcapng), plain or gzip, or - for standard input')
  .option('--json <file>', 'write the findings, and the notes about the logs, as JSON')
  .addOption(exchangeOption("check the logs against this exchange's own FIX"))
  .action(async (logs: string[], flags: AuditFlags) => (await import('./audit.js')).audit(logs, flags));

program
  .command('decode')
  .description('print the FIX messages in a log with the names of their fields and values')
  .argument('[log]', 'a log or a packet capture (pcap, pcapng), plain or gzip (default: standard input)')
  .option('--script', 'print a session script that replays the log instead')
  .addOption(
    new Option('--house <mode>', 'turn the house on in that script, as it was for the log')
      .choices(['still', 'moving'])
      .implies({ script: true }),
  )
  .addOption(exchangeOption("use this exchange's names, and make the script run on it"))
  .action(async (log: string | undefined, flags: DecodeFlags) => (await import('./decode.js')).decode(log, flags));

program
  .command('exchanges')
  .description('list the built-in exchanges, or check and describe one exchange')
  .argument('[name|file]', 'a built-in exchange, or an exchange file')
  .option('--dictionary', 'print its QuickFIX XML dictionary instead')
  .action(async (id: string | undefined, flags: ExchangesFlags) =>
    (await import('./exchanges.js')).exchanges(id, flags),
  );

program
  .command('init')
  .description('write a starter venue, scripts, client settings and a CI workflow')
  .argument('[folder]', 'where to write them (default: here)')
  .addOption(
    new Option('--fix-version <version>', 'the FIX version of the sessions (default: FIX.4.4)').choices(VERSION_NAMES),
  )
  .addOption(exchangeOption('write them for the FIX of this exchange'))
  .addOption(
    new Option('--driver <language>', 'also write a driver skeleton for certify').choices(['typescript', 'python']),
  )
  .action(async (folder: string | undefined, flags: StarterChoice) => (await import('./init.js')).init(folder, flags));

// A closed pipe, as with `| head`, is not an error and must not stop a venue.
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
