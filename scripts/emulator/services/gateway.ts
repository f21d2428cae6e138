import { randomUUID } from 'node:crypto';
import type { APIGatewayProxyEventV2 } from 'aws-lambda';
import { isSigned } from '../iam/signature.js';
import { jsonReply, type Received, type Reply } from '../loopback.js';
import { ACCOUNT } from '../moto.js';
import { resourcesOf, type Template } from '../template.js';
import { MAX_PAYLOAD_BYTES, type Outcome } from './lambda.js';

export interface GatewayOptions {
  template: Template;
  requireSignature: boolean;
  invoke(arn: string, event: string): Promise<Outcome>;
}

/** The template's HTTP API: finds a request's route, and calls that route's function with a version 2.0 event. */
export function gateway({ template, requireSignature, invoke }: GatewayOptions): (request: Received) => Promise<Reply> {
  const integrations = resourcesOf(template, 'AWS::ApiGatewayV2::Integration');
  const routes = resourcesOf(template, 'AWS::ApiGatewayV2::Route').map(({ properties }) => ({
    key: properties.RouteKey as string,
    pattern: patternOf(properties.RouteKey),
    guarded: requireSignature && properties.AuthorizationType === 'AWS_IAM',
    target: integrations.find(({ name }) => properties.Target === `integrations/${name}`)?.properties.IntegrationUri,
  }));
  routes.sort((a, b) => Number(a.key.includes('+}')) - Number(b.key.includes('+}')));

  return async (request) => {
    const route = routes.find(({ pattern }) => pattern.test(`${request.method} ${request.url.pathname}`));
    if (!route) return jsonReply(404, { message: 'Not Found' });
    if (route.guarded && !isSigned(request)) return jsonReply(403, { message: 'Forbidden' });
    const event = JSON.stringify(eventOf(route.key, request));
    if (Buffer.byteLength(event) > MAX_PAYLOAD_BYTES) return jsonReply(413, { message: 'Request Entity Too Large' });

    const { failed, throttled, payload } = await invoke(route.target, event);
    if (throttled) return jsonReply(503, { message: 'Service Unavailable' });
    if (failed) return jsonReply(500, { message: 'Internal Server Error' });
    const { statusCode, headers, body = '', isBase64Encoded } = JSON.parse(payload);
    return { status: statusCode, headers, body: Buffer.from(body, isBase64Encoded ? 'base64' : 'utf8') };
  };
}

function patternOf(routeKey: string): RegExp {
  const pattern = routeKey
    .replaceAll('.', '\\.')
    .replace(/^ANY/, '\\w+')
    .replace(/\{\w+\+\}/, '.*')
    .replace(/\{\w+\}/g, '[^/]+');
  return new RegExp(`^${pattern}$`);
}

function eventOf(routeKey: string, { method, url, headers, body }: Received): APIGatewayProxyEventV2 {
  const isText = /^(text\/|application\/(json|xml|javascript))/.test(headers['content-type'] ?? '');
  return {
    version: '2.0',
    routeKey,
    rawPath: url.pathname,
    rawQueryString: url.search.slice(1),
    headers: Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, String(value)])),
    requestContext: {
      accountId: ACCOUNT,
      apiId: 'emulator',
      domainName: url.host,
      domainPrefix: url.hostname,
      http: { method, path: url.pathname, protocol: 'HTTP/1.1', sourceIp: '127.0.0.1', userAgent: 'emulator' },
      requestId: randomUUID(),
      routeKey,
      stage: '$default',
      time: new Date().toUTCString(),
      timeEpoch: Date.now(),
    },
    body: body.length > 0 ? body.toString(isText ? 'utf8' : 'base64') : undefined,
    isBase64Encoded: body.length > 0 && !isText,
  };
}
