import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { create } from 'tar';
import { PACKAGE_FOLDER, VERSION } from '../common/package-files.js';

/** Where a starter project keeps its copy of fixvenue. package.json needs a forward slash on every system. */
export const TARBALL = `vendor/fixvenue-${VERSION}.tgz`;

/** The usual .gitignore for Node hides every .tgz file. A .gitignore in a deeper folder overrides it. */
export const VENDOR_GITIGNORE =
  '# The project installs fixvenue from this file, so it must be committed.\n!fixvenue-*.tgz\n';

/** The project depends on its own copy. A bare name would make npm fetch whatever the registry has under that name. */
export const STARTER_PACKAGE = {
  private: true,
  scripts: { test: 'fixvenue run scripts --config venue.yaml', start: 'fixvenue serve --config venue.yaml' },
  devDependencies: { fixvenue: `file:${TARBALL}` },
};

/** Writes this copy of fixvenue as `npm pack` would, without needing npm. */
export function writeTarball(file: string): void {
  if (lacksDeclarations()) writeDeclarations();
  const { files } = JSON.parse(readFileSync(path.join(PACKAGE_FOLDER, 'package.json'), 'utf8')) as { files: string[] };
  const entries = ['package.json', 'README.md', 'LICENSE', ...files].filter((name) =>
    existsSync(path.join(PACKAGE_FOLDER, name)),
  );
  const filter = (name: string): boolean => !/(\.map|\.built|tsbuildinfo)$/.test(name);
  create({ file, cwd: PACKAGE_FOLDER, prefix: 'package', gzip: true, portable: true, sync: true, filter }, entries);
}

/** An installed package has its type declarations. A checkout has them only after `npm run build`. */
function lacksDeclarations(): boolean {
  const sources = path.join(PACKAGE_FOLDER, 'src');
  if (!existsSync(sources)) return false;
  const modified = (...parts: string[]): number =>
    statSync(path.join(...parts), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return readdirSync(sources, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts') && !name.startsWith(path.join('web', 'console')))
    .some((name) => modified(PACKAGE_FOLDER, 'dist', name.replace(/ts$/, 'd.ts')) < modified(sources, name));
}

function writeDeclarations(): void {
  console.log('Writing the type declarations of the package, which takes a few seconds.');
  const folders = createRequire(path.join(PACKAGE_FOLDER, 'package.json')).resolve.paths('typescript') ?? [];
  const tsc = folders.map((folder) => path.join(folder, 'typescript', 'bin', 'tsc')).find((file) => existsSync(file));
  const result =
    tsc && spawnSync(process.execPath, [tsc, '--emitDeclarationOnly', '--noCheck'], { cwd: PACKAGE_FOLDER });
  if (!result || result.status !== 0)
    console.error(
      `warning: The type declarations could not be written, so the package may lack them. Run "npm run build" in ${PACKAGE_FOLDER}, delete ${TARBALL}, and run init again.`,
    );
}

/** The copies of fixvenue in a project, including those that an earlier release put there. */
export function tarballsIn(project: string): string[] {
  const vendor = path.join(project, path.dirname(TARBALL));
  const names = statSync(vendor, { throwIfNoEntry: false })?.isDirectory() ? readdirSync(vendor) : [];
  return names.filter((name) => /^fixvenue-.*\.tgz$/.test(name)).map((name) => path.join(vendor, name));
}

/** False where git is not installed, or the file is in no repository. */
export function isIgnoredByGit(file: string): boolean {
  return spawnSync('git', ['check-ignore', '--quiet', path.basename(file)], { cwd: path.dirname(file) }).status === 0;
}

/** Whether a package.json already says where fixvenue comes from. */
export function dependsOnFixvenue(packageFile: string): boolean {
  return existsSync(packageFile) && /"fixvenue"\s*:/.test(readFileSync(packageFile, 'utf8'));
}
