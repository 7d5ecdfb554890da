import { truncate } from 'node:fs/promises';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { createClient } from '../../clients/sdk/index.ts';

import { curbside, folder, launch, saved, serve, stack, useCommandLine } from './running.ts';

useCommandLine();

describe.concurrent('signing in', () => {
  test('`token` prints only a token, and flags may come before the command', async () => {
    const { stdout } = await launch(['--url', `${stack.url}/api`, '--tenant', 'acme', 'token', '--role', 'reader'], {
      CURBSIDE_URL: '',
    }).result;
    expect(stdout).toMatch(/^[\w.-]+\n$/);
    const caller = await launch(['whoami', '--json'], { CURBSIDE_TOKEN: stdout }).result;
    expect(JSON.parse(caller.stdout)).toMatchObject({ tenantId: 'acme', role: 'reader' });
  });
});

describe.concurrent('ordinary errors get a plain message', () => {
  beforeAll(async () => {
    await Promise.all([saved('empty.csv', ''), saved('one.csv', 'name\nAnn\n'), saved('huge.csv', '')]);
    await truncate(join(folder, 'huge.csv'), 2 ** 32 + 10);
  });

  test.each([
    ['import missing.csv', 'Cannot read missing.csv: no such file or directory.'],
    ['import .', '. is a folder.'],
    ['import empty.csv', 'empty.csv is empty.'],
    ['import huge.csv', 'The file has 4294967306 bytes'],
    ['import one.csv --role reader', 'This needs the role editor'],
    ['import one.csv --rejects one.csv', 'is the file that is being imported'],
    ['import one.csv --map name', '--map'],
    ['import one.csv --decimal x', 'options.decimal (--decimal)'],
    ['export --out nowhere/all.csv', 'Cannot write nowhere/all.csv'],
    ['customers list --token nonsense', '--token (CURBSIDE_TOKEN)'],
  ])('%s', async (line, message) => {
    const { code, stdout, stderr } = await curbside(...line.split(' '));
    expect({ code, stdout, stderr }).toEqual({ code: 1, stdout: '', stderr: expect.stringContaining(message) });
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  test('a server that does not answer', async () => {
    using server = await serve((request) => request.socket.destroy());
    const stderr = expect.stringMatching(/^Cannot reach .*\nCheck --url .*\n$/);
    expect(await curbside('import', 'one.csv', '--url', server.url)).toMatchObject({ code: 1, stderr });
  });

  test('a closed pipe is none', async () => {
    const { child, result } = launch(['customers', 'list']);
    child.stdout.destroy();
    expect(await result).toMatchObject({ code: 0, stderr: '' });
  });
});

test("a service's token makes an embed token for the tenant that it acts for", async () => {
  const service = (await curbside('token', '--role', 'service')).stdout.trim();
  const request = ['embed-token', '--user', 'dana', '--kinds', 'customers', '--expires-in', '600'];
  for (const caller of [
    ['--token', service, '--act-for', 'acme'],
    ['--role', 'service', '--tenant', 'acme'],
  ]) {
    const client = createClient({ url: stack.url, token: (await curbside(...request, ...caller)).stdout });
    expect(await client.me()).toMatchObject({ tenantId: 'acme', id: 'embed:dana', embed: { kinds: ['customers'] } });
  }
});
