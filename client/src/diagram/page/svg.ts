/** Adds an element. Its text is never read as markup. */
export function add<Name extends keyof SVGElementTagNameMap>(
  parent: Element,
  name: Name,
  attributes: Record<string, string | number> = {},
  text?: string,
): SVGElementTagNameMap[Name] {
  const element = document.createElementNS('http://www.w3.org/2000/svg', name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  if (text !== undefined) element.textContent = text;
  return parent.appendChild(element);
}

const ruler = document.createElement('canvas').getContext('2d');
const FONT_FAMILY = getComputedStyle(document.body).fontFamily;
export const FONT_SIZE = 13;

export function widthOf(text: string, isBold = false): number {
  if (!ruler) return text.length * FONT_SIZE;
  ruler.font = `${isBold ? 600 : 400} ${FONT_SIZE}px ${FONT_FAMILY}`;
  return ruler.measureText(text).width;
}
