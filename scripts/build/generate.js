// Writes the files that are derived from the source: dictionaries and JSON Schemas.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';

const { resolve } = createRequire(import.meta.url);

/** Imports built modules as one object, and lists every file of ours that they load. */
async function load(...names) {
  const entryPoints = names.map((name) => `dist/${name}.js`);
  const { metafile } = await build({
    absWorkingDir: process.cwd(),
    entryPoints,
    outdir: 'dist',
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    write: false,
    metafile: true,
  });
  const modules = await Promise.all(entryPoints.map((file) => import(`../../${file}`)));
  return [Object.assign({}, ...modules), Object.keys(metafile.inputs)];
}

function writeAll(files) {
  for (const [file, text] of Object.entries(files)) {
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, text);
  }
  return Object.keys(files);
}

/** The dictionaries are compiled here, so that a starting venue does not have to parse and correct them. */
export async function writeDictionaries() {
  const [fix, inputs] = await load(
    'fix/dictionary/quickfix-xml',
    'fix/dictionary/built-in',
    'gateway/dialect/extensions',
  );
  const stock = (version) => fix.readQuickFixXml(resolve(`jspurefix/data/${fix.fileStemOf(version)}.xml`));
  const fix44 = await stock('FIX.4.4');
  const specs = {
    'FIX.4.4': fix.extendFix44(fix44),
    'FIX.4.2': fix.extendFix42(await stock('FIX.4.2'), fix44),
    'FIX.5.0SP2': fix.extendFix50(await stock('FIX.5.0SP2')),
  };
  const files = {};
  for (const [version, spec] of Object.entries(specs))
    files[`dist/fix/dictionary/${fix.fileStemOf(version).toLowerCase()}.json`] = JSON.stringify(spec);
  for (const [version, spec] of Object.entries({ ...specs, 'FIXT.1.1': fix.transportOf(specs['FIX.5.0SP2']) }))
    files[`fix-dictionaries/${fix.fileStemOf(version)}-fixvenue.xml`] = fix.writeQuickFixXml(spec, version);
  return [...inputs, ...writeAll(files)];
}

/** This reads the compiled dictionaries, so it must run after writeDictionaries. */
export async function writeExchangeDictionaries() {
  const [code, inputs] = await load('venue/settings/exchange-files', 'gateway/exchange/client-dictionary');
  const files = code
    .builtInExchanges()
    .map((name) => [`fix-dictionaries/${name}.xml`, code.clientDictionaryOf(code.loadExchange(name))]);
  return [...inputs, ...writeAll(Object.fromEntries(files))];
}

/** What the exchanges' dictionaries are made from, besides code. */
export function exchangeInputs() {
  const filesIn = (folder, ending) =>
    readdirSync(folder).flatMap((name) => (name.endsWith(ending) ? `${folder}/${name}` : []));
  return [...filesIn('exchanges', '.yaml'), ...filesIn('dist/fix/dictionary', '.json')];
}

export async function writeFileSchemas() {
  const [schemas, inputs] = await load('testing/driver-protocol', 'venue/settings/json-schema');
  const json = (value) => `${JSON.stringify(value, undefined, 2)}\n`;
  const outputs = writeAll({
    'docs/driver-protocol.schema.json': json(schemas.protocolSchema()),
    'sessions/venue.schema.json': json(schemas.settingsJsonSchema()),
    'exchanges/exchange.schema.json': json(schemas.exchangeJsonSchema()),
  });
  return [...inputs, ...outputs];
}

export async function writeAnswerSchemas() {
  const { createGenerator } = await import('ts-json-schema-generator');
  const generator = createGenerator({
    path: 'src/venue/control/answers.ts',
    topRef: false,
    additionalProperties: true,
    skipTypeCheck: true,
  });
  const inputs = generator.program.getSourceFiles().map(({ fileName }) => path.relative('.', fileName));
  return [
    ...inputs,
    ...writeAll({ 'dist/web/server/answers.json': JSON.stringify(generator.createSchema('Answers')) }),
  ];
}
