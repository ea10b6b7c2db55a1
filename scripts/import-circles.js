// Fails if files of src import each other in a circle, or if sibling folders do. Imports of types count.
import { readdirSync, readFileSync } from 'node:fs';
import { posix, sep } from 'node:path';
import ts from 'typescript';

const withoutExtension = (path) => path.replace(/\.[jt]sx?$/, '');

/** For each file or folder, those that it imports, each with one import that shows it. */
const imports = new Map();

function addImport(from, to, example) {
  if (!imports.has(from)) imports.set(from, new Map());
  imports.get(from).set(to, example);
}

/** The two sibling folders that hold these files, if neither file lies in a parent folder of the other. */
function siblingFolders(...files) {
  const [from, to] = files.map((file) => file.split('/').slice(0, -1));
  const depth = from.findIndex((name, i) => name !== to[i]);
  if (depth < 0 || depth === to.length) return undefined;
  return [from, to].map((names) => `${names.slice(0, depth + 1).join('/')}/`);
}

for (const path of readdirSync('src', { recursive: true }).sort()) {
  if (!/\.tsx?$/.test(path)) continue;
  const file = path.replaceAll(sep, '/');
  for (const { fileName } of ts.preProcessFile(readFileSync(`src/${file}`, 'utf8')).importedFiles) {
    if (!fileName.startsWith('.')) continue;
    const imported = posix.join(posix.dirname(file), fileName);
    const example = `src/${file} imports ${fileName}`;
    addImport(withoutExtension(file), withoutExtension(imported), example);
    const folders = siblingFolders(file, imported);
    if (folders) addImport(...folders, example);
  }
}

const visited = new Set();

function visit(node, path) {
  if (path.includes(node)) {
    const circle = [...path.slice(path.indexOf(node)), node];
    console.error(`Circle of imports: ${circle.join(' -> ')}`);
    for (let i = 1; i < circle.length; i++) console.error(`  ${imports.get(circle[i - 1]).get(circle[i])}`);
    process.exitCode = 1;
  } else if (!visited.has(node)) {
    visited.add(node);
    for (const imported of imports.get(node)?.keys() ?? []) visit(imported, [...path, node]);
  }
}

for (const node of imports.keys()) visit(node, []);
