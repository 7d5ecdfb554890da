import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFile, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect } from 'vitest';
import { createClient } from '../../clients/sdk/index.ts';
import { build } from '../../scripts/bundle.ts';
import { removeFolder, startTestStack, temporaryFolder } from '../support/stack.ts';

export let stack: Awaited<ReturnType<typeof startTestStack>>;
export let folder = '';

/** Gives the calling file a stack, and a folder for the command line to run in. */
export function useCommandLine() {
  beforeAll(async () => {
    const built = await build();
    folder = await temporaryFolder();
    // Not bin/curbside.js, which would check the installation and the build again for each of these many runs.
    const program = JSON.stringify(pathToFileURL(join(built, 'cli/program.js')));
    await writeFile(join(folder, 'curbside.mjs'), `import { run } from ${program}; await run(process.argv);`);
    stack = await startTestStack({ build: built });
  });
  afterAll(async () => {
    await stack?.stop();
    await removeFolder(folder);
  });
}

export function launch(args, env = {}) {
  const child = spawn(process.execPath, ['curbside.mjs', ...args], {
    cwd: folder,
    env: { CURBSIDE_URL: stack.url, XDG_STATE_HOME: folder, NODE_COMPILE_CACHE: join(folder, 'cache'), ...env },
  });
  const ended = Promise.all([once(child, 'exit'), text(child.stdout).catch(() => ''), text(child.stderr)]);
  return { child, result: ended.then(([[code], stdout, stderr]) => ({ code, stdout, stderr })) };
}
export const curbside = (...args) => launch(args).result;

/** The command line and the SDK for a tenant that has nothing yet. */
export async function newTenant() {
  const tenant = crypto.randomUUID();
  const run = (...args) => curbside(...args, '--tenant', tenant);
  async function json(...args) {
    const { stdout, stderr } = await run(...args, '--json');
    expect(stderr).toBe('');
    return JSON.parse(stdout);
  }
  return { tenant, run, json, client: createClient({ url: stack.url, token: await stack.token({ tenant }) }) };
}

export async function saved(name, content) {
  await writeFile(join(folder, name), content);
  return name;
}
export const read = (name) => readFile(join(folder, name), 'utf8');

export async function serve(handle) {
  const server = createServer(handle).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    [Symbol.dispose]: () => server.close().closeAllConnections(),
  };
}
