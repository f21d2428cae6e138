import {
  DeleteObjectCommand,
  DeleteObjectsCommand,
  GetObjectCommand,
  ListObjectsV2Command,
  PutObjectCommand,
  type S3Client,
} from '@aws-sdk/client-s3';
import { getSignedUrl } from '@aws-sdk/s3-request-presigner';
import { StoreError } from '../../vocabulary/errors.js';
import type { FileStore } from '../store.js';
import { isAwsError, storing } from './failure.js';

/** How long a download link works. */
export const LINK_SECONDS = 900;

interface Listed {
  key: string;
  size: number;
}

/** Files as the objects of one S3 bucket. */
export class BucketFiles implements FileStore {
  readonly #client: S3Client;
  readonly #bucket: string;

  constructor(client: S3Client, bucket: string) {
    this.#client = client;
    this.#bucket = bucket;
  }

  /** The caller needs `s3:ListBucket` too: without it, S3 reports a missing key as a denial. */
  get(key: string): Promise<Uint8Array | undefined> {
    return storing(`read ${this.#url(key)}`, async () => {
      try {
        const { Body } = await this.#client.send(new GetObjectCommand({ Bucket: this.#bucket, Key: key }));
        return await Body?.transformToByteArray();
      } catch (error) {
        if (isAwsError(error, 'NoSuchKey')) return undefined;
        throw error;
      }
    });
  }

  async put(key: string, bytes: Uint8Array): Promise<void> {
    await storing(`write ${this.#url(key)}`, () =>
      this.#client.send(new PutObjectCommand({ Bucket: this.#bucket, Key: key, Body: bytes })),
    );
  }

  async *list(prefix: string, after?: string): AsyncIterable<Listed> {
    for await (const page of this.#pages(prefix, after)) yield* page;
  }

  async delete(key: string): Promise<void> {
    await storing(`delete ${this.#url(key)}`, () =>
      this.#client.send(new DeleteObjectCommand({ Bucket: this.#bucket, Key: key })),
    );
  }

  async deleteAll(prefix: string): Promise<void> {
    for await (const page of this.#pages(prefix)) if (page.length > 0) await this.#deletePage(prefix, page);
  }

  async deleteSome(prefix: string): Promise<number> {
    for await (const page of this.#pages(prefix)) if (page.length > 0) return this.#deletePage(prefix, page);
    return 0;
  }

  link(key: string): Promise<string> {
    const download = new GetObjectCommand({ Bucket: this.#bucket, Key: key });
    return storing(`make a link to ${this.#url(key)}`, () =>
      getSignedUrl(this.#client, download, { expiresIn: LINK_SECONDS }),
    );
  }

  /** A page of a listing holds at most 1,000 keys, which is also what one request can delete. */
  async #deletePage(prefix: string, page: Listed[]): Promise<number> {
    const Delete = { Objects: page.map(({ key }) => ({ Key: key })), Quiet: true };
    const { Errors } = await storing(`delete ${this.#url(prefix)}`, () =>
      this.#client.send(new DeleteObjectsCommand({ Bucket: this.#bucket, Delete })),
    );
    const refused = Errors?.[0];
    if (refused) throw new StoreError(`Could not delete ${this.#url(refused.Key ?? prefix)}: ${refused.Message}`);
    return page.length;
  }

  async *#pages(prefix: string, after?: string): AsyncIterable<Listed[]> {
    let token: string | undefined;
    do {
      const request = new ListObjectsV2Command({
        Bucket: this.#bucket,
        Prefix: prefix,
        ContinuationToken: token,
        StartAfter: after,
      });
      const page = await storing(`list ${this.#url(prefix)}`, () => this.#client.send(request));
      yield (page.Contents ?? []).map(({ Key = '', Size = 0 }) => ({ key: Key, size: Size }));
      token = page.NextContinuationToken;
    } while (token);
  }

  #url(key: string): string {
    return `s3://${this.#bucket}/${key}`;
  }
}
