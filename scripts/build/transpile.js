// Turns each source file into a module of the library, without checking types.
import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { build } from 'esbuild';

const filesIn = (folder) =>
  existsSync(folder)
    ? readdirSync(folder, { recursive: true })
        .map((file) => `${folder}/${file.replaceAll('\\', '/')}`)
        .sort()
    : [];

/** The console and the command's entry point are bundled instead. */
export const sourceFiles = () =>
  filesIn('src').filter(
    (file) => file.endsWith('.ts') && !file.startsWith('src/web/console/') && file !== 'src/cli/main.ts',
  );

/** Removes what a deleted or renamed source file left behind, so that nothing can still import it. */
function removeOrphans() {
  for (const file of filesIn('dist')) {
    const stem = /^dist\/(?!bundle\/|web\/console\/)(.*)\.(js|js\.map|d\.ts)$/.exec(file)?.[1];
    if (stem !== undefined && !existsSync(`src/${stem}.ts`)) rmSync(file);
  }
  // Earlier releases kept a file where the stamps now go.
  if (statSync('dist/.built', { throwIfNoEntry: false })?.isFile()) rmSync('dist/.built');
}

export async function transpile() {
  removeOrphans();
  const { metafile } = await build({
    entryPoints: sourceFiles(),
    absWorkingDir: process.cwd(),
    outdir: 'dist',
    outbase: 'src',
    format: 'esm',
    platform: 'node',
    target: 'node20',
    sourcemap: true,
    sourcesContent: false,
    metafile: true,
  });
  return Object.keys(metafile.outputs).filter((file) => file.endsWith('.js'));
}
