/// <reference path="./saxen.d.ts" />
import { decodeXML } from 'entities';
import { Parser } from 'saxen';
import { MAX_NESTING, MEGABYTE } from '../../limits.js';
import { damagedWorkbook } from '../../refusals.js';

export type Part = AsyncIterable<Uint8Array>;

/** Names come without their namespace prefix, which differs between the programs that write workbooks. */
export interface XmlVisitor {
  open?(name: string, attribute: (name: string) => string | undefined, parent: string | undefined): void;
  close?(name: string): void;
  /** `path` is the open elements, innermost last. */
  text?(text: string, path: readonly string[]): void;
  /** Called between the pieces of a large part. Returns true to stop. */
  pause?(): boolean;
}

const PIECE = 4 * MEGABYTE;
/** The parser holds a text or a tag until its end. */
const MOST_PIECES_IN_A_TAG = 32;

/** Walks one part of a workbook. A part that is absent has nothing to visit. No entity that it declares is expanded. */
export async function visitXml(part: Part | undefined, visitor: XmlVisitor): Promise<void> {
  const path: string[] = [];
  const [parser, decoder] = [new Parser(), new TextDecoder()];
  let [piece, pieces] = ['', 0];
  parser.on('openTag', (tag, attributesOf) => {
    const name = withoutPrefix(tag);
    pieces = 0;
    const attribute = (wanted: string): string | undefined => {
      const attributes = attributesOf();
      for (const key in attributes) if (withoutPrefix(key) === wanted) return decodeXML(attributes[key]);
      return undefined;
    };
    visitor.open?.(name, attribute, path.at(-1));
    if (path.push(name) > MAX_NESTING) throw damagedWorkbook();
  });
  const { close = () => {} } = visitor;
  parser.on('closeTag', () => close(path.pop() ?? ''));
  parser.on('text', (text) => visitor.text?.(decodeXML(text), path));
  parser.on('cdata', (text) => visitor.text?.(text, path));
  parser.on('error', (error) => {
    throw damagedWorkbook(error);
  });
  for await (const chunk of part ?? []) {
    piece += decoder.decode(chunk, { stream: true });
    if (piece.length < PIECE) continue;
    if (++pieces > MOST_PIECES_IN_A_TAG) throw damagedWorkbook();
    parser.write(piece);
    piece = '';
    if (visitor.pause?.()) return;
  }
  if (part) parser.write(piece).end();
}

const withoutPrefix = (name: string): string => name.slice(name.indexOf(':') + 1);
