/**
 * Each state of the sources is built once, into a folder of its own under dist/builds that never changes afterwards.
 * A running stack, which loads code lazily and restarts workers, is therefore safe from later builds.
 */
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { cp, mkdir, mkdtemp, readdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { BuildOptions, Plugin } from 'esbuild';
import manifest from '../package.json' with { type: 'json' };
import { isRunning, root } from './install.js';

const BUILDS = join(root, 'dist/builds');
const KEEP_UNUSED_MS = 5 * 60_000;
const SOURCES = [
  ...['functions', 'shared', 'clients', 'infra/local', 'samples', 'scripts/bundle.ts', 'scripts/element.ts'],
  ...['host.json', 'local.settings.json', 'package.json', 'package-lock.json', 'tsconfig.json'],
];

const forNode = {
  platform: 'node',
  target: 'node24',
  splitting: true,
  chunkNames: 'chunks/[name]-[hash]',
  // Bundled CommonJS packages call `require`, which an ES module lacks.
  banner: { js: "import{createRequire as __requireAt}from'node:module';const require=__requireAt(import.meta.url);" },
} satisfies BuildOptions;

/** The large tables of East Asian encodings stay files, so that a cold start does not compile them. */
const encodingTablesApart: Plugin = {
  name: 'encoding-tables-apart',
  setup: ({ onLoad }) =>
    onLoad({ filter: /iconv-lite.encodings.tables/ }, async ({ path }) => ({
      contents: await readFile(path),
      loader: 'copy',
    })),
};

async function bundle(outdir: string, options: BuildOptions): Promise<void> {
  const esbuild = await import('esbuild');
  await esbuild.build({ absWorkingDir: root, bundle: true, format: 'esm', logLevel: 'silent', outdir, ...options });
}

export async function buildApp(folder: string, entry = 'functions/index.ts'): Promise<void> {
  await bundle(folder, {
    ...forNode,
    entryPoints: { index: entry },
    minify: true,
    // The Azure SDKs and our logs tell errors apart by the name of their class.
    keepNames: true,
    external: ['@azure/functions-core', 'sharp'],
    plugins: [encodingTablesApart],
    assetNames: 'tables/[name]',
  });
  await cp(join(root, 'host.json'), join(folder, 'host.json'));
  const { name, version, type, dependencies } = manifest;
  const app = { name: `${name}-app`, version, type, main: 'index.js', dependencies: { sharp: dependencies.sharp } };
  await writeFile(join(folder, 'package.json'), JSON.stringify(app, null, 2));
}

async function buildPage(folder: string): Promise<void> {
  await bundle(folder, { entryPoints: { app: 'clients/web/main.tsx' }, target: 'es2022', minify: true });
  const { elementOptions } = await import('./element.ts');
  // With no exports it loads as a module and as a classic script alike.
  await bundle(join(folder, 'embed'), { ...(await elementOptions()), format: 'iife' });
  await cp(join(root, 'clients/web/public'), folder, { recursive: true });
  await cp(join(root, 'samples/customers.csv'), join(folder, 'samples/customers.csv'));
}

async function buildAll(folder: string): Promise<void> {
  const processes = readdirSync(join(root, 'infra/local/processes')).map((file) => `infra/local/processes/${file}`);
  const parts = [
    buildApp(join(folder, 'app')),
    buildPage(join(folder, 'app/web')),
    bundle(join(folder, 'local'), {
      ...forNode,
      entryPoints: ['infra/local/start.ts', ...processes],
      external: Object.keys(manifest.dependencies),
    }),
    bundle(join(folder, 'cli'), { ...forNode, entryPoints: ['clients/cli/program.ts'] }),
    bundle(join(folder, 'client'), { entryPoints: ['clients/sdk/index.ts'], target: 'es2022' }),
  ];
  // Let every part end before a failure removes the folder that they write to.
  await Promise.allSettled(parts);
  await Promise.all(parts);
}

function fingerprint(): string {
  const hash = createHash('sha256');
  const add = (path: string): void => {
    const full = join(root, path);
    const found = statSync(full, { throwIfNoEntry: false });
    if (found?.isDirectory()) for (const name of readdirSync(full).sort()) add(`${path}/${name}`);
    else if (found) hash.update(`${path}\0${found.size}\0`).update(readFileSync(full));
  };
  for (const source of SOURCES) add(source);
  return hash.digest('hex').slice(0, 16);
}

async function removeUnusedBuilds(): Promise<void> {
  for (const name of await readdir(BUILDS)) {
    const users = join(BUILDS, name, 'users');
    try {
      if (Date.now() - (await stat(users)).mtimeMs < KEEP_UNUSED_MS) continue;
      if ((await readdir(users)).map(Number).some(isRunning)) continue;
      // Renamed first, so that nobody finds half a build.
      const doomed = join(BUILDS, `old-${process.pid}-${name}`);
      await rename(join(BUILDS, name), doomed);
      await rm(doomed, { recursive: true });
    } catch {
      // Another build is tidying up too.
    }
  }
}

/** The folder that holds app/, local/, cli/ and client/ for today's sources. It stays while this process lives. */
export async function build(): Promise<string> {
  const folder = join(BUILDS, fingerprint());
  const isNew = !existsSync(folder);
  if (isNew) {
    await mkdir(BUILDS, { recursive: true });
    const draft = await mkdtemp(join(BUILDS, 'draft-'));
    try {
      await mkdir(join(draft, 'users'));
      await buildAll(draft);
      await rename(draft, folder);
    } catch (error) {
      await rm(draft, { recursive: true, force: true });
      if (!existsSync(folder)) throw error;
    }
  }
  await writeFile(join(folder, 'users', String(process.pid)), '');
  if (isNew) await removeUnusedBuilds();
  return folder;
}
