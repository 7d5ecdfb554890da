import * as z from 'zod';
import { fieldsSetting } from './fields-setting.ts';
import { log } from './log.ts';
import { parseSchedule } from './schedule.ts';

const MiB = 1024 ** 2;
const GiB = 1024 ** 3;

const text = (what = 'must be set') => z.string({ error: what });
const whole = (fallback: number, most = Number.MAX_SAFE_INTEGER) => {
  const error = `must be a whole number from 1${most === Number.MAX_SAFE_INTEGER ? ' up' : ` to ${most}`}`;
  return z.coerce.number({ error }).int({ error }).min(1, { error }).max(most, { error }).default(fallback);
};
const list = z
  .string()
  .default('')
  .transform((value) => value.split(',').flatMap((item) => item.trim() || []));

const isLoopback = (host: string) => ['localhost', '127.0.0.1', '[::1]'].includes(host);
const isSafeUrl = (value: string) => {
  const url = URL.parse(value);
  return url?.protocol === 'https:' || (url?.protocol === 'http:' && isLoopback(url.hostname));
};
const url = text().refine(isSafeUrl, 'must be an https URL (http only on loopback)');

/** Azure passes on a Key Vault reference that it could not resolve as the reference's own text. */
export const isUnresolved = (value: string | undefined) => /^@Microsoft\.KeyVault\(/i.test(value ?? '');

/** Notices and telemetry are not worth an outage: these fail their own channel when they are unresolved, and nothing else. */
const MAY_BE_UNRESOLVED = [
  'WEBHOOK_URL',
  'WEBHOOK_SECRET',
  'SMTP_URL',
  'MAIL_FROM',
  'APPLICATIONINSIGHTS_CONNECTION_STRING',
];

const DEFAULT_SCHEDULE = '0 * * * * *';

const REQUIRABLE =
  /^(externalId|name|firstName|lastName|company|email|phone|creditLimit|paymentType|contacts|address\.(line1|line2|city|region|postalCode|country)|metadata\..+)$/;

/** Every setting, under the name that the environment gives it. docs/settings.md describes them. */
export const settings = z.object({
  AzureWebJobsStorage: text().optional(),
  AzureWebJobsStorage__blobServiceUri: url.optional(),
  AzureWebJobsStorage__queueServiceUri: url.optional(),
  AZURE_CLIENT_ID: text().optional(),

  STORE: z.enum(['cosmos', 'sqlite'], { error: 'must be cosmos or sqlite' }).default('cosmos'),
  SQLITE_FOLDER: text().optional(),
  COSMOS_ENDPOINT: url.optional(),
  COSMOS_KEY: text().optional(),
  COSMOS_DATABASE: text().default('curbside'),

  AUTH_ISSUER: url,
  AUTH_AUDIENCE: list.refine((audiences) => audiences.length > 0, 'must be set'),
  AUTH_JWKS_URI: url.optional(),
  AUTH_TENANT_CLAIM: text().default('tid'),
  AUTH_TENANTS: list,
  AUTH_ROLES_CLAIM: text().default('roles'),
  SERVICE_CALLERS: list,
  WEB_CLIENT_ID: text().optional(),
  WEB_AUTHORITY: url.optional(),
  WEB_SCOPE: text().default('openid profile email offline_access'),

  REQUIRED_CUSTOMER_FIELDS: list.refine(
    (fields) => fields.every((field) => REQUIRABLE.test(field)),
    'must list customer fields, such as email,address.city',
  ),
  FIELDS: fieldsSetting,

  MAX_FILE_BYTES: whole(2 * GiB),
  MAX_ROWS: whole(10_000_000, 500_000_000),
  MAX_COLUMNS: whole(2000),
  MAX_RECORD_BYTES: whole(MiB),
  MAX_UNPACKED_BYTES: whole(4 * GiB),
  MAX_JSON_DEPTH: whole(32),
  MAX_PICTURE_BYTES: whole(50 * MiB),
  MAX_PICTURE_PIXELS: whole(100_000_000),
  MAX_BODY_BYTES: whole(MiB),
  MAX_CUSTOMER_BYTES: whole(64 * 1024, MiB),
  MAX_UNFINISHED_IMPORTS: whole(20, 1000),
  MAX_UNFINISHED_EXPORTS: whole(20, 1000),
  MAX_UNFINISHED_ACTIONS: whole(10, 1000),
  MAX_UNFINISHED_PICTURES: whole(100, 1000),
  MAX_UNUSED_UPLOADS: whole(200, 10_000),

  VALET_KEY_SECONDS: whole(20 * 60, 24 * 60 * 60),
  CHUNK_ROWS: whole(5000, 50_000),
  TENANT_TASKS: whole(4, 256),
  // A serverless container has 5,000 RU/s for each physical partition, which leaves 2,000 to API requests.
  TENANT_RU_PER_SECOND: whole(3000),
  STALL_SECONDS: whole(120),
  SWEEP_SCHEDULE: text()
    .refine(parseSchedule, 'must be an NCrontab schedule such as 0 */5 * * * *, without ?, L, W or #')
    .default(DEFAULT_SCHEDULE),
  RETENTION_DAYS: z.coerce.number({ error: 'must be a number of days' }).positive('must be above 0').default(30),

  APPLICATIONINSIGHTS_CONNECTION_STRING: text().optional(),
  APPLICATIONINSIGHTS_AUTHENTICATION_STRING: text().optional(),

  WEBHOOK_URL: url.optional(),
  WEBHOOK_SECRET: text()
    .regex(/^(whsec_)?[A-Za-z0-9+/]{16,}={0,2}$/, 'must be base64, with or without the prefix whsec_')
    .optional(),
  SMTP_URL: text()
    .regex(/^smtps?:\/\/./, 'must begin with smtp:// or smtps://')
    .optional(),
  MAIL_FROM: text().optional(),
});

export type Config = Readonly<z.output<typeof settings>>;

type Environment = Readonly<Record<string, string | undefined>>;

/** Settings that are needed only because of another. */
function missingCompanions(given: Environment): string[] {
  const needs: [when: unknown, name: keyof Config, why: string][] = [
    [!given.AzureWebJobsStorage, 'AzureWebJobsStorage__blobServiceUri', 'unless AzureWebJobsStorage is'],
    [!given.AzureWebJobsStorage, 'AzureWebJobsStorage__queueServiceUri', 'unless AzureWebJobsStorage is'],
    [given.STORE === 'sqlite', 'SQLITE_FOLDER', 'when STORE is sqlite'],
    [(given.STORE ?? 'cosmos') === 'cosmos', 'COSMOS_ENDPOINT', 'when STORE is cosmos'],
    [given.AUTH_ISSUER?.includes('{tenantid}'), 'AUTH_TENANTS', 'when AUTH_ISSUER holds {tenantid}'],
    [given.WEBHOOK_URL, 'WEBHOOK_SECRET', 'when WEBHOOK_URL is'],
    [given.SMTP_URL, 'MAIL_FROM', 'when SMTP_URL is'],
  ];
  return needs.filter(([when, name]) => when && !given[name]).map(([, name, why]) => `${name} must be set ${why}`);
}

/** Names every bad setting at once, and never repeats a value, which may be a secret. */
export class BadSettings extends Error {
  constructor(faults: readonly string[]) {
    super(`Bad settings: ${faults.join('; ')}.`);
    this.name = 'BadSettings';
  }

  log(): void {
    log('error', 'settings.invalid', { detail: this.message });
  }
}

const givenIn = (environment: Environment): Environment =>
  Object.fromEntries(Object.keys(settings.shape).map((name) => [name, environment[name]?.trim() || undefined]));

export function parseConfig(environment: Environment): Config {
  const given = givenIn(environment);
  const unresolved = Object.keys(given).filter((name) => isUnresolved(given[name]));
  const parsed = settings.safeParse(
    Object.fromEntries(Object.entries(given).filter(([name]) => !unresolved.includes(name))),
  );
  const faults = [
    ...unresolved
      .filter((name) => !MAY_BE_UNRESOLVED.includes(name))
      .map((name) => `${name} is a Key Vault reference that was not resolved`),
    ...(parsed.error?.issues ?? [])
      .filter(({ path }) => !unresolved.includes(String(path[0])))
      .map(({ path, message }) => `${path.join('.')} ${message}`),
    ...missingCompanions(given),
  ];
  if (!parsed.success || faults.length > 0) throw new BadSettings(faults);
  return { ...parsed.data, ...Object.fromEntries(unresolved.map((name) => [name, given[name]])) };
}

/** Never throws: timers are registered while the app loads, and the host loads no function of an app that throws then. */
export const sweepSchedule = (environment: Environment): string =>
  settings.shape.SWEEP_SCHEDULE.safeParse(givenIn(environment).SWEEP_SCHEDULE).data ?? DEFAULT_SCHEDULE;

const storageSettings = settings.pick({
  AzureWebJobsStorage: true,
  AzureWebJobsStorage__blobServiceUri: true,
  AzureWebJobsStorage__queueServiceUri: true,
});

export type StorageConfig = z.output<typeof storageSettings>;

/** Enough to reach the queues while another setting is bad. */
export const parseStorageConfig = (environment: Environment): StorageConfig =>
  storageSettings.parse(givenIn(environment));
