import { jsonReply, type Received, type Reply } from '../loopback.js';
import { neededToMiss, permissionsNeeded, signerOf } from './permissions-needed.js';
import type { Permission, Statement } from './policy.js';
import { isAllowed } from './policy.js';

/** A permission that some part of the stack needed, and whether its policy gave it. */
export interface Call extends Permission {
  caller: string;
  allowed: boolean;
}

export interface Caller {
  name: string;
  statements: Statement[];
}

export interface EndpointOptions {
  /** By access key. */
  callers: Map<string, Caller>;
  /** Carries out a request that is allowed. */
  serve(request: Received, calls: Call[]): Promise<Reply>;
  onCall(call: Call): void;
}

/** AWS as the stack sees it. moto enforces no permissions, so each call is held against the template's policies here. */
export function guardedEndpoint({ callers, serve, onCall }: EndpointOptions): (request: Received) => Promise<Reply> {
  const check = (caller: Caller, permission: Permission): Call => {
    const call = { ...permission, caller: caller.name, allowed: isAllowed(caller.statements, permission) };
    onCall(call);
    return call;
  };

  return async (request) => {
    const signer = signerOf(request);
    const caller = signer && callers.get(signer.accessKeyId);
    if (!signer || !caller) return jsonReply(403, { message: 'Only the stack itself may call this endpoint.' });

    const calls = permissionsNeeded(signer.service, request).map((permission) => check(caller, permission));
    const refused = calls.find(({ allowed }) => !allowed);
    if (refused) return denial(signer.service, refused);

    const reply = await serve(request, calls);
    if (signer.service !== 's3' || reply.status !== 404) return reply;
    const miss = check(caller, neededToMiss(request));
    return miss.allowed ? reply : denial('s3', miss);
  };
}

function denial(service: string, { caller, action, resource, context }: Call): Reply {
  const message = `${caller} is not authorized to perform ${action} on ${resource} ${Object.values(context ?? {})}`;
  if (service !== 's3') return jsonReply(403, { __type: 'AccessDeniedException', message });
  return { status: 403, body: `<Error><Code>AccessDenied</Code><Message>${message}</Message></Error>` };
}
