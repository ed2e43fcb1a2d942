// XML as a stream of finished elements, so that a large file never stands in memory as a tree.
import { SAXParser } from 'sax';
import { Fault } from './errors';
import { MAX_XML_DEPTH } from './limits';

export interface XmlElement {
  /** Without any namespace prefix, as are the attributes' names. */
  name: string;
  attributes: Record<string, string | undefined>;
  text: string;
  children: XmlElement[];
  line: number;
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/**
 * Calls the handler of each element's name as the element closes. An element that was handled is not
 * kept among its parent's children. Only XML's five built-in entities are known.
 */
export function walkXml(
  chunks: Iterable<string>,
  handlers: Record<string, (element: XmlElement) => void>,
): void {
  const parser = new SAXParser(true, { strictEntities: true });
  const open: XmlElement[] = [];
  const refuse = (cause: string, remedy: string): never => {
    throw new Fault(cause, remedy, { line: parser.line + 1 });
  };
  parser.onerror = ({ message }) =>
    refuse(
      `The XML is malformed or cut short (${message.split('\n')[0].slice(0, 80)}).`,
      'Check that the file was written completely.',
    );
  parser.ondoctype = (doctype) => {
    if (doctype.includes('['))
      refuse('The XML declares entities, which are never expanded.', 'Remove its DOCTYPE.');
  };
  parser.onopentag = (tag) => {
    if (open.length >= MAX_XML_DEPTH)
      refuse(
        `The XML is nested deeper than the limit of ${MAX_XML_DEPTH} levels.`,
        'Check that it is the right file.',
      );
    const attributes: XmlElement['attributes'] = {};
    for (const [name, value] of Object.entries(tag.attributes)) attributes[localName(name)] = value;
    open.push({ name: localName(tag.name), attributes, text: '', children: [], line: parser.line + 1 });
  };
  parser.ontext = parser.oncdata = (text) => {
    if (open.length > 0) open[open.length - 1].text += text;
  };
  parser.onclosetag = () => {
    const element = open.pop();
    if (!element) return;
    if (Object.hasOwn(handlers, element.name)) handlers[element.name](element);
    else open.at(-1)?.children.push(element);
  };
  for (const chunk of chunks) parser.write(chunk);
  parser.close();
}

export const childNamed = (element: XmlElement, name: string): XmlElement | undefined =>
  element.children.find((child) => child.name === name);

/** The elements under this one that have no children, in order. */
export const leavesOf = (element: XmlElement): XmlElement[] =>
  element.children.flatMap((child) => (child.children.length > 0 ? leavesOf(child) : [child]));
