import { createRemoteJWKSet, errors, type JWTPayload, type JWTVerifyGetKey, jwtVerify } from 'jose';
import * as z from 'zod';
import { valueAt } from '../../values/faults.ts';
import { invalid, Problem } from '../../values/problems.ts';
import { type Caller, isAdmitted, isTenantId, ROLES, type Role } from '../caller.ts';
import type { Config } from '../config.ts';
import { errorFacts, log } from '../log.ts';

export const TENANT_HEADER = 'Curbside-Tenant';

/** `actingFor` is the value of the tenant header. */
export type TokenCheck = (authorization: string | null, actingFor?: string) => Promise<Caller>;

const ALGORITHMS = ['RS256', 'RS384', 'RS512', 'PS256', 'PS384', 'PS512', 'ES256', 'ES384', 'ES512', 'EdDSA'];

const unauthorized = (why: string) => new Problem('unauthorized', why);

export const notAService = () =>
  new Problem('forbidden', `Only a caller whose id is listed in SERVICE_CALLERS may send ${TENANT_HEADER}.`);

/** Where a client signs in. Entra's multi-tenant issuer is a pattern, for which `organizations` stands in. */
export const authorityOf = (config: Config) => config.AUTH_ISSUER.replace('{tenantid}', 'organizations');

async function keySetUrl(config: Config): Promise<URL> {
  if (config.AUTH_JWKS_URI) return new URL(config.AUTH_JWKS_URI);
  const discovery = `${authorityOf(config).replace(/\/$/, '')}/.well-known/openid-configuration`;
  const response = await fetch(discovery, { signal: AbortSignal.timeout(5000) });
  return new URL(z.object({ jwks_uri: z.url() }).parse(await response.json()).jwks_uri);
}

/** The issuer's keys. An unknown key id fetches them anew, at most once a second, so that a rotation is followed. */
function issuerKeys(config: Config): JWTVerifyGetKey {
  let keySet: JWTVerifyGetKey | undefined;
  return async (header, token) => {
    try {
      if (!keySet) {
        const url = await keySetUrl(config);
        keySet ??= createRemoteJWKSet(url, { cooldownDuration: 1000 });
      }
      return await keySet(header, token);
    } catch (error) {
      if (error instanceof errors.JWKSNoMatchingKey || error instanceof errors.JWKSMultipleMatchingKeys) throw error;
      log('error', 'issuer.unreachable', errorFacts(error));
      throw new Problem('unavailable', 'The sign-in service cannot be reached to check the token. Try again shortly.');
    }
  };
}

function refusal(error: unknown): Problem {
  if (error instanceof Problem) return error;
  if (error instanceof errors.JWTExpired) return unauthorized('The token has expired. Sign in again.');
  if (error instanceof errors.JWTClaimValidationFailed)
    return unauthorized(`The token's "${error.claim}" claim is not accepted.`);
  return unauthorized('The token is not signed by the configured issuer.');
}

const isFromEntra = ({ ver, iss = '' }: JWTPayload) => ver === '1.0' || ver === '2.0' || iss.endsWith('/v2.0');

/**
 * Where one registration serves the page and the API, an ID token has the audience and the roles of an access token.
 * Entra's access tokens name their client or their scopes. Those of other issuers need not, unless they could be
 * taken for the page's ID token.
 */
function isIdToken(claims: JWTPayload, config: Config): boolean {
  const has = (...names: string[]) => names.some((name) => claims[name] !== undefined);
  if (has('scp', 'scope')) return false;
  if (has('nonce', 'at_hash', 'c_hash')) return true;
  if (has('azp', 'appid', 'client_id')) return false;
  return isFromEntra(claims) || [claims.aud].flat().includes(config.WEB_CLIENT_ID);
}

function textOf(value: unknown): string | undefined {
  // A larger number has lost digits in parsing, and could stand for another tenant.
  if (Number.isSafeInteger(value)) return String(value);
  return typeof value === 'string' && value ? value : undefined;
}

/** A claim's name may hold dots, as a URL does, or be a path, as Keycloak's `realm_access.roles` is. */
function roleIn(claims: JWTPayload, { AUTH_ROLES_CLAIM: name }: Config): Role | undefined {
  const held = [valueAt(claims, [name]) ?? valueAt(claims, name.split('.'))].flat();
  return ROLES.findLast((role) => held.includes(role));
}

function ownTenant(claims: JWTPayload, config: Config, isService: boolean): string {
  const tenantId = textOf(claims[config.AUTH_TENANT_CLAIM]);
  if (isService && !(tenantId && roleIn(claims, config)))
    throw new Problem('forbidden', `Name the tenant to act for in the header ${TENANT_HEADER}.`);
  if (!tenantId || !isTenantId(tenantId))
    throw unauthorized(
      `The token names no tenant in "${config.AUTH_TENANT_CLAIM}", as text or a whole number below 2^53.`,
    );
  if (!isAdmitted(config, tenantId)) throw unauthorized("The token's tenant is not admitted here.");
  return tenantId;
}

function percentDecoded(text: string): string {
  try {
    return /^[ -~]+$/.test(text) ? decodeURIComponent(text) : '';
  } catch {
    return '';
  }
}

function namedTenant(header: string, config: Config, isService: boolean): string {
  if (!isService) throw notAService();
  const tenantId = percentDecoded(header);
  if (!isTenantId(tenantId)) {
    const message = 'Must name a tenant in 1 to 128 characters. Percent-encode % and all that is not ASCII.';
    throw invalid([{ field: TENANT_HEADER, code: 'invalid_value', message }]);
  }
  if (!isAdmitted(config, tenantId))
    throw new Problem('forbidden', `The tenant in ${TENANT_HEADER} is not admitted here (AUTH_TENANTS).`);
  return tenantId;
}

function callerOf(claims: JWTPayload, config: Config, actingFor: string | undefined): Caller {
  if (isIdToken(claims, config)) throw unauthorized('This is an ID token. Send an access token for the API.');
  const claim = (name: string) => textOf(claims[name]);
  // Entra signs every directory's tokens with the same keys, so the issuer must be that of the token's own `tid`.
  if (claims.iss !== config.AUTH_ISSUER.replace('{tenantid}', () => claim('tid') ?? '')) {
    throw unauthorized('The token\'s "iss" claim is not accepted.');
  }
  // Entra's `sub` differs from one app to the next; `oid` is the id that its directory shows.
  const id = claim('oid') ?? claim('sub');
  if (!id) throw unauthorized('The token names no subject.');
  // Never by role, which any directory can assign, nor by client id, which is also in the tokens of the client's users.
  const isService = config.SERVICE_CALLERS.includes(id);
  const tenantId =
    actingFor === undefined ? ownTenant(claims, config, isService) : namedTenant(actingFor, config, isService);
  const role = roleIn(claims, config) ?? (isService ? 'admin' : undefined);
  if (!role)
    throw new Problem('forbidden', `The token's "${config.AUTH_ROLES_CLAIM}" claim holds none of ${ROLES.join(', ')}.`);
  return { tenantId, id, role, name: claim('name'), email: claim('email') ?? claim('preferred_username') };
}

export function bearerIn(authorization: string | null): string {
  const token = /^Bearer +(\S+)$/i.exec(authorization ?? '')?.[1];
  if (!token) throw unauthorized('Send a token as "Authorization: Bearer <token>".');
  return token;
}

export function tokenCheck(config: Config): TokenCheck {
  const keys = issuerKeys(config);
  const rules = { algorithms: ALGORITHMS, audience: config.AUTH_AUDIENCE, requiredClaims: ['exp'] };
  return async (authorization, actingFor) => {
    const { payload } = await jwtVerify(bearerIn(authorization), keys, rules).catch((error: unknown) => {
      throw refusal(error);
    });
    return callerOf(payload, config, actingFor);
  };
}
