import { expect, it } from 'vitest';
import { guardedEndpoint } from '../../../scripts/emulator/iam/endpoint.js';
import { isAllowed } from '../../../scripts/emulator/iam/policy.js';

const read = { Effect: 'Allow', Action: ['s3:GetObject'], Resource: 'arn:aws:s3:::b/in.puts/*' };
const list = { Effect: 'Allow', Action: 's3:ListBucket', Resource: 'arn:aws:s3:::b' };

it('allows only the action and the resource that a statement names, unless another denies them', () => {
  const get = { action: 's3:GetObject', resource: 'arn:aws:s3:::b/in.puts/a/b' };
  expect(isAllowed([read], get)).toBe(true);
  expect(isAllowed([read], { ...get, action: 's3:PutObject' })).toBe(false);
  expect(isAllowed([read], { ...get, resource: 'arn:aws:s3:::b/in-puts/a' })).toBe(false);
  expect(isAllowed([read, { ...read, Effect: 'Deny' }], get)).toBe(false);
});

it('holds every value of a condition key to the condition', () => {
  const statement = { ...list, Condition: { 'ForAllValues:StringLike': { key: ['a/*', 'b'] } } };
  const allows = (key) => isAllowed([statement], { action: list.Action, resource: list.Resource, context: { key } });
  expect([['a/1', 'b'], ['a/1', 'bb'], undefined].map(allows)).toEqual([true, false, false]);
});

function get(statements, path, method = 'GET') {
  const callers = new Map([['key', { name: 'solve', statements }]]);
  const endpoint = guardedEndpoint({ callers, serve: async () => ({ status: 404 }), onCall: () => {} });
  const headers = { authorization: 'AWS4-HMAC-SHA256 Credential=key/20260101/us-east-1/s3/aws4_request, Signature=0' };
  return endpoint({ method, url: new URL(path, 'http://127.0.0.1'), headers, body: Buffer.alloc(0) });
}

it('hides a missing key from a caller who may not list the bucket, as S3 does', async () => {
  expect((await get([read], '/b/in.puts/a')).status).toBe(403);
  expect((await get([read, list], '/b/in.puts/a')).status).toBe(404);
});

it('does not let a call that it cannot read pass unchecked', async () => {
  await expect(get([read, list], '/b?policy', 'PUT')).rejects.toThrow('No permission is known');
});
