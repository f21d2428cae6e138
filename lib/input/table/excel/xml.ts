/// <reference path="./saxen.d.ts" />
import { Parser } from 'saxen';
import { MAX_NESTING } from '../../limits.js';
import { damagedWorkbook } from '../../refusals.js';

/** Names come without their namespace prefix, which differs between the programs that write workbooks. */
export interface XmlVisitor {
  open?(name: string, attribute: (name: string) => string | undefined, parent: string | undefined): void;
  close?(name: string): void;
  /** `path` is the open elements, innermost last. */
  text?(text: string, path: readonly string[]): void;
}

/** Walks one part of a workbook. A part that is absent has nothing to visit. No entity that it declares is expanded. */
export function visitXml(part: Uint8Array | undefined, visitor: XmlVisitor): void {
  if (!part) return;
  const path: string[] = [];
  const parser = new Parser();
  parser.on('openTag', (tag, attributesOf, decode) => {
    const name = withoutPrefix(tag);
    const attribute = (wanted: string): string | undefined => {
      const attributes = attributesOf();
      for (const key in attributes) if (withoutPrefix(key) === wanted) return decode(attributes[key]);
      return undefined;
    };
    visitor.open?.(name, attribute, path.at(-1));
    if (path.push(name) > MAX_NESTING) throw damagedWorkbook();
  });
  parser.on('closeTag', () => {
    const name = path.pop() ?? '';
    visitor.close?.(name);
  });
  parser.on('text', (text, decode) => visitor.text?.(decodeEntities(text, decode), path));
  parser.on('cdata', (text) => visitor.text?.(text, path));
  parser.on('error', (error) => {
    throw damagedWorkbook(error);
  });
  parser.parse(new TextDecoder().decode(part));
}

function withoutPrefix(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

/** The parser's own decoder cuts a numeric reference to 16 bits, which would mangle an emoji. */
function decodeEntities(text: string, decode: (text: string) => string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&#(x[\da-f]{1,6}|\d{1,7});|&[a-z]{2,4};/gi, (entity, code?: string) =>
    code ? String.fromCodePoint(Math.min(Number(`0${code}`), 0x10ffff)) : decode(entity),
  );
}
